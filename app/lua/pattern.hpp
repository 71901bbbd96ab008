#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "app/lua/watchdog.hpp"

namespace tone65::lua {

// Matches a Lua pattern (section 6.4.1 of Lua's manual) under the watchdog. A malformed pattern
// raises a Lua error.
class PatternMatcher {
 public:
  // A '^' is an ordinary character here: anchoring is the caller's business.
  PatternMatcher(lua_State* lua, std::string_view text, std::string_view pattern)
      : lua_(lua), watchdog_(Watchdog::of(lua)), text_(text), pattern_(pattern) {}

  // The end of the match that starts exactly there.
  std::optional<std::size_t> matchAt(std::size_t start);

  // Of the last match. If the pattern has no captures, number 0 is the whole match.
  int captureCount() const { return captureCount_; }
  void pushCapture(int number) const;
  int pushCaptures() const;

 private:
  struct Capture {
    enum class Kind { open, text, position };

    Kind kind;
    std::size_t start;
    std::size_t end;
  };

  bool matches(std::size_t at, std::string_view rest, int depth);
  bool matchesCapture(std::size_t at, std::string_view rest, int depth);
  bool matchesClosing(std::size_t at, std::string_view rest, int depth);
  bool matchesRepeated(std::size_t at, std::string_view set, std::string_view rest, int depth);
  std::optional<std::size_t> afterEscape(std::size_t at, std::string_view& rest);
  std::optional<std::size_t> afterBalanced(std::size_t at, char opener, char closer);
  std::string_view takeSet(std::string_view& rest) const;
  bool holds(std::string_view set, std::size_t at);

  lua_State* lua_;
  Watchdog& watchdog_;
  std::string_view text_;
  std::string_view pattern_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
  std::array<Capture, 32> captures_;
  int captureCount_ = 0;
};

}  // namespace tone65::lua
