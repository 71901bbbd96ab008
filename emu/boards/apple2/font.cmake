# The character generator's dots are drawn once, where 6502 programs can include them too.
set(font ${PROJECT_SOURCE_DIR}/roms/lib/font5x7.inc)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${font})
file(STRINGS ${font} lines REGEX "^ glyphs ")
list(TRANSFORM lines REPLACE "^ glyphs " "")
list(JOIN lines ",\n" sheet)
file(CONFIGURE OUTPUT generated/apple2_font_sheet.inc CONTENT "@sheet@\n" @ONLY)
target_include_directories(tone65_emu PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
