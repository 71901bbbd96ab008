# What is installed beside the program, the CMake package, and the Debian package.

set(manual ${CMAKE_CURRENT_BINARY_DIR}/tone65.1.gz)
add_custom_command(OUTPUT ${manual}
                   COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-manual $<TARGET_FILE:tone65> ${manual}
                   DEPENDS tone65 make-manual
                   COMMENT "Writing the manual page"
                   VERBATIM)
add_custom_target(tone65_manual ALL DEPENDS ${manual})

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS tone65)
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME tone65)
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../editors DESTINATION ${CMAKE_INSTALL_DATADIR}/tone65 USE_SOURCE_PERMISSIONS)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME dev)
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/tone65)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/tone65)
set(libraries support score disks asm emu roms machines)
foreach(library IN LISTS libraries ITEMS machines_entries machines_catalog)
  set_target_properties(tone65_${library} PROPERTIES EXPORT_NAME ${library})
  install(TARGETS tone65_${library} EXPORT tone65 OBJECTS DESTINATION ${CMAKE_INSTALL_LIBDIR}/tone65
          INCLUDES DESTINATION ${headers})
endforeach()
target_compile_features(tone65_support INTERFACE cxx_std_20)
foreach(library IN LISTS libraries)
  install(DIRECTORY ../${library} DESTINATION ${headers} FILES_MATCHING PATTERN *.hpp
          REGEX /roms/[a-z]+$ EXCLUDE)
endforeach()
set_target_properties(tone65_c PROPERTIES EXPORT_NAME c)
install(TARGETS tone65_c EXPORT tone65 INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ../api/tone65.h TYPE INCLUDE)
install(EXPORT tone65 NAMESPACE tone65:: FILE tone65Targets.cmake DESTINATION ${package})

# Its paths are relative, so that it holds wherever the package is installed.
set(pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH library_folder ${pkgconfig} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH include_folder ${pkgconfig} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(tone65.pc.in tone65.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tone65.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(tone65ConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES tone65Config.cmake ${CMAKE_CURRENT_BINARY_DIR}/tone65ConfigVersion.cmake
        DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tone65 project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL program)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME tone65)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION
    "Runs the KIM-1, MTU-130, Apple II and NEC 7720 cycle by cycle, assembles\nand tests code for them, and records their sound to WAV files.")
set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
include(CPack)
