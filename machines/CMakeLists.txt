tone65_library(machines EXCLUDE "_(machine|board)\\.cpp$")
target_link_libraries(tone65_machines PUBLIC tone65::emu tone65::roms)

tone65_catalog(machines */*_machine.cpp */*_board.cpp)
