#include "app/lua/interpreter.hpp"

#include <fmt/core.h>
#include <lua.hpp>

#include <array>
#include <optional>
#include <utility>

#include "app/interrupt.hpp"
#include "app/lua/memory.hpp"
#include "app/lua/watchdog.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

// This is Lua's C++ build: its errors are exceptions, so they run destructors on their way.
namespace tone65::lua {

struct Interpreter::Core : Memory, std::enable_shared_from_this<Core> {
  lua_State* main = nullptr;     // null once it is closing
  lua_State* current = nullptr;  // the coroutine that last called C++
  std::optional<Watchdog> watchdog;
  int callsUnderWay = 0;   // from C++ into Lua
  std::size_t noted = 0;   // memory that the next object will hold
  std::size_t copied = 0;  // memory of the values taken for the latest call
  std::map<std::string, Text> sources;
  Diagnostics failure;         // the last error, with its place
  Diagnostics passingThrough;  // one that C++ has handed on, as from a callback
};

namespace {

using Core = Interpreter::Core;

// A userdata's content.
struct Held {
  std::shared_ptr<Userdata> object;
  std::size_t bytes = 0;  // that it has outside Lua
};

constexpr std::size_t kLongestMessage = 1 << 20;
constexpr int kDeepestTable = 3;
constexpr int kDeepestFrame = 12;
constexpr const char* kObjectMark = "tone65";

Core& coreOf(lua_State* lua) {
  void* memory = nullptr;
  lua_getallocf(lua, &memory);
  return static_cast<Core&>(*static_cast<Memory*>(memory));
}

// Runs C++ on Lua's behalf, and turns its exceptions into Lua errors.
template <class Work>
int guarded(lua_State* lua, Work work) {
  Core& core = coreOf(lua);
  struct Restore {
    lua_State*& current;
    lua_State* former;
    ~Restore() { current = former; }
  } restore{core.current, std::exchange(core.current, lua)};
  try {
    return work();
  } catch (const Error& error) {
    core.passingThrough = error.diagnostics();
    bool hasPlace = !error.diagnostics().front().place.file.empty();
    lua_pushstring(lua, hasPlace ? error.what() : error.cause().c_str());
  } catch (const std::exception& error) {
    lua_pushstring(lua, error.what());
  }
  return lua_error(lua);
}

Place placeOfLine(const Core& core, const std::string& file, int line) {
  Place place{file, line};
  if (auto source = core.sources.find(file); source != core.sources.end() && line >= 1) {
    std::string_view rest = source->second.content;
    while (--line > 0 && !rest.empty()) takeLine(rest);
    place.sourceLine = takeLine(rest);
    place.column = static_cast<int>(place.sourceLine.find_first_not_of(" \t") + 1);
  }
  return place;
}

// The error at the running line, and a note for each caller.
Diagnostics locate(lua_State* lua, std::string message) {
  Diagnostics frames;
  lua_Debug frame;
  for (int level = 0; level <= kDeepestFrame && lua_getstack(lua, level, &frame); ++level) {
    lua_getinfo(lua, "Sl", &frame);
    std::string prefix = fmt::format("{}:{}: ", frame.short_src, frame.currentline);
    if (message.starts_with(prefix)) {
      message.erase(0, prefix.size());
      frames.clear();
    }
    if (frame.source[0] != '@') continue;
    frames.push_back({Severity::note, {frame.source + 1, frame.currentline}, "called from here"});
  }
  if (frames.empty()) frames.emplace_back();
  const Place& place = frames.front().place;
  frames.front() = {Severity::error, placeOfLine(coreOf(lua), place.file, place.line),
                    std::move(message)};
  return frames;
}

// Lua's message handler: it sees the stack before that is unwound.
int noteFailure(lua_State* lua) {
  Core& core = coreOf(lua);
  const std::string_view message = luaL_tolstring(lua, 1, nullptr);
  Diagnostics frames = locate(lua, std::string(message.substr(0, kLongestMessage)));
  core.failure = std::exchange(core.passingThrough, {});
  if (core.failure.empty() || describe(core.failure) != frames.front().message) {
    core.failure.clear();
  } else {
    frames.front() = {Severity::note, frames.front().place, "called from here"};
  }
  core.failure.insert(core.failure.end(), frames.begin(), frames.end());
  return 1;
}

void push(lua_State* lua, const Json& value);
Json take(lua_State* lua, int index, int depth = 0);

// Calls the function on top of the stack.
Json callTop(lua_State* lua, const Json::Array& arguments) {
  Core& core = coreOf(lua);
  int base = lua_gettop(lua);
  lua_pushcfunction(lua, noteFailure);
  lua_insert(lua, base);
  for (const Json& argument : arguments) push(lua, argument);
  if (core.callsUnderWay++ == 0) core.watchdog->reset();
  int status = lua_pcall(lua, static_cast<int>(arguments.size()), 1, base);
  --core.callsUnderWay;
  core.copied = 0;
  Json result = status == LUA_OK ? take(lua, -1, kDeepestTable) : Json();
  lua_settop(lua, base - 1);
  if (core.watchdog->verdict()) throw Error(*core.watchdog->verdict());
  if (status == LUA_OK) return result;
  if (status == LUA_ERRRUN) throw Error(core.failure);
  throw Error(status == LUA_ERRMEM ? Memory::kRefusal : "Lua's calls are nested too deeply");
}

// Tables and strings are shared in Lua, but each use of one is a copy here. A list that grows, or
// is handed on, is there twice.
void noteCopy(lua_State* lua, std::size_t bytes) {
  Core& core = coreOf(lua);
  core.needRoom(lua, core.copied += 2 * bytes);
}

Function takeFunction(lua_State* lua, int index) {
  constexpr std::size_t kBytesOfFunction = 128;
  noteCopy(lua, kBytesOfFunction);
  lua_pushvalue(lua, index);
  std::shared_ptr<Core> core = coreOf(lua).shared_from_this();
  std::shared_ptr<int> reference(new int(luaL_ref(lua, LUA_REGISTRYINDEX)), [core](const int* own) {
    if (core->main) luaL_unref(core->main, LUA_REGISTRYINDEX, *own);
    delete own;
  });
  return [core, reference](const Json::Array& arguments) -> Json {
    if (!core->main) return {};
    lua_rawgeti(core->current, LUA_REGISTRYINDEX, *reference);
    return callTop(core->current, arguments);
  };
}

Json takeTable(lua_State* lua, int index, int depth) {
  Json::Array items;
  Json::Object members;
  if (depth >= kDeepestTable) return items;
  luaL_checkstack(lua, 4, nullptr);
  lua_Integer length = 0;
  for (; lua_rawgeti(lua, index, length + 1) != LUA_TNIL; ++length, lua_pop(lua, 1)) {
    items.push_back(take(lua, -1, depth + 1));
  }
  for (; lua_next(lua, index); lua_pop(lua, 1)) {
    if (lua_type(lua, -2) == LUA_TSTRING) {
      noteCopy(lua, sizeof(std::string) + lua_rawlen(lua, -2));
      members.push_back({lua_tostring(lua, -2), take(lua, -1, depth + 1)});
    } else if (lua_Integer key = lua_tointeger(lua, -2); key < 1 || key > length) {
      throw Error("a list must run from index 1, without gaps");
    }
  }
  return makeTable(std::move(items), std::move(members));
}

Held* heldAt(lua_State* lua, int index) {
  if (!lua_isuserdata(lua, index) || luaL_getmetafield(lua, index, kObjectMark) == LUA_TNIL) {
    return nullptr;
  }
  lua_pop(lua, 1);
  auto* held = static_cast<Held*>(lua_touserdata(lua, index));
  return held->object ? held : nullptr;
}

Json take(lua_State* lua, int index, int depth) {
  noteCopy(lua, sizeof(Json) + (lua_type(lua, index) == LUA_TSTRING ? lua_rawlen(lua, index) : 0));
  switch (lua_type(lua, index)) {
    case LUA_TNIL: return {};
    case LUA_TBOOLEAN: return lua_toboolean(lua, index) != 0;
    case LUA_TNUMBER:
      return lua_isinteger(lua, index) ? Json(lua_tointeger(lua, index))
                                       : Json(lua_tonumber(lua, index));
    case LUA_TSTRING: return std::string(lua_tostring(lua, index), lua_rawlen(lua, index));
    case LUA_TTABLE: return takeTable(lua, lua_absindex(lua, index), depth);
    case LUA_TFUNCTION: return makeFunction(takeFunction(lua, index));
    default: return heldAt(lua, index) ? Json(heldAt(lua, index)->object) : Json(Json::Array());
  }
}

Arguments argumentsFrom(lua_State* lua, int first) {
  Arguments arguments;
  coreOf(lua).copied = 0;
  for (int index = first; index <= lua_gettop(lua); ++index) {
    arguments.values.push_back(take(lua, index));
  }
  return arguments;
}

template <class Thing>
Thing& upvalue(lua_State* lua, int number) {
  return *static_cast<Thing*>(lua_touserdata(lua, lua_upvalueindex(number)));
}

// Upvalue 1 of every method and metamethod is its Class.
Userdata& selfOf(lua_State* lua) {
  const auto& type = upvalue<Userdata::Class>(lua, 1);
  Held* held = heldAt(lua, 1);
  if (held && &held->object->classOf() == &type) return *held->object;
  throw Error(fmt::format("call a {}'s methods with a colon, not a dot", type.name));
}

int callMethod(lua_State* lua) {
  return guarded(lua, [&] {
    Userdata& self = selfOf(lua);
    push(lua, upvalue<Userdata::Method>(lua, 2)(self, argumentsFrom(lua, 2)));
    return 1;
  });
}

int getField(lua_State* lua) {
  lua_pushvalue(lua, 2);
  if (lua_rawget(lua, lua_upvalueindex(2)) != LUA_TNIL) return 1;
  return guarded(lua, [&] {
    Userdata& self = selfOf(lua);
    std::string name = luaL_tolstring(lua, 2, nullptr);
    if (std::optional<Json> value = self.field(name)) {
      push(lua, *value);
      return 1;
    }
    std::vector<std::string> names;
    for (const auto& method : self.classOf().methods) names.push_back(method.first);
    throw Error(
        fmt::format("a {} has no '{}'{}", self.classOf().name, name, suggestion(name, names)));
  });
}

int setField(lua_State* lua) {
  return guarded(lua, [&] {
    Userdata& self = selfOf(lua);
    std::string name = luaL_tolstring(lua, 2, nullptr);
    if (self.setField(name, argumentsFrom(lua, 3)[0])) return 0;
    throw Error(fmt::format("a {} has no '{}' that can be set", self.classOf().name, name));
  });
}

int release(lua_State* lua) {
  if (Held* held = heldAt(lua, 1)) coreOf(lua).remove(std::exchange(*held, {}).bytes);
  return 0;
}

void pushPointer(lua_State* lua, const void* pointer) {
  lua_pushlightuserdata(lua, const_cast<void*>(pointer));
}

void pushMetatable(lua_State* lua, const Userdata::Class& type) {
  if (lua_rawgetp(lua, LUA_REGISTRYINDEX, &type) != LUA_TNIL) return;
  lua_pop(lua, 1);
  push(lua, Json::Object{{"__name", type.name}, {kObjectMark, true}});
  pushPointer(lua, &type);
  lua_newtable(lua);
  for (const auto& [name, method] : type.methods) {
    pushPointer(lua, &type);
    pushPointer(lua, &method);
    lua_pushcclosure(lua, callMethod, 2);
    lua_setfield(lua, -2, name.c_str());
  }
  const std::array<luaL_Reg, 4> events = {
      {{"__index", getField}, {"__newindex", setField}, {"__gc", release}, {}}};
  luaL_setfuncs(lua, events.data(), 2);
  lua_pushvalue(lua, -1);
  lua_rawsetp(lua, LUA_REGISTRYINDEX, &type);
}

int callClosure(lua_State* lua) {
  return guarded(lua, [&] {
    const std::shared_ptr<Userdata> held = upvalue<Held>(lua, 1).object;
    if (!held) return 0;
    push(lua, static_cast<Closure&>(*held).function(argumentsFrom(lua, 1).values));
    return 1;
  });
}

void pushTable(lua_State* lua, const Json& table) {
  lua_createtable(lua, static_cast<int>(itemsOf(table).size()),
                  static_cast<int>(membersOf(table).size()));
  lua_Integer index = 0;
  for (const Json& item : itemsOf(table)) {
    push(lua, item);
    lua_rawseti(lua, -2, ++index);
  }
  for (const Json::Member& member : membersOf(table)) {
    push(lua, member.value);
    lua_setfield(lua, -2, member.key.c_str());
  }
}

void pushUserdata(lua_State* lua, const std::shared_ptr<Userdata>& object) {
  Core& core = coreOf(lua);
  const std::size_t bytes = std::exchange(core.noted, 0);
  new (lua_newuserdatauv(lua, sizeof(Held), 0)) Held{object, bytes};
  pushMetatable(lua, object->classOf());
  lua_setmetatable(lua, -2);
  core.add(bytes);
}

void push(lua_State* lua, const Json& value) {
  luaL_checkstack(lua, 8, nullptr);
  if (const auto* flag = value.as<bool>()) {
    lua_pushboolean(lua, *flag);
  } else if (const auto* integer = value.as<std::int64_t>()) {
    lua_pushinteger(lua, *integer);
  } else if (const auto* number = value.as<double>()) {
    lua_pushnumber(lua, *number);
  } else if (const auto* text = value.as<std::string>()) {
    lua_pushlstring(lua, text->data(), text->size());
  } else if (isTable(value)) {
    pushTable(lua, value);
  } else if (const auto object = value.holding<Userdata>()) {
    pushUserdata(lua, object);
    if (functionIn(value)) lua_pushcclosure(lua, callClosure, 1);
  } else {
    lua_pushnil(lua);
  }
}

// `name` is a chunk name: "@FILE" or "=NAME".
void runChunk(Core& core, std::string_view source, const std::string& name,
              const Json::Array& arguments) {
  if (luaL_loadbufferx(core.main, source.data(), source.size(), name.c_str(), "t") == LUA_OK) {
    callTop(core.main, arguments);
    return;
  }
  // The message is "FILE:LINE: cause", perhaps with FILE cut short.
  std::string message = lua_tostring(core.main, -1);
  lua_pop(core.main, 1);
  for (std::size_t end = message.find(": "); end != message.npos;
       end = message.find(": ", end + 1)) {
    std::size_t start = message.rfind(':', end - 1) + 1;
    if (std::optional<std::int64_t> line = parseInteger(message.substr(start, end - start))) {
      throw Error(placeOfLine(core, name.substr(1), static_cast<int>(*line)),
                  message.substr(end + 2));
    }
  }
  throw Error({name.substr(1)}, message);
}

}  // namespace

Interpreter::Interpreter(std::function<void()> watchdog) : core_(std::make_shared<Core>()) {
  lua_State* lua = lua_newstate(Memory::allocate, static_cast<Memory*>(core_.get()));
  core_->main = core_->current = lua;
  auto ask = [&core = *core_, owner = std::move(watchdog)] {
    // Finalizers still run when the owner's work is over.
    if (!core.main && takeInterrupt()) throw Error("interrupted");
    owner();
  };
  core_->watchdog.emplace(lua, ask, locate);
  luaL_openlibs(lua);
  for (auto watch : {watchFinalizers, watchHooks, watchLoops, watchPatterns, watchWaits})
    watch(lua);
}

Interpreter::~Interpreter() { close(); }

std::optional<Diagnostics> Interpreter::close() {
  if (!core_->main) return std::nullopt;
  core_->watchdog->reset();
  lua_close(std::exchange(core_->main, nullptr));
  return core_->watchdog->verdict();
}

void Interpreter::set(const std::string& global, const Json& value) {
  push(core_->main, value);
  lua_setglobal(core_->main, global.c_str());
}

void Interpreter::define(const std::string& global,
                         std::function<Json(const Arguments&)> function) {
  set(global, makeFunction([body = std::move(function)](const Json::Array& values) {
        return body({values});
      }));
}

void Interpreter::runFile(const std::string& path) {
  std::string source = (core_->sources[path] = readText(path)).content;
  if (source.starts_with('#')) source.insert(0, "--");
  runChunk(*core_, source, "@" + path, {});
}

void Interpreter::runLibrary(std::string_view source, const Json::Array& arguments) {
  runChunk(*core_, source, "=tone65", arguments);
}

void Interpreter::noteMemory(std::size_t bytes) {
  lua_gc(core_->current, LUA_GCSTEP, static_cast<int>(bytes / 1024));
  needRoom(bytes);
  core_->noted = bytes;
}

void Interpreter::needRoom(std::size_t bytes) { core_->needRoom(core_->current, bytes); }

}  // namespace tone65::lua
