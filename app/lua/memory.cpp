#include "app/lua/memory.hpp"

#include <lua.hpp>

#include <cstdlib>

#include "support/error.hpp"

namespace tone65::lua {
namespace {

// With what malloc adds, which is much of a small block.
std::size_t footprintOf(std::size_t size) { return size == 0 ? 0 : size + 16; }

}  // namespace

void* Memory::allocate(void* self, void* block, std::size_t oldSize, std::size_t newSize) {
  std::size_t& used = static_cast<Memory*>(self)->used_;
  if (!block) oldSize = 0;  // it then tells the kind of object
  const std::size_t total = used - footprintOf(oldSize) + footprintOf(newSize);
  if (newSize > oldSize && (newSize > kMost || total > kMost)) return nullptr;
  if (newSize == 0) {
    used = total;
    std::free(block);
    return nullptr;
  }
  void* resized = std::realloc(block, newSize);
  if (resized) used = total;
  return resized;
}

void Memory::needRoom(lua_State* lua, std::size_t bytes) const {
  // An object's memory is freed by its finalizer, and what it alone held only by the next round.
  for (int round = 0; used_ + bytes > kMost; ++round) {
    if (round == 2) throw Error(kRefusal);
    lua_gc(lua, LUA_GCCOLLECT);
  }
}

}  // namespace tone65::lua
