# Each target has one of three optimisation levels, and the precompiled header that goes with it:
#   O2  the code in which a run spends its time
#   O1  the rest of the product, which compiles sooner that way and gives the same results
#   O0  the tests (defined in tests/CMakeLists.txt)

find_package(fmt REQUIRED)

# tone65_define_level(LEVEL OPTION HEADER...): a precompiled header serves only one level.
function(tone65_define_level level option)
  set(source ${PROJECT_BINARY_DIR}/precompiled.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT "")
  set(target tone65_precompiled_${level})
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${source})
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF TONE65_OPTION "${option}")
  target_compile_options(${target} PRIVATE ${option})
  target_link_libraries(${target} PRIVATE fmt::fmt)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <cmath> <cstdint> <deque> <functional> <map> <memory> <numbers> <numeric>
    <optional> <set> <span> <stdexcept> <string> <string_view> <utility> <variant> <vector>
    <fmt/core.h> ${ARGN})
endfunction()

# tone65_optimise(TARGET LEVEL)
function(tone65_optimise target level)
  get_target_property(option tone65_precompiled_${level} TONE65_OPTION)
  set_target_properties(${target} PROPERTIES TONE65_LEVEL ${level})
  target_compile_options(${target} PRIVATE ${option})
  target_precompile_headers(${target} REUSE_FROM tone65_precompiled_${level})
endfunction()

tone65_define_level(O2 "")
tone65_define_level(O1 $<$<CONFIG:Release>:-O1>)
