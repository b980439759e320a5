set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bench)

add_executable(bench-route route.c ../support/sketch.c)
export_headers(bench-route tests)
target_link_libraries(bench-route PRIVATE te)

add_executable(bench-snmp snmp.c)
target_link_libraries(bench-snmp PRIVATE app)

add_executable(bench-simulator simulator.c ../support/sketch.c)
export_headers(bench-simulator tests)
target_link_libraries(bench-simulator PRIVATE sim)

pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)
add_library(testbed OBJECT main.c testbed.c ../e2e/lab.c ../support/needs.c ../support/process.c
                           ../support/scratch.c ../support/steady_ping.c ../support/texts.c
                           ../support/visit.c)
export_headers(testbed tests)
target_compile_options(testbed PUBLIC -Wno-conversion -Wno-missing-prototypes)
target_compile_definitions(testbed PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                          PROGRAM_DIR="${CMAKE_BINARY_DIR}/bin")
target_link_libraries(testbed PUBLIC app PkgConfig::CRITERION)

file(GLOB generator_sources CONFIGURE_DEPENDS generator/*.c)
add_executable(load-generator ${generator_sources})
export_headers(load-generator tests)
target_link_libraries(load-generator PRIVATE app)
set_target_properties(load-generator PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin)

foreach(name gap setup scale failure stall poll)
  add_executable(bench-${name} ${name}.c)
  target_link_libraries(bench-${name} PRIVATE testbed)
  add_dependencies(bench-${name} gmplsd gmplsctl gmpls-lab gmpls-fabric load-generator)
endforeach()

add_executable(bench-converge converge.c)
export_headers(bench-converge tests)
target_link_libraries(bench-converge PRIVATE app)
