# Lets the users of TARGET, and nobody else, include "FOLDER/...". The source root is on no include
# path, so an include against the layering does not compile.
function(export_headers target folder)
  set(view ${CMAKE_BINARY_DIR}/layers/${target})
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${view}/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC ${view})
endfunction()

# add_layer(NAME DEPENDENCY...): a static library of every source file below the folder NAME.
function(add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${name}/*.c)
  add_library(${name} STATIC ${sources})
  export_headers(${name} ${name})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()
