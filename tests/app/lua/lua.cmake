# Each Lua file here or in tests/roms is one test. Modules that they share go in subfolders.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${CMAKE_CURRENT_LIST_DIR}/*.lua ${PROJECT_SOURCE_DIR}/tests/roms/*.lua)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "^tests/([a-z]+)/(.*/)?(.+)\\.lua$" "\\1.\\3" name ${script})
  add_test(NAME ${name} COMMAND tone65 test ${script} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()
