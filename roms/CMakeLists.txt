# Every file here is embedded, and every program is assembled first, so that a fault in one fails
# the build.
add_executable(tone65_embed embed/embed.cpp)
target_link_libraries(tone65_embed PRIVATE tone65::asm)
tone65_optimise(tone65_embed O1)

file(GLOB_RECURSE contents CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(FILTER contents INCLUDE REGEX "/")
list(FILTER contents EXCLUDE REGEX "^embed/|(^|/)\\.|~$")

set(generated ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
add_custom_command(OUTPUT ${generated}
                   COMMAND tone65_embed ${generated} ${contents}
                   DEPENDS tone65_embed ${contents}
                   WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
                   COMMENT "Assembling and embedding roms/"
                   VERBATIM)

tone65_library(roms EXCLUDE "^embed/")
target_sources(tone65_roms PRIVATE ${generated})
target_link_libraries(tone65_roms PUBLIC tone65::support)
