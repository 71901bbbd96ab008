#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "machines/setup.hpp"

// What a period program needs around it. The user's own choices come as a MachineSetup, in which an
// empty name leaves the machine open, and they win wherever the program can do with them.
namespace tone65 {

struct Board {
  struct Setting {
    std::string key;
    std::variant<bool, std::int64_t, std::string> value;
  };

  std::string name;
  std::vector<Setting> settings;
  std::optional<Word> address;  // if it is not the board's usual one
};

struct Needs {
  std::string machine = "kim1";
  std::vector<Board> boards;
  Program program;
  std::optional<Word> start;  // in place of the entry that the program would have
};

// Adds to the user's choices whatever they leave unsaid.
void equip(MachineSetup& chosen, const Needs& needs);

// Nothing if the user has not named that board.
std::optional<BoardSettings> chosenBoard(const MachineSetup& chosen, std::string_view name);

// Has the program load a number, low byte first, at one of its symbols.
void preset(Program& program, const std::string& symbol, std::int64_t value, int bytes = 1);

}  // namespace tone65
