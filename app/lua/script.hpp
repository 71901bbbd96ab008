#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "app/console_host.hpp"
#include "app/lua/interpreter.hpp"
#include "debug/coverage.hpp"
#include "emu/core/time.hpp"
#include "support/error.hpp"
#include "support/file_ledger.hpp"
#include "support/litter.hpp"

namespace tone65::lua {

class MachineHandle;

// One Lua file with the API that tests and scripts share.
class Script {
 public:
  struct Settings {
    Cycles limit = 10'000'000;  // on a call or a wait
    std::int64_t seed = 0;
    bool printsToErrors = false;  // standard output is kept for --json
    debug::Coverage* coverage = nullptr;
    std::function<void()> watchdog;  // throws to end the Lua code or the machine that is running
  };

  Script(std::string path, Settings settings);
  Script(const Script&) = delete;
  Script& operator=(const Script&) = delete;
  ~Script();

  const Settings& settings() const { return settings_; }
  Host& host() { return host_; }
  Interpreter& lua() { return *lua_; }
  void runFile() { lua_->runFile(path_); }

  // Names are taken from the Lua file's folder.
  const std::string& folder() const { return folder_; }
  std::string pathOf(const std::string& name) const;
  std::string input(const Json& name) const;
  std::string output(const Json& name, std::string_view extension = "") const;

  Json adopt(const std::shared_ptr<MachineHandle>& handle);
  void noteRunning(MachineHandle& handle);

  // The error, then the last instructions of the machine that ran last.
  Diagnostics explain(const Error& error) const;
  void settle();

 private:
  Json scratch(const Arguments& arguments);

  std::string path_;
  std::string folder_;
  Settings settings_;
  ConsoleHost host_;
  FileLedger files_{FileLedger::current()};  // what a script writes is there at once
  std::optional<Litter> scratchFolder_;
  std::map<std::string, Litter> scratchFiles_;
  std::vector<std::weak_ptr<MachineHandle>> machines_;
  std::shared_ptr<MachineHandle> lastRun_;
  std::unique_ptr<Interpreter> lua_;
};

}  // namespace tone65::lua
