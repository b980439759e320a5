set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bench)

add_executable(bench-route route.c ../support/sketch.c)
export_headers(bench-route tests)
target_link_libraries(bench-route PRIVATE te)

pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)
add_executable(bench-gap gap.c ../e2e/lab.c ../support/needs.c ../support/process.c
                         ../support/scratch.c ../support/steady_ping.c)
export_headers(bench-gap tests)
target_compile_options(bench-gap PRIVATE -Wno-conversion -Wno-missing-prototypes)
target_compile_definitions(bench-gap PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                             PROGRAM_DIR="${CMAKE_BINARY_DIR}/bin")
target_link_libraries(bench-gap PRIVATE app PkgConfig::CRITERION)
add_dependencies(bench-gap gmplsd gmplsctl gmpls-lab gmpls-fabric)
