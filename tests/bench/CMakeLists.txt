set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bench)

add_executable(bench-route route.c ../support/sketch.c)
export_headers(bench-route tests)
target_link_libraries(bench-route PRIVATE te)
