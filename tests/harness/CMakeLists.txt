tone65_library(harness LEVEL O0)
# The benchmarks have a main of their own.
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(tone65_harness PUBLIC tone65::support GTest::gtest rapidcheck)
set_source_files_properties(places.cpp PROPERTIES COMPILE_DEFINITIONS
  "TONE65_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";TONE65_BUILD_DIR=\"${PROJECT_BINARY_DIR}\"")
