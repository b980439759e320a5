add_library(mib INTERFACE)
file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/layers/mib)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/mib ${CMAKE_BINARY_DIR}/layers/mib/mib SYMBOLIC)
target_include_directories(mib INTERFACE ${CMAKE_BINARY_DIR}/layers/mib)
