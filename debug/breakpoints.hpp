#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "debug/expression.hpp"
#include "debug/source_map.hpp"
#include "emu/core/processor.hpp"

namespace tone65::debug {

struct Breakpoint {
  struct Watch {
    Word first = 0;
    Word last = 0;
    bool reads = false;
    bool writes = true;

    bool covers(Word address, bool isWrite) const {
      return address >= first && address <= last && (isWrite ? writes : reads);
    }
  };

  std::string description;
  std::vector<SourceMap::Site> sites;
  std::optional<Watch> watch;  // in place of sites
  Expression condition;
  std::int64_t fromHit = 1;   // earlier hits are only counted
  std::function<void()> log;  // called in place of stopping
  std::int64_t hits = 0;
};

// The breakpoints and watchpoints on one processor, numbered from 1.
class Breakpoints {
 public:
  // `onReached` is given a breakpoint's number before the instruction at each of its sites.
  Breakpoints(Processor& processor, std::function<void(int)> onReached);
  Breakpoints(const Breakpoints&) = delete;
  Breakpoints& operator=(const Breakpoints&) = delete;
  ~Breakpoints();

  int add(Breakpoint breakpoint);
  // False if there is none of that number.
  bool remove(int id);
  void clear();
  const std::map<int, Breakpoint>& all() const { return all_; }

  // Counts a hit if the condition holds, and logs it if so asked. True if the run should stop.
  bool hit(int id);

 private:
  Processor& processor_;
  std::function<void(int)> onReached_;
  std::map<int, Breakpoint> all_;
  std::multimap<int, int> traps_;  // a breakpoint's number to those of the processor's traps
  int lastId_ = 0;
};

}  // namespace tone65::debug
