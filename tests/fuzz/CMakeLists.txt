file(GLOB harness_sources CONFIGURE_DEPENDS *.c)
file(GLOB targets CONFIGURE_DEPENDS targets/*.c)

add_library(harness STATIC ${harness_sources})
export_headers(harness tests)
target_link_libraries(harness PUBLIC app)
target_compile_definitions(harness PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Beside the tests nothing is built here, but clang-tidy learns how it would be.
if(NOT GMPLS_FUZZ)
  target_sources(harness PRIVATE ${targets})
  return()
endif()

set(checks ../support/controls.c ../support/remains.c)
target_sources(harness PRIVATE ${checks} ../mib/write/request.c ../wire/samples.c)
# fabric_ports.c stands in for the rest of gmpls-fabric.
set(fabric ${PROJECT_SOURCE_DIR}/app/gmpls-fabric)
target_sources(harness PRIVATE ${fabric}/circuit.c ${fabric}/forward.c ${fabric}/log.c
                               ${fabric}/service.c)
# Coverage of the checks would only distract and slow the search.
set_source_files_properties(${harness_sources} ${checks}
                            PROPERTIES COMPILE_OPTIONS -fno-sanitize=fuzzer-no-link)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/fuzzers)
add_custom_target(fuzzers)
foreach(source IN LISTS targets)
  get_filename_component(name ${source} NAME_WE)
  add_executable(fuzz-${name} ${source})
  target_link_libraries(fuzz-${name} PRIVATE harness)
  target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz-${name})
endforeach()
