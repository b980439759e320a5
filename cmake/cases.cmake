# The probe's case files are built in, as rows of a name and a text. They are read in the order of
# their names, so that base.case comes first.
file(GLOB case_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sim/probe/cases/*.case)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${case_files})
set(case_rows "")
foreach(case_file IN LISTS case_files)
  get_filename_component(case_name ${case_file} NAME)
  file(READ ${case_file} case_bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" case_bytes ${case_bytes})
  string(APPEND case_rows "{\"${case_name}\", \"${case_bytes}\"},\n")
endforeach()
file(CONFIGURE OUTPUT embedded/cases.inc CONTENT "${case_rows}")
target_include_directories(sim PRIVATE ${CMAKE_BINARY_DIR}/embedded)
