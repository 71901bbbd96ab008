tone65_library(debug LEVEL O2)
target_link_libraries(tone65_debug PUBLIC tone65::asm tone65::machines)
