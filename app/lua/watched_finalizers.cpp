// Lua runs a finalizer with hooks off. So it is never told of a table's finalizer: a stand-in that
// lives exactly as long as the table runs it, in a thread of its own.
#include <lua.hpp>

#include "app/lua/watchdog.hpp"

namespace tone65::lua {
namespace {

constexpr const char* kStandIns = "tone65.stand-ins";  // by table, with weak keys
constexpr const char* kStandIn = "tone65.stand-in";

int finalize(lua_State* lua) {
  lua_getiuservalue(lua, 1, 1);
  lua_getfield(lua, LUA_REGISTRYINDEX, kStandIns);
  lua_pushvalue(lua, 2);
  lua_pushnil(lua);
  lua_rawset(lua, -3);

  lua_State* thread = lua_newthread(lua);
  if (luaL_getmetafield(lua, 2, "__gc") == LUA_TNIL) return 0;
  lua_pushvalue(lua, 2);
  lua_xmove(lua, thread, 2);
  lua_pcall(thread, 1, 0, 0);  // Lua too ignores a finalizer's errors
  return 0;
}

// For the table at index 1.
void addStandIn(lua_State* lua) {
  lua_getfield(lua, LUA_REGISTRYINDEX, kStandIns);
  lua_pushvalue(lua, 1);
  if (lua_rawget(lua, -2) != LUA_TNIL) return;
  lua_pop(lua, 1);
  lua_pushvalue(lua, 1);
  lua_newuserdatauv(lua, 0, 1);
  lua_pushvalue(lua, 1);
  lua_setiuservalue(lua, -2, 1);
  luaL_setmetatable(lua, kStandIn);
  lua_rawset(lua, -3);
}

int setMetatable(lua_State* lua) {
  constexpr int kMetatable = 2, kKey = 3, kFinalizer = 4;
  if (!lua_istable(lua, 1) || !lua_istable(lua, 2)) return callOriginal(lua);
  lua_settop(lua, 2);
  lua_pushliteral(lua, "__gc");
  lua_pushvalue(lua, kKey);
  if (lua_rawget(lua, kMetatable) == LUA_TNIL) return callOriginal(lua);
  if (luaL_getmetafield(lua, 1, "__metatable") != LUA_TNIL) return callOriginal(lua);  // to refuse

  auto setFinalizer = [&](int index) {
    lua_pushvalue(lua, kKey);
    lua_pushvalue(lua, index);
    lua_rawset(lua, kMetatable);
  };
  lua_pushnil(lua);
  setFinalizer(lua_gettop(lua));
  lua_pushvalue(lua, kMetatable);
  lua_setmetatable(lua, 1);
  setFinalizer(kFinalizer);
  addStandIn(lua);
  lua_settop(lua, 1);
  return 1;
}

}  // namespace

void watchFinalizers(lua_State* lua) {
  luaL_newmetatable(lua, kStandIn);
  lua_pushcfunction(lua, finalize);
  lua_setfield(lua, -2, "__gc");

  lua_newtable(lua);
  lua_newtable(lua);
  lua_pushliteral(lua, "k");
  lua_setfield(lua, -2, "__mode");
  lua_setmetatable(lua, -2);
  lua_setfield(lua, LUA_REGISTRYINDEX, kStandIns);
  lua_pop(lua, 1);

  replace(lua, LUA_GNAME, "setmetatable", setMetatable);
  replace(lua, "debug", "setmetatable", setMetatable);
}

}  // namespace tone65::lua
