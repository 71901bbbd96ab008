// The functions of Lua's library that loop in C for as long as their arguments say.
#include <lua.hpp>

#include "app/lua/watchdog.hpp"

namespace tone65::lua {
namespace {

// More than Lua's memory holds, and few enough to pass over in a second.
constexpr lua_Unsigned kLongestRange = lua_Unsigned{1} << 26;

int overRange(lua_State* lua, lua_Integer first, lua_Integer last) {
  const lua_Unsigned span = last > first ? lua_Unsigned(last) - lua_Unsigned(first) : 0;
  if (span >= kLongestRange) {
    return luaL_error(lua, "the range is over the limit of %I elements",
                      lua_Integer(kLongestRange));
  }
  Watchdog::of(lua).countSteps(lua, span);
  return callOriginal(lua);
}

int moveElements(lua_State* lua) {
  const lua_Integer first = luaL_checkinteger(lua, 2);
  return overRange(lua, first, luaL_checkinteger(lua, 3));
}

// table.insert and table.remove shift elements only when they are given a position.
template <int kArgumentsWithPosition>
int shiftElements(lua_State* lua) {
  if (lua_gettop(lua) < kArgumentsWithPosition || !lua_istable(lua, 1) || !lua_isnumber(lua, 2)) {
    return callOriginal(lua);
  }
  return overRange(lua, lua_tointeger(lua, 2), luaL_len(lua, 1));
}

int concatenate(lua_State* lua) {
  if (!lua_istable(lua, 1)) return callOriginal(lua);
  return overRange(lua, luaL_optinteger(lua, 3, 1),
                   lua_isnoneornil(lua, 4) ? luaL_len(lua, 1) : luaL_checkinteger(lua, 4));
}

// The upvalue is the script's order, or nil.
int isInOrder(lua_State* lua) {
  Watchdog::of(lua).countSteps(lua,
                               100 + (lua_type(lua, 1) == LUA_TSTRING ? lua_rawlen(lua, 1) : 0));
  if (lua_isnil(lua, lua_upvalueindex(1))) {
    lua_pushboolean(lua, lua_compare(lua, 1, 2, LUA_OPLT));
  } else {
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    lua_call(lua, 2, 1);
  }
  return 1;
}

int sortElements(lua_State* lua) {
  if (lua_gettop(lua) > 0 && (lua_isnoneornil(lua, 2) || lua_iscfunction(lua, 2))) {
    lua_settop(lua, 2);
    lua_pushcclosure(lua, isInOrder, 1);
  }
  return callOriginal(lua);
}

// Memory limits the copies of anything but nothing.
int repeatText(lua_State* lua) {
  std::size_t size = 0, separator = 0;
  luaL_checklstring(lua, 1, &size);
  luaL_checkinteger(lua, 2);
  luaL_optlstring(lua, 3, "", &separator);
  if (size + separator == 0) {
    lua_settop(lua, 1);
    return 1;
  }
  callOriginal(lua);
  Watchdog::of(lua).countSteps(lua, lua_rawlen(lua, -1));
  return 1;
}

}  // namespace

void watchLoops(lua_State* lua) {
  replace(lua, "string", "rep", repeatText);
  replace(lua, "table", "concat", concatenate);
  replace(lua, "table", "insert", shiftElements<3>);
  replace(lua, "table", "move", moveElements);
  replace(lua, "table", "remove", shiftElements<2>);
  replace(lua, "table", "sort", sortElements);
}

}  // namespace tone65::lua
