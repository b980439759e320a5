# Installs the README and docs/*.md from `source` in `folder`, below the prefix. A link to a file that
# is not installed beside them becomes its path in the source, and fences lose their words for the tests.
function(install_pages source folder work)
  get_filename_component(destination "${folder}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}/")
  # Two installations may run at once.
  string(MD5 unique "$ENV{DESTDIR}${destination}")
  set(work "${work}/${unique}")

  file(GLOB pages RELATIVE "${source}" "${source}/README.md" "${source}/docs/*.md")
  foreach(page IN LISTS pages)
    file(READ "${source}/${page}" text)
    string(REGEX MATCHALL "\\(\\.\\./[^)]+\\)" links "${text}")
    foreach(link IN LISTS links)
      string(REGEX REPLACE "^\\(\\.\\./([^)#]+).*" "\\1" path "${link}")
      if(NOT path MATCHES "^(README\\.md|examples/|sim/probe/cases)")
        string(REPLACE "]${link}" "](unlinked:${path})" text "${text}")
      endif()
    endforeach()
    # A text that is only a file's name gives way to the path.
    string(REGEX REPLACE "\\[[^][ ]*[./][^][ ]*\\]\\(unlinked:([^)]+)\\)" "`\\1`" text "${text}")
    string(REGEX REPLACE "\\[([^][]+)\\]\\(unlinked:([^)]+)\\)" "\\1 (`\\2`)" text "${text}")
    string(REGEX REPLACE "(\n```[a-z]+) [^\n]*" "\\1" text "${text}")
    file(WRITE "${work}/${page}" "${text}")
  endforeach()
  file(INSTALL "${work}/" DESTINATION "${destination}" NO_SOURCE_PERMISSIONS)
  file(REMOVE_RECURSE "${work}")
  set(CMAKE_INSTALL_MANIFEST_FILES "${CMAKE_INSTALL_MANIFEST_FILES}" PARENT_SCOPE)
endfunction()
