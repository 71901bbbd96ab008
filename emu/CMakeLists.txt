find_package(cereal REQUIRED)
pkg_check_modules(sound REQUIRED IMPORTED_TARGET sndfile soxr)

tone65_library(emu LEVEL O2)
include(boards/apple2/font.cmake)
target_link_libraries(tone65_emu PUBLIC tone65::disks cereal::cereal PRIVATE PkgConfig::sound)
# Cereal keeps the versions of types in one table, which machines on all threads share.
target_compile_definitions(tone65_emu PUBLIC CEREAL_THREAD_SAFE=1)
set_source_files_properties(chips/upd7720/execute.cpp PROPERTIES COMPILE_OPTIONS -fno-jump-tables)
