cmake_minimum_required(VERSION 3.18)
project(gmplsd VERSION 0.1.0 LANGUAGES C)

option(GMPLS_TESTS "Build the tests, which need Criterion" OFF)
option(GMPLS_BENCH "Build the benchmarks" OFF)
option(GMPLS_FUZZ "Build the fuzzers, which need clang and GMPLS_SANITIZE" OFF)
option(GMPLS_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin)

add_compile_definitions(_GNU_SOURCE GMPLS_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wmissing-prototypes -Werror)
if(GMPLS_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(GMPLS_FUZZ)
  # Inlining and a check of every pointer would double the build, and AddressSanitizer remains.
  add_compile_options(-O1 -fno-inline-functions -gline-tables-only -fsanitize=fuzzer-no-link
                      -fno-sanitize=alignment,null,object-size)
else()
  include(cmake/hardening.cmake)
endif()

# The engine is many small files, whose functions are worth inlining into one another.
option(GMPLS_LINK_TIME_OPTIMISATION "Optimise across files, except in a Debug build" ON)
if(GMPLS_LINK_TIME_OPTIMISATION AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE ON)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELWITHDEBINFO ON)
endif()

# Used if it is installed.
find_program(CMAKE_C_COMPILER_LAUNCHER ccache)
if(NOT CMAKE_C_COMPILER_LAUNCHER)
  unset(CMAKE_C_COMPILER_LAUNCHER CACHE)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(BSD REQUIRED IMPORTED_TARGET libbsd)
pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET libcrypto)

include(cmake/layer.cmake)
add_layer(te PkgConfig::BSD m)
add_layer(rsvp te PkgConfig::CRYPTO)
add_layer(sim rsvp)
include(cmake/cases.cmake)
add_subdirectory(mib)
add_subdirectory(app)

if(GMPLS_TESTS)
  add_subdirectory(tests)
endif()
if(GMPLS_BENCH)
  add_subdirectory(tests/bench)
endif()
if(GMPLS_FUZZ)
  add_subdirectory(tests/fuzz)
elseif(GMPLS_TESTS)
  add_subdirectory(tests/fuzz EXCLUDE_FROM_ALL)
endif()
