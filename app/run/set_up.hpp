#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "app/media/inputs.hpp"
#include "app/run/options.hpp"
#include "studio/engine.hpp"
#include "studio/loading.hpp"

// From the command line to a machine that is ready to run.
namespace tone65 {

// The machine, boards and seed that the user has asked for; then the same with the ROM images.
MachineSetup chosenSetup(const RunOptions& options);
MachineSetup chosenSetupWithRoms(const RunOptions& options);

// Builds or resumes the machine, and no more.
std::unique_ptr<Machine> powerOn(const RunOptions& options);

// Builds or resumes the machine, loads and starts the program, and connects disks and inputs.
std::unique_ptr<Machine> setUpMachine(const RunOptions& options, const Program& program);

// The same in an engine, which takes up a saved performance unless a program takes its place.
std::unique_ptr<Engine> setUpEngine(const RunOptions& options, Program program, Host& host);

// Decodes the escapes of --type. A line end becomes Return. Throws UsageError.
std::string unescapeTyped(std::string_view text);

// Throws UsageError if the machine has no keyboard.
void typeInto(Machine& machine, std::string_view text);

}  // namespace tone65
