# The targets enter themselves in a catalog, so they stay objects.
file(GLOB sources CONFIGURE_DEPENDS targets/*.cpp)
add_library(fuzz_targets OBJECT ${sources})
tone65_compile_by_folder(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC tone65::asm tone65::score tone65::machines)

add_library(fuzz_dap OBJECT dap/dap.cpp)
target_link_libraries(fuzz_dap PUBLIC tone65::app)

add_executable(fuzz_tests cases_test.cpp machines_test.cpp)
tone65_compile_by_folder(fuzz_tests)
tone65_optimise(fuzz_tests O0)
target_link_libraries(fuzz_tests PRIVATE fuzz_targets tone65::machines_catalog tone65::harness)
tone65_discover_tests(fuzz)

if(CMAKE_CXX_FLAGS MATCHES fuzzer-no-link)
  add_executable(tone65_fuzz libfuzzer/main.cpp)
  target_link_libraries(tone65_fuzz PRIVATE fuzz_targets fuzz_dap tone65::machines_catalog)
  target_link_options(tone65_fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(tone65_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
elseif(NOT CMAKE_BUILD_TYPE STREQUAL Sanitize)
  # Only here, since it would make the sanitizers' quick tests compile all of app/.
  target_link_libraries(fuzz_tests PRIVATE fuzz_dap)
endif()
