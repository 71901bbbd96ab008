add_library(tone65_faults MODULE faults.cpp)
set_target_properties(tone65_faults PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
