#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "debug/debugger.hpp"
#include "support/files.hpp"

namespace tone65::monitor {

// The commands of `tone65 debug`, and of an editor's debug console.
class Monitor {
 public:
  using Output = std::function<void(const std::string&)>;

  // Without `mayRun`, commands that would run the machine are refused: an editor has its buttons.
  Monitor(debug::Debugger& debugger, Output output, bool mayRun = true);
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;
  ~Monitor();

  // Throws Error.
  void perform(std::string_view line);
  // What a bare Return does after the last command: step again, or show more. It may be empty.
  const std::string& sequel() const { return sequel_; }
  bool hasQuit() const { return hasQuit_; }

  static bool isCommand(std::string_view line);
  std::vector<std::string> completions(std::string_view start, bool isFirstWord) const;

  // Completes a trace file.
  void finish();

 private:
  struct Entry;
  static const std::vector<Entry>& entries();
  static const Entry* entryNamed(std::string_view name);

  void move(debug::Motion motion, const std::string& count);
  bool moveOnce(debug::Motion motion);
  debug::Breakpoint breakpointAt(const std::string& arguments);
  void add(debug::Breakpoint breakpoint);
  void watch(const std::string& arguments, bool reads, bool writes);
  void until(const std::string& arguments);
  void remove(const std::string& arguments);
  void memory(const std::string& arguments);
  void disassemble(const std::string& arguments);
  void list(const std::string& arguments);
  void set(const std::string& arguments);
  void poke(const std::string& arguments);
  void trace(const std::string& arguments);
  void profile(const std::string& arguments);
  void help();
  int takeSpace(std::vector<std::string>& words);

  debug::Debugger& debugger_;
  Output output_;
  bool mayRun_;
  std::string sequel_;
  bool hasQuit_ = false;
  int goal_ = 0;  // the breakpoint of the last `until`
  std::unique_ptr<AtomicFile> traceFile_;
  std::string traceText_;  // not yet written
};

}  // namespace tone65::monitor
