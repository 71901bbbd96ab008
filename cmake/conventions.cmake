# The rules that make each top-level folder one library.

include(${CMAKE_CURRENT_LIST_DIR}/compiler.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/optimisation.cmake)
include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)

# tone65_compile_by_folder(TARGET): with CMAKE_UNITY_BUILD, each folder's sources are one unit. Most
# of the time for compiling and linting goes on standard headers, which they then read only once.
function(tone65_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE folder)
    cmake_path(GET folder PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(REPLACE / _ group ${folder})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# tone65_library(NAME [EXCLUDE regex] [LEVEL O2]): tone65::NAME, from every source below the current
# folder. The optimisation level is O1 unless given.
function(tone65_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "EXCLUDE;LEVEL" "")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  if(arg_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX ${arg_EXCLUDE})
  endif()
  if(NOT arg_LEVEL)
    set(arg_LEVEL O1)
  endif()
  add_library(tone65_${name} STATIC ${sources})
  add_library(tone65::${name} ALIAS tone65_${name})
  target_include_directories(tone65_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_definitions(tone65_${name} PRIVATE TONE65_IN_STATIC_LIBRARY)
  tone65_compile_by_folder(tone65_${name})
  tone65_optimise(tone65_${name} ${arg_LEVEL})
endfunction()

# tone65_catalog(NAME REGEX): moves the sources that match from the library NAME to
# tone65::NAME_catalog. Nothing calls them, because they enter themselves in a catalog, so a linker
# would drop them from a library. support/catalog.hpp refuses an entry that is left behind.
function(tone65_catalog name regex)
  get_target_property(sources tone65_${name} SOURCES)
  set(entries ${sources})
  list(FILTER entries INCLUDE REGEX ${regex})
  list(FILTER sources EXCLUDE REGEX ${regex})
  set_target_properties(tone65_${name} PROPERTIES SOURCES "${sources}")

  add_library(tone65_${name}_entries OBJECT ${entries})
  target_link_libraries(tone65_${name}_entries PRIVATE tone65::${name})
  tone65_compile_by_folder(tone65_${name}_entries)
  get_target_property(level tone65_${name} TONE65_LEVEL)
  tone65_optimise(tone65_${name}_entries ${level})

  add_library(tone65_${name}_catalog INTERFACE)
  target_link_libraries(tone65_${name}_catalog INTERFACE
                        $<TARGET_OBJECTS:$<TARGET_NAME:tone65_${name}_entries>> tone65::${name})
  add_library(tone65::${name}_catalog ALIAS tone65_${name}_catalog)
endfunction()
