#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "app/command_line.hpp"
#include "app/media/recording.hpp"
#include "machines/media.hpp"
#include "studio/needs.hpp"

// The options of `run`, in groups, for every command that runs a machine.
namespace tone65 {

struct RunOptions {
  std::optional<std::string> machine;  // without it, kim1
  std::vector<std::string> boards;
  std::vector<std::string> roms;
  std::optional<std::int64_t> seed;
  std::optional<std::string> loadState;

  std::optional<std::string> start;
  std::vector<std::string> pokes;
  std::vector<std::string> labels;
  std::vector<DiskImageChoice> disks;
  std::vector<std::string> typed;
  std::optional<std::string> input;
  std::optional<int> sampleRate;  // of the 7720 machine
  bool tty = false;
  std::optional<int> baud;

  std::optional<std::string> until;
  std::optional<double> seconds;
  std::optional<std::int64_t> cycles;
  bool window = false;

  std::optional<std::string> wav;
  int rate = 48'000;
  std::string bits = "16";
  std::string filter = "on";
  std::optional<std::string> dacLog;
  std::optional<std::string> format;  // of the recording, in place of its extension
  Finish finish;

  std::optional<std::string> screenshot;
  std::vector<std::string> dumps;
  std::optional<std::string> saveState;
  bool json = false;

  // Set by commands, not by the user.
  bool endsItself = false;   // the command stops the run, so it needs no limit and no window
  bool aloud = false;        // a windowless run goes to the speaker, in real time
  std::vector<Needs> needs;  // of the programs, without the programs themselves
  std::vector<std::string> volumes;  // of a take, for a state to link to in place of holding them
  std::string title;                 // for the recording's tag, if the performance has none
  // Once the recording is whole. It returns further figures.
  using AfterRecording = std::function<Json::Object(const Mixdown&)>;
  AfterRecording afterRecording;

  bool hasLimit() const { return until || seconds || cycles; }
};

void addMachineOptions(Command& command, RunOptions& options);   // -m, --load-state, and:
void addBoardOptions(Command& command, RunOptions& options);     // --board --rom --seed
void addInputOptions(Command& command, RunOptions& options);     // --start --poke --disk --type ...
void addLimitOptions(Command& command, RunOptions& options);     // --until --cycles, and:
void addDurationOptions(Command& command, RunOptions& options);  // --seconds --window
void addSoundOptions(Command& command, RunOptions& options);     // --rate --bits --filter --dac-log
void addResultOptions(Command& command, RunOptions& options);    // --screenshot --dump ... --json

}  // namespace tone65
