#pragma once

#include <string>

#include "app/command_line.hpp"
#include "studio/arrangement.hpp"

// What `play` and `convert` share.
namespace tone65 {

void addArrangingOptions(Command& command, Arrangement& arrangement, bool& listsParts);

// For --parts: prints them as a table, or as JSON.
void printParts(const std::string& input, bool json);

}  // namespace tone65
