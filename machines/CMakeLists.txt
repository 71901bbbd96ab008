tone65_library(machines LEVEL O2)
target_link_libraries(tone65_machines PUBLIC tone65::emu tone65::roms)

tone65_catalog(machines "_(machine|board)\\.cpp$")
