#pragma once

#include <cstddef>

struct lua_State;

namespace tone65::lua {

// One allowance for a Lua state's values and for the sounds and machines that they hold.
class Memory {
 public:
  // Leaves the rest of a gigabyte to tone65 itself.
  static constexpr std::size_t kMost = std::size_t{900} << 20;
  static constexpr const char* kRefusal = "Lua needs more than its 900 MB of memory";

  // A lua_Alloc, whose `self` is a Memory.
  static void* allocate(void* self, void* block, std::size_t oldSize, std::size_t newSize);

  // Throws Error unless so much is free, if need be after collecting garbage.
  void needRoom(lua_State* lua, std::size_t bytes) const;

  void add(std::size_t bytes) { used_ += bytes; }
  void remove(std::size_t bytes) { used_ -= bytes; }

 private:
  std::size_t used_ = 0;
};

}  // namespace tone65::lua
