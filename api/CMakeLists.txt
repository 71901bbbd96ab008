file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tone65_c SHARED ${sources})
add_library(tone65::c ALIAS tone65_c)
tone65_compile_by_folder(tone65_c)
tone65_optimise(tone65_c O1)

target_link_libraries(tone65_c PRIVATE tone65::studio tone65::machines_catalog)
target_include_directories(tone65_c INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_definitions(tone65_c PRIVATE TONE65_VERSION="${PROJECT_VERSION}")

# The C++ inside stays hidden, so that it cannot clash with its host's.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(tone65_c PRIVATE LINKER:--version-script=${exports} LINKER:--no-undefined)
set_target_properties(tone65_c PROPERTIES OUTPUT_NAME tone65 SOVERSION 0 LINK_DEPENDS ${exports}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
