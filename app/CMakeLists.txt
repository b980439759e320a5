# The programs are in folders of their names. Every other folder belongs to the library they share.
set(programs gmplsd gmplsctl gmpls-lab)

pkg_check_modules(SYSTEM REQUIRED IMPORTED_TARGET libevent_core libpcap yaml-0.1 jansson libmnl)

file(GLOB_RECURSE shared_sources CONFIGURE_DEPENDS *.c)
foreach(program IN LISTS programs)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${program}/*.c)
  if(sources)
    list(REMOVE_ITEM shared_sources ${sources})
    add_executable(${program} ${sources})
    target_link_libraries(${program} PRIVATE app)
  endif()
endforeach()

add_library(app STATIC ${shared_sources})
export_headers(app app)
target_link_libraries(app PUBLIC sim mib PkgConfig::SYSTEM)
