#include "app/lua/interpreter.hpp"

#include <fmt/core.h>
#include <lua.hpp>

#include <array>
#include <cstdlib>
#include <utility>

#include "support/error.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

// This is Lua's C++ build: its errors are exceptions, so they run destructors on their way.
namespace tone65::lua {

struct Interpreter::Core : std::enable_shared_from_this<Core> {
  lua_State* main = nullptr;     // null once it is closing
  lua_State* current = nullptr;  // the coroutine that last called C++
  std::function<void()> watchdog;
  std::size_t memory = 0;
  std::map<std::string, Text> sources;
  Diagnostics failure;         // the last error, with its place
  Diagnostics passingThrough;  // one that C++ has handed on, as from a callback
};

namespace {

using Core = Interpreter::Core;
using Held = std::shared_ptr<Userdata>;

constexpr std::size_t kMostLuaMemory = std::size_t{1} << 30;
constexpr int kWatchInterval = 10'000;
constexpr int kDeepestTable = 3;
constexpr int kDeepestFrame = 12;
constexpr const char* kObjectMark = "tone65";

Core& coreOf(lua_State* lua) { return **static_cast<Core**>(lua_getextraspace(lua)); }

void* allocate(void* owner, void* block, std::size_t oldSize, std::size_t newSize) {
  Core& core = *static_cast<Core*>(owner);
  std::size_t total = core.memory - (block ? oldSize : 0) + newSize;
  if (total > kMostLuaMemory) return nullptr;
  core.memory = total;
  if (newSize > 0) return std::realloc(block, newSize);
  std::free(block);
  return nullptr;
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

void watch(lua_State* lua, lua_Debug* /*where*/) {
  guarded(lua, [&] {
    // Should the watchdog throw, it is asked again at once, so that pcall cannot outlast it.
    lua_sethook(lua, watch, LUA_MASKCOUNT, 1);
    coreOf(lua).watchdog();
    lua_sethook(lua, watch, LUA_MASKCOUNT, kWatchInterval);
    return 0;
  });
}

Place placeOfLine(const Core& core, const std::string& file, int line) {
  Place place{file, line};
  if (auto source = core.sources.find(file); source != core.sources.end()) {
    std::vector<std::string_view> lines = split(source->second.content, '\n');
    if (line >= 1 && std::cmp_less_equal(line, lines.size())) {
      place.sourceLine = lines[line - 1];
      place.column = static_cast<int>(place.sourceLine.find_first_not_of(" \t") + 1);
    }
  }
  return place;
}

// Lua's message handler: it sees the stack before that is unwound.
int noteFailure(lua_State* lua) {
  Core& core = coreOf(lua);
  std::string message = luaL_tolstring(lua, 1, nullptr);
  Diagnostics frames;
  lua_Debug frame;
  for (int level = 1; level <= kDeepestFrame && lua_getstack(lua, level, &frame); ++level) {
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
  frames.front().place = placeOfLine(core, frames.front().place.file, frames.front().place.line);

  core.failure = std::exchange(core.passingThrough, {});
  if (core.failure.empty() || describe(core.failure) != message) {
    core.failure.clear();
    frames.front().severity = Severity::error;
    frames.front().message = message;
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
  int status = lua_pcall(lua, static_cast<int>(arguments.size()), 1, base);
  Json result = status == LUA_OK ? take(lua, -1, kDeepestTable) : Json();
  lua_settop(lua, base - 1);
  if (status == LUA_OK) return result;
  if (status == LUA_ERRRUN) throw Error(core.failure);
  throw Error(status == LUA_ERRMEM ? "Lua needs more than its 1 GB of memory"
                                   : "Lua's calls are nested too deeply");
}

Function takeFunction(lua_State* lua, int index) {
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
  return *held ? held : nullptr;
}

Json take(lua_State* lua, int index, int depth) {
  switch (lua_type(lua, index)) {
    case LUA_TNIL: return {};
    case LUA_TBOOLEAN: return lua_toboolean(lua, index) != 0;
    case LUA_TNUMBER:
      return lua_isinteger(lua, index) ? Json(lua_tointeger(lua, index))
                                       : Json(lua_tonumber(lua, index));
    case LUA_TSTRING: return std::string(lua_tostring(lua, index), lua_rawlen(lua, index));
    case LUA_TTABLE: return takeTable(lua, lua_absindex(lua, index), depth);
    case LUA_TFUNCTION: return makeFunction(takeFunction(lua, index));
    default: return heldAt(lua, index) ? Json(*heldAt(lua, index)) : Json(Json::Array());
  }
}

Arguments argumentsFrom(lua_State* lua, int first) {
  Arguments arguments;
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
  if (held && &(*held)->classOf() == &type) return **held;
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
    if (self.setField(name, take(lua, 3))) return 0;
    throw Error(fmt::format("a {} has no '{}' that can be set", self.classOf().name, name));
  });
}

int release(lua_State* lua) {
  if (Held* held = heldAt(lua, 1)) held->reset();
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
    Held held = upvalue<Held>(lua, 1);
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

void pushUserdata(lua_State* lua, const Held& object) {
  new (lua_newuserdatauv(lua, sizeof(Held), 0)) Held(object);
  pushMetatable(lua, object->classOf());
  lua_setmetatable(lua, -2);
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
  } else if (const Held object = value.holding<Userdata>()) {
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
  core_->watchdog = std::move(watchdog);
  lua_State* lua = core_->main = core_->current = lua_newstate(allocate, core_.get());
  *static_cast<Core**>(lua_getextraspace(lua)) = core_.get();
  luaL_openlibs(lua);
  lua_sethook(lua, watch, LUA_MASKCOUNT, kWatchInterval);
}

Interpreter::~Interpreter() { lua_close(std::exchange(core_->main, nullptr)); }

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
}

}  // namespace tone65::lua
