find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)
include(GoogleTest)
include(${PROJECT_SOURCE_DIR}/cmake/npm.cmake)

add_subdirectory(bench)
add_subdirectory(faults)
add_subdirectory(product)
add_subdirectory(tools)

# Tests spend their time in the product, so compiling them quickly is what counts.
add_compile_options(-O0)
tone65_define_level(O0 "" <gtest/gtest.h> <rapidcheck.h>)
target_link_libraries(tone65_precompiled_O0 PRIVATE GTest::gtest rapidcheck)

add_subdirectory(harness)

function(tone65_discover_tests folder)
  gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. NO_PRETTY_VALUES
                       DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# tone65_tests(FOLDER LIBRARY...): one test program from every source below tests/FOLDER.
# A *.cmake file there may add what its tests need.
function(tone65_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  tone65_compile_by_folder(${folder}_tests)
  tone65_optimise(${folder}_tests O0)
  target_link_libraries(${folder}_tests PRIVATE tone65::harness ${ARGN})
  tone65_discover_tests(${folder})
  file(GLOB_RECURSE extras CONFIGURE_DEPENDS ${folder}/*.cmake)
  foreach(extra IN LISTS extras)
    include(${extra})
  endforeach()
endfunction()

tone65_tests(support tone65::support)
tone65_tests(score tone65::score tone65::roms)
tone65_tests(disks tone65::disks)
tone65_tests(asm tone65::asm tone65::emu)
tone65_tests(emu tone65::emu nlohmann_json::nlohmann_json)
tone65_tests(machines tone65::machines_catalog tone65::asm)
tone65_tests(debug tone65::debug tone65::machines_catalog)
tone65_tests(studio tone65::studio tone65::machines_catalog)
tone65_tests(api tone65::c tone65::emu nlohmann_json::nlohmann_json)
tone65_tests(app tone65::app tone65::machines_catalog nlohmann_json::nlohmann_json)

add_subdirectory(fuzz)
