# The targets enter themselves in a catalog, so they stay objects.
file(GLOB sources CONFIGURE_DEPENDS targets/*.cpp)
add_library(fuzz_targets OBJECT ${sources})
tone65_compile_by_folder(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC tone65::asm tone65::score tone65::machines)

file(GLOB sources CONFIGURE_DEPENDS app_targets/*.cpp)
add_library(fuzz_app_targets OBJECT ${sources})
tone65_compile_by_folder(fuzz_app_targets)
target_link_libraries(fuzz_app_targets PUBLIC tone65::app)

add_executable(fuzz_tests cases_test.cpp machines_test.cpp)
tone65_compile_by_folder(fuzz_tests)
tone65_optimise(fuzz_tests O0)
target_link_libraries(fuzz_tests PRIVATE fuzz_targets tone65::machines_catalog tone65::harness)
tone65_discover_tests(fuzz)

if(CMAKE_CXX_FLAGS MATCHES fuzzer-no-link)
  add_executable(tone65_fuzz libfuzzer/main.cpp)
  target_link_libraries(tone65_fuzz PRIVATE fuzz_targets fuzz_app_targets tone65::machines_catalog)
  target_link_options(tone65_fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(tone65_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  # The linker may take their copies of templates for the product's, so these are optimised too.
  foreach(target fuzz_targets fuzz_app_targets tone65_fuzz)
    target_compile_options(${target} PRIVATE -O1)
  endforeach()
elseif(NOT CMAKE_BUILD_TYPE STREQUAL Sanitize)
  # Only here, since it would make the sanitizers' quick tests compile studio/ and app/.
  target_link_libraries(fuzz_tests PRIVATE fuzz_app_targets)
endif()
