file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(gmpls SHARED ${sources})
add_library(gmpls::gmpls ALIAS gmpls)
target_include_directories(gmpls PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(gmpls PRIVATE app)

# SOVERSION is that of the binary interface, which only grows.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(gmpls PROPERTIES SOVERSION 0 VERSION ${PROJECT_VERSION} LINK_DEPENDS ${exports}
                                       LIBRARY_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/lib)
# It takes only the engine and the file's reader from the layers, and so needs few of their libraries.
target_link_options(gmpls PRIVATE LINKER:--version-script=${exports},--as-needed)

# The programs use the same objects. Link-time optimisation compiles them anew for an executable, so
# this costs the daemon nothing.
foreach(layer te rsvp mib app gmpls)
  target_compile_options(${layer} PRIVATE -fPIC -fno-semantic-interposition)
endforeach()

add_executable(example-embed ${PROJECT_SOURCE_DIR}/examples/embed/embed.c)
target_link_libraries(example-embed PRIVATE gmpls::gmpls)
