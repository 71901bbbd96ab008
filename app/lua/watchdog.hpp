#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "support/error.hpp"

struct lua_State;

namespace tone65::lua {

// Stops a Lua state when its owner says so. Once it has, no code gets on, not even a message
// handler, until reset().
class Watchdog {
 public:
  using Locate = std::function<Diagnostics(lua_State*, std::string message)>;

  // `ask` throws an Error to stop the code. `locate` places its message in the running code.
  Watchdog(lua_State* main, std::function<void()> ask, Locate locate);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;

  static Watchdog& of(lua_State* lua);

  // For C functions that can take long. Both raise a Lua error if the code must stop.
  void check(lua_State* lua);
  void countSteps(lua_State* lua, std::size_t steps = 1) {
    steps_ += steps;
    if (steps_ > kStepsBetweenChecks) check(lua);
  }

  // For waits inside the C library, which no error may pass through.
  bool mustStop();

  // Why and where the code was stopped.
  const std::optional<Diagnostics>& verdict() const { return verdict_; }
  void reset();

 private:
  static constexpr std::size_t kStepsBetweenChecks = 20'000;

  lua_State* main_;
  std::function<void()> ask_;
  Locate locate_;
  std::size_t steps_ = 0;
  std::optional<Diagnostics> verdict_;
  bool isLocated_ = false;
};

// Each replaces those of Lua's own functions in which code would be out of the watchdog's reach.
void watchHooks(lua_State* lua);
void watchFinalizers(lua_State* lua);
void watchLoops(lua_State* lua);
void watchPatterns(lua_State* lua);
void watchWaits(lua_State* lua);

// Replaces LIBRARY.NAME by a function that can go on with callOriginal.
void replace(lua_State* lua, const char* library, const char* name, int (*function)(lua_State*));
// In the caller's own frame, so that errors read as ever.
int callOriginal(lua_State* lua);

}  // namespace tone65::lua
