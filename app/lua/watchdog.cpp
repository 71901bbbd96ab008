#include "app/lua/watchdog.hpp"

#include <lua.hpp>

#include <utility>

namespace tone65::lua {
namespace {

// Few, since one instruction may copy or compare hundreds of megabytes.
constexpr int kInstructionsBetweenChecks = 100;

lua_Hook hookOfDebugLibrary = nullptr;

void onCount(lua_State* lua, lua_Debug* /*where*/) {
  Watchdog::of(lua).check(lua);
  if (lua_gethookcount(lua) != kInstructionsBetweenChecks) {
    lua_sethook(lua, onCount, LUA_MASKCOUNT, kInstructionsBetweenChecks);
  }
}

// A coroutine that dies in a hook is left without hooks, and would close its variables unwatched.
void dropVariablesToClose(lua_State* lua) {
  constexpr int kDeepestSearch = 10'000;  // finding a frame takes as many steps as it is deep
  lua_Debug frame;
  for (int level = 0; level < kDeepestSearch && lua_getstack(lua, level, &frame); ++level) {
    for (int local = 1; lua_getlocal(lua, &frame, local); ++local) {
      const bool closes = luaL_getmetafield(lua, -1, "__close") != LUA_TNIL;
      const bool runsLua = closes && !lua_iscfunction(lua, -1);
      lua_pop(lua, closes ? 2 : 1);
      if (!runsLua) continue;
      lua_pushnil(lua);
      lua_setlocal(lua, &frame, local);
    }
  }
}

template <bool kWantsCounts>
void onEventOfScript(lua_State* lua, lua_Debug* event) {
  Watchdog::of(lua).check(lua);
  if (kWantsCounts || event->event != LUA_HOOKCOUNT) hookOfDebugLibrary(lua, event);
}

// A thread has only one hook, so the script's must share it.
int setHook(lua_State* lua) {
  lua_State* thread = lua_isthread(lua, 1) ? lua_tothread(lua, 1) : lua;
  callOriginal(lua);
  const int mask = lua_gethookmask(thread);
  if (mask != 0) hookOfDebugLibrary = lua_gethook(thread);
  if ((mask & LUA_MASKCOUNT) != 0) {
    lua_sethook(thread, onEventOfScript<true>, mask, lua_gethookcount(thread));
  } else {
    lua_sethook(thread, onEventOfScript<false>, mask | LUA_MASKCOUNT, kInstructionsBetweenChecks);
  }
  return 0;
}

// debug.gethook knows only its own hook, so that is put back for a moment.
int getHook(lua_State* lua) {
  lua_State* thread = lua_isthread(lua, 1) ? lua_tothread(lua, 1) : lua;
  const lua_Hook hook = lua_gethook(thread);
  const int mask = lua_gethookmask(thread), count = lua_gethookcount(thread);
  const bool counts = hook == onEventOfScript<true>;
  lua_sethook(thread, hookOfDebugLibrary, counts ? mask : mask & ~LUA_MASKCOUNT,
              counts ? count : 0);
  const int results = callOriginal(lua);
  lua_sethook(thread, hook, mask, count);
  return results;
}

}  // namespace

Watchdog::Watchdog(lua_State* main, std::function<void()> ask, Locate locate)
    : main_(main), ask_(std::move(ask)), locate_(std::move(locate)) {
  *static_cast<Watchdog**>(lua_getextraspace(main)) = this;
  lua_sethook(main, onCount, LUA_MASKCOUNT, kInstructionsBetweenChecks);
}

Watchdog& Watchdog::of(lua_State* lua) { return **static_cast<Watchdog**>(lua_getextraspace(lua)); }

bool Watchdog::mustStop() {
  if (verdict_) return true;
  try {
    ask_();
    return false;
  } catch (const Error& error) {
    verdict_ = error.diagnostics();
    lua_sethook(main_, onCount, LUA_MASKCOUNT, 1);
    return true;
  }
}

void Watchdog::check(lua_State* lua) {
  steps_ = 0;
  if (!mustStop()) return;
  if (!std::exchange(isLocated_, true)) verdict_ = locate_(lua, verdict_->front().message);
  if (lua != main_) dropVariablesToClose(lua);
  // The next instruction fails again, so pcall cannot outlast this.
  lua_sethook(lua, onCount, LUA_MASKCOUNT, 1);
  // With this text it is a memory error: the one kind for which Lua calls no message handler,
  // which would run with hooks off.
  lua_pushliteral(lua, "not enough memory");
  lua_error(lua);
}

void Watchdog::reset() {
  verdict_.reset();
  isLocated_ = false;
}

void watchHooks(lua_State* lua) {
  replace(lua, "debug", "sethook", setHook);
  replace(lua, "debug", "gethook", getHook);
}

void replace(lua_State* lua, const char* library, const char* name, lua_CFunction function) {
  lua_getglobal(lua, library);
  lua_getfield(lua, -1, name);
  lua_pushcclosure(lua, function, 1);
  lua_setfield(lua, -2, name);
  lua_pop(lua, 1);
}

int callOriginal(lua_State* lua) { return lua_tocfunction(lua, lua_upvalueindex(1))(lua); }

}  // namespace tone65::lua
