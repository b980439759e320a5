# What `cmake --install` puts where. The components are "programs" and "library".

# Debian's own folder for libraries under any prefix, so that one build serves /usr/local and /usr.
if(CMAKE_LIBRARY_ARCHITECTURE)
  set(CMAKE_INSTALL_LIBDIR lib/${CMAKE_LIBRARY_ARCHITECTURE} CACHE STRING "Where libraries go")
endif()
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
configure_file(fill.cmake.in fill.cmake @ONLY)
set(fill "include(\"${CMAKE_CURRENT_BINARY_DIR}/fill.cmake\")")

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
# gmpls-lab looks for the others beside itself, and a lab needs no root, so none goes to sbin.
set(programs gmplsd gmplsctl gmpls-lab gmpls-fabric)
install(TARGETS ${programs})
foreach(unit gmplsd gmpls-fabric)
  install(CODE "${fill}\ninstall_filled(${unit}.service lib/systemd/system)")
endforeach()
install(FILES ${PROJECT_SOURCE_DIR}/mib/GMPLSD-MIB.txt DESTINATION ${CMAKE_INSTALL_DATADIR}/snmp/mibs)
foreach(program IN LISTS programs)
  install(FILES completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
foreach(section 1 5 8)
  install(DIRECTORY man/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section}
          FILES_MATCHING PATTERN *.${section})
endforeach()
install(CODE "include(\"${CMAKE_CURRENT_SOURCE_DIR}/pages.cmake\")
  install_pages(\"${PROJECT_SOURCE_DIR}\" \"${CMAKE_INSTALL_DOCDIR}\" \"${CMAKE_CURRENT_BINARY_DIR}\")")
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples
        DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN *.md EXCLUDE)
# They are built in, but whoever writes a case starts from them.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/sim/probe/cases DESTINATION ${CMAKE_INSTALL_DOCDIR}/sim/probe)
install(FILES network.yaml default DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples/service)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gmpls)
install(TARGETS gmpls EXPORT gmpls INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/gmpls TYPE INCLUDE)
install(EXPORT gmpls NAMESPACE gmpls:: FILE gmplsConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(gmplsConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gmplsConfigVersion.cmake DESTINATION ${package_folder})
install(CODE "${fill}\ninstall_filled(gmpls.pc \"${CMAKE_INSTALL_LIBDIR}/pkgconfig\")")
