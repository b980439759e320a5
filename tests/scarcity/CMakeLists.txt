# The linker sends the product's allocations through allocator.c. The test harness and the simulator
# are not under test, so copies of them are made that go straight to the C library.
set(allocators malloc calloc realloc reallocarray strdup)
foreach(name IN LISTS allocators)
  list(APPEND wrapping "LINKER:--wrap=${name}")
  list(APPEND sparing --redefine-sym ${name}=__real_${name})
endforeach()

foreach(library support sim)
  set(copy ${CMAKE_CURRENT_BINARY_DIR}/lib${library}-spared.a)
  add_custom_command(OUTPUT ${copy} DEPENDS ${library}
                     COMMAND ${CMAKE_OBJCOPY} ${sparing} $<TARGET_FILE:${library}> ${copy})
  list(APPEND spared ${copy})
endforeach()
add_custom_target(spared-libraries DEPENDS ${spared})

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(test-scarcity ${sources} ../mib/write/manager.c ../mib/rows.c
                             ../mib/write/request.c)
add_dependencies(test-scarcity spared-libraries)
target_link_options(test-scarcity PRIVATE ${wrapping})
target_link_libraries(test-scarcity PRIVATE ${spared} support)
