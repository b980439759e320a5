# The programs and libgmpls are in folders of their names. Every other folder belongs to the static
# library that they share.
set(programs gmplsd gmplsctl gmpls-lab gmpls-fabric)

pkg_check_modules(SYSTEM REQUIRED IMPORTED_TARGET libevent_core libpcap yaml-0.1 jansson libmnl
                  sqlite3)

file(GLOB_RECURSE shared_sources CONFIGURE_DEPENDS *.c)
list(FILTER shared_sources EXCLUDE REGEX "/app/libgmpls/[^/]*$")
foreach(program IN LISTS programs)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${program}/*.c)
  if(sources)
    list(REMOVE_ITEM shared_sources ${sources})
    add_executable(${program} ${sources})
    target_link_libraries(${program} PRIVATE app)
  endif()
endforeach()

pkg_check_modules(CAP REQUIRED IMPORTED_TARGET libcap)
target_link_libraries(gmplsd PRIVATE PkgConfig::CAP)

add_library(app STATIC ${shared_sources})
export_headers(app app)
target_link_libraries(app PUBLIC sim mib PkgConfig::SYSTEM)

# The demo's network is built in, as the bytes of an array's initialiser.
set(ring ${PROJECT_SOURCE_DIR}/examples/ring.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ring})
file(READ ${ring} ring_bytes HEX)
string(REGEX REPLACE "(..)" "'\\\\x\\1'," ring_bytes ${ring_bytes})
file(CONFIGURE OUTPUT embedded/ring.inc CONTENT "${ring_bytes}\n")
target_include_directories(gmpls-lab PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)

# It stands alone, as a user's copy of it would.
add_executable(example-switch ${PROJECT_SOURCE_DIR}/examples/switch.c)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
target_link_libraries(example-switch PRIVATE PkgConfig::JANSSON)
