find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tone65_bench ${sources})
tone65_compile_by_folder(tone65_bench)
tone65_optimise(tone65_bench O2)
# The harness has a main too, so Google Benchmark's comes first.
target_link_libraries(tone65_bench PRIVATE benchmark::benchmark_main tone65::app
                                           tone65::machines_catalog tone65::harness)
add_dependencies(tone65_bench tone65)
set_target_properties(tone65_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
