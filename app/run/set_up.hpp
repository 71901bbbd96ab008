#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "app/run/options.hpp"
#include "studio/engine.hpp"
#include "studio/loading.hpp"

// From the command line to a machine that is ready to run.
namespace tone65 {

// The machine, boards and seed that the user has asked for; then the same with the ROM images.
MachineSetup chosenSetup(const RunOptions& options);
MachineSetup chosenSetupWithRoms(const RunOptions& options);

// Builds the machine, or resumes it with its files and its performance, and no more.
std::unique_ptr<Engine> powerOn(const RunOptions& options, Host& host);

// Also loads and starts the program, which takes a saved performance's place, and connects disks
// and inputs.
std::unique_ptr<Engine> setUpEngine(const RunOptions& options, Program program, Host& host);

// Tells the user what the drive has to say of it.
void insertDisk(Machine& machine, int drive, const DiskImageChoice& disk);

// Decodes the escapes of --type. A line end becomes Return. Throws UsageError.
std::string unescapeTyped(std::string_view text);

// Throws UsageError if the machine has no keyboard.
void typeInto(Machine& machine, std::string_view text);

}  // namespace tone65
