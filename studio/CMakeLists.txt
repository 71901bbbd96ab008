find_package(nlohmann_json REQUIRED)

tone65_library(studio)
target_link_libraries(tone65_studio PUBLIC tone65::asm tone65::score tone65::machines)
target_link_libraries(tone65_studio PRIVATE nlohmann_json::nlohmann_json)
