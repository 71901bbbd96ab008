#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "app/lua/values.hpp"

namespace tone65::lua {

// One Lua state. Code that fails throws an Error at its Lua line, with a note for each caller. An
// Error that C++ throws at Lua is an ordinary Lua error, which pcall catches.
class Interpreter {
 public:
  struct Core;

  // `watchdog` is called every few thousand Lua instructions. While it throws, no Lua code gets on.
  explicit Interpreter(std::function<void()> watchdog);
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;
  ~Interpreter();

  void set(const std::string& global, const Json& value);
  void define(const std::string& global, std::function<Json(const Arguments&)> function);

  void runFile(const std::string& path);
  // Errors are never placed in such code, but at the user's line that called it.
  void runLibrary(std::string_view source, const Json::Array& arguments);

  // Tells the collector of memory that an object holds outside Lua.
  void noteMemory(std::size_t bytes);

 private:
  std::shared_ptr<Core> core_;
};

}  // namespace tone65::lua
