pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/suites)
# Criterion's macros define functions without prototypes and mix integer widths.
add_compile_options(-Wno-conversion -Wno-missing-prototypes)
# Criterion does not find all its tests in objects that were optimised at link time.
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELWITHDEBINFO OFF)

file(GLOB_RECURSE support_sources CONFIGURE_DEPENDS support/*.c)
add_library(support STATIC ${support_sources})
export_headers(support tests)
target_link_libraries(support PUBLIC app PkgConfig::CRITERION)
target_compile_definitions(support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                          PROGRAM_DIR="${CMAKE_BINARY_DIR}/bin")

foreach(suite te wire rsvp mib app e2e install)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${suite}/*.c)
  if(sources)
    add_executable(test-${suite} ${sources})
    target_link_libraries(test-${suite} PRIVATE support)
    add_dependencies(test-${suite} gmplsd gmplsctl)
  endif()
endforeach()
add_subdirectory(scarcity)
add_dependencies(test-e2e gmpls-lab gmpls-fabric example-switch)
add_dependencies(test-app gmpls-lab)
add_dependencies(test-install gmpls-lab gmpls-fabric example-switch)
target_link_libraries(test-install PRIVATE gmpls::gmpls)
# For the library's example, which needs the sanitizers if the library has them.
if(GMPLS_SANITIZE)
  set(sanitizers " -fsanitize=address,undefined")
endif()
target_compile_definitions(test-install PRIVATE
                           COMPILER_FLAGS="-Wall -Wextra -Wpedantic -Werror${sanitizers}")
