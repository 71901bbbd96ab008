find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(host REQUIRED IMPORTED_TARGET libpng libebur128 libedit lua5.4-c++ sdl2)

tone65_library(app EXCLUDE "^main\\.cpp$")
target_link_libraries(tone65_app PUBLIC tone65::studio tone65::debug)
target_link_libraries(tone65_app PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::host
                                         Threads::Threads)

tone65_catalog(app "_command\\.cpp$")

add_executable(tone65 main.cpp)
target_link_libraries(tone65 PRIVATE tone65::app_catalog tone65::machines_catalog)
tone65_optimise(tone65 O1)
target_compile_definitions(tone65 PRIVATE TONE65_VERSION="${PROJECT_VERSION}")
set_target_properties(tone65 PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The Lua half of the scripting API, as a string literal.
file(READ lua/library.lua library)
file(CONFIGURE OUTPUT generated/library.lua.inc CONTENT "R\"lua(@library@)lua\"" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS lua/library.lua)
target_include_directories(tone65_app PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# The bootable disks of the Apple II programs.
set(images ${PROJECT_BINARY_DIR}/images)
file(MAKE_DIRECTORY ${images})
foreach(name IN ITEMS manuscript ncc)
  if(NOT EXISTS ${PROJECT_SOURCE_DIR}/roms/programs/${name}/main.s)
    continue()
  endif()
  add_custom_command(OUTPUT ${images}/${name}.dsk
                     COMMAND tone65 disk new ${images}/${name}.dsk --boot ${name} --force
                     DEPENDS tone65
                     VERBATIM)
  add_custom_target(${name}_disk ALL DEPENDS ${images}/${name}.dsk)
endforeach()
