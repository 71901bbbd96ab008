#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "support/catalog.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

// A small face on CLI11, whose header is too slow to compile once for every subcommand.
namespace tone65 {

class Option {
 public:
  explicit Option(CLI::Option* option) : option_(option) {}

  Option required();
  Option oneOf(const std::vector<std::string>& choices);
  Option between(double lowest, double highest);

 private:
  CLI::Option* option_;
};

class Command {
 public:
  using Action = std::function<int()>;

  Command subcommand(const std::string& name, const std::string& summary,
                     const std::string& example);

  // `names` is "-o,--output", or a bare name for a positional argument. T is std::string, int,
  // std::int64_t, double, a std::optional of one of those, or std::vector<std::string>.
  template <class T>
  Option option(const std::string& names, const std::string& valueName, T& target,
                const std::string& help);
  // Calls `take` for each value, in the order of the command line even among several options.
  void each(const std::string& names, const std::string& valueName,
            const std::function<void(const std::string&)>& take, const std::string& help);
  void flag(const std::string& names, bool& target, const std::string& help);

  // --force, for every command that writes files.
  void offerForce();

  // Options added from here on are listed under this heading.
  void heading(const std::string& title);

  // What the command does once its line is parsed. It returns the exit status or throws Error.
  void action(Action action);

 private:
  friend int runCommandLine(int, const char* const*, const std::string&);
  Command(CLI::App* app, Action* chosen) : app_(app), chosen_(chosen) {}

  CLI::App* app_;
  Action* chosen_;
};

// Each app/commands/NAME_command.cpp enters one of these in the Catalog.
struct Subcommand {
  std::string name;
  std::string summary;
  std::string example;
  void (*define)(Command&) = nullptr;  // adds the options and the action
};

// Runs the action, reports any error, and returns the exit status.
int statusOf(const Command::Action& action);

// Parses, runs the chosen action, reports any error, and returns the exit status.
int runCommandLine(int argc, const char* const* argv, const std::string& version);

}  // namespace tone65
