#pragma once

#include <memory>
#include <string>
#include <vector>

#include "machines/machine.hpp"
#include "support/catalog.hpp"

namespace tone65 {

// Each machines/FOLDER/NAME_machine.cpp enters one of these in the Catalog.
struct MachineType {
  std::string name;
  std::string summary;
  // Fitted first, in this order. A --board of the same name sets one up instead of adding another.
  std::vector<std::string> usualBoards;
  std::unique_ptr<Machine> (*make)(const MachineSetup&) = nullptr;
};

// Each machines/FOLDER/NAME_board.cpp enters one or more of these. Every board takes `fitted=no`.
struct BoardType {
  std::string name;
  std::string summary;
  std::string settings;  // for `tone65 list`, as in "[@ADDR][,size=K]"
  std::vector<std::string> machines;
  void (*fit)(Machine&, BoardSettings&) = nullptr;
};

// Powered on, with its reset sequence to come. Throws UsageError for a set-up that cannot be.
std::unique_ptr<Machine> buildMachine(const MachineSetup& setup);

}  // namespace tone65
