cmake_minimum_required(VERSION 3.22)
project(tone65 VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Emulator and toolchain for the 6502 computer-music systems of 1977-84")

option(TONE65_TESTS "Build the tests and benchmarks" OFF)
option(TONE65_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/conventions.cmake)

# Each folder uses only those before it.
foreach(folder support score disks asm emu roms machines studio debug api app)
  add_subdirectory(${folder})
endforeach()
add_subdirectory(packaging)

if(TONE65_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
