#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "app/lua/values.hpp"
#include "support/error.hpp"

namespace tone65::lua {

// One Lua state. Code that fails throws an Error at its Lua line, with a note for each caller. An
// Error that C++ throws at Lua is an ordinary Lua error, which pcall catches.
class Interpreter {
 public:
  struct Core;

  // `watchdog` is called many times a second while Lua runs or waits. An Error from it ends the
  // code, whatever that does.
  explicit Interpreter(std::function<void()> watchdog);
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;
  ~Interpreter();

  void set(const std::string& global, const Json& value);
  void define(const std::string& global, std::function<Json(const Arguments&)> function);

  void runFile(const std::string& path);
  // Errors are never placed in such code, but at the user's line that called it.
  void runLibrary(std::string_view source, const Json::Array& arguments);

  // Counts the memory that the next object handed to Lua holds outside it. Both throw Error if
  // Lua's allowance has no room for so much.
  void noteMemory(std::size_t bytes);
  void needRoom(std::size_t bytes);

  // Runs the last finalizers, and says so if the watchdog stopped one. No code can run after it.
  std::optional<Diagnostics> close();

 private:
  std::shared_ptr<Core> core_;
};

}  // namespace tone65::lua
