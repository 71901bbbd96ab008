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
namespace tone65::script {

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
using Held = std::shared_ptr<Object>;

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

void push(lua_State* lua, const Value& value);
Value take(lua_State* lua, int index, int depth = 0);

// Calls the function on top of the stack.
Value callTop(lua_State* lua, const Values& arguments) {
  Core& core = coreOf(lua);
  int base = lua_gettop(lua);
  lua_pushcfunction(lua, noteFailure);
  lua_insert(lua, base);
  for (const Value& argument : arguments) push(lua, argument);
  int status = lua_pcall(lua, static_cast<int>(arguments.size()), 1, base);
  Value result = status == LUA_OK ? take(lua, -1, kDeepestTable) : Value();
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
  return [core, reference](const Values& arguments) -> Value {
    if (!core->main) return {};
    lua_rawgeti(core->current, LUA_REGISTRYINDEX, *reference);
    return callTop(core->current, arguments);
  };
}

Value::Table takeTable(lua_State* lua, int index, int depth) {
  Value::Table table;
  if (depth >= kDeepestTable) return table;
  luaL_checkstack(lua, 4, nullptr);
  lua_Integer length = 0;
  for (; lua_rawgeti(lua, index, length + 1) != LUA_TNIL; ++length, lua_pop(lua, 1)) {
    table.items.push_back(take(lua, -1, depth + 1));
  }
  for (; lua_next(lua, index); lua_pop(lua, 1)) {
    if (lua_type(lua, -2) == LUA_TSTRING) {
      table.fields.push_back({lua_tostring(lua, -2), take(lua, -1, depth + 1)});
    } else if (lua_Integer key = lua_tointeger(lua, -2); key < 1 || key > length) {
      throw Error("a list must run from index 1, without gaps");
    }
  }
  return table;
}

Held* heldAt(lua_State* lua, int index) {
  if (!lua_isuserdata(lua, index) || luaL_getmetafield(lua, index, kObjectMark) == LUA_TNIL) {
    return nullptr;
  }
  lua_pop(lua, 1);
  auto* held = static_cast<Held*>(lua_touserdata(lua, index));
  return *held ? held : nullptr;
}

Value take(lua_State* lua, int index, int depth) {
  switch (lua_type(lua, index)) {
    case LUA_TNIL: return {};
    case LUA_TBOOLEAN: return lua_toboolean(lua, index) != 0;
    case LUA_TNUMBER:
      return lua_isinteger(lua, index) ? Value(lua_tointeger(lua, index))
                                       : Value(lua_tonumber(lua, index));
    case LUA_TSTRING: return std::string(lua_tostring(lua, index), lua_rawlen(lua, index));
    case LUA_TTABLE: return takeTable(lua, lua_absindex(lua, index), depth);
    case LUA_TFUNCTION: return takeFunction(lua, index);
    default: return heldAt(lua, index) ? Value(*heldAt(lua, index)) : Value(Value::Table());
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
Object& selfOf(lua_State* lua) {
  const auto& type = upvalue<Object::Class>(lua, 1);
  Held* held = heldAt(lua, 1);
  if (held && &(*held)->classOf() == &type) return **held;
  throw Error(fmt::format("call a {}'s methods with a colon, not a dot", type.name));
}

int callMethod(lua_State* lua) {
  return guarded(lua, [&] {
    Object& self = selfOf(lua);
    push(lua, upvalue<Object::Method>(lua, 2)(self, argumentsFrom(lua, 2)));
    return 1;
  });
}

int getField(lua_State* lua) {
  lua_pushvalue(lua, 2);
  if (lua_rawget(lua, lua_upvalueindex(2)) != LUA_TNIL) return 1;
  return guarded(lua, [&] {
    Object& self = selfOf(lua);
    std::string name = luaL_tolstring(lua, 2, nullptr);
    if (std::optional<Value> value = self.field(name)) {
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
    Object& self = selfOf(lua);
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

void pushMetatable(lua_State* lua, const Object::Class& type) {
  if (lua_rawgetp(lua, LUA_REGISTRYINDEX, &type) != LUA_TNIL) return;
  lua_pop(lua, 1);
  push(lua, Value::Table{.fields = {{"__name", type.name}, {kObjectMark, true}}});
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

// Owns a C++ function for as long as Lua can reach it.
struct Closure : Object {
  explicit Closure(Function body) : function(std::move(body)) {}
  const Class& classOf() const override {
    static const Class kClass{"function"};
    return kClass;
  }

  Function function;
};

int callClosure(lua_State* lua) {
  return guarded(lua, [&] {
    Held held = upvalue<Held>(lua, 1);
    if (!held) return 0;
    push(lua, static_cast<Closure&>(*held).function(argumentsFrom(lua, 1).values));
    return 1;
  });
}

struct Pusher {
  void operator()(std::monostate) const { lua_pushnil(lua); }
  void operator()(bool flag) const { lua_pushboolean(lua, flag); }
  void operator()(std::int64_t number) const { lua_pushinteger(lua, number); }
  void operator()(double number) const { lua_pushnumber(lua, number); }
  void operator()(const std::string& text) const { lua_pushlstring(lua, text.data(), text.size()); }
  void operator()(const Value::Table& table) const {
    lua_createtable(lua, static_cast<int>(table.items.size()),
                    static_cast<int>(table.fields.size()));
    lua_Integer index = 0;
    for (const Value& item : table.items) {
      push(lua, item);
      lua_rawseti(lua, -2, ++index);
    }
    for (const Value::Field& field : table.fields) {
      push(lua, field.value);
      lua_setfield(lua, -2, field.key.c_str());
    }
  }
  void operator()(const Function& function) const {
    (*this)(Held(std::make_shared<Closure>(function)));
    lua_pushcclosure(lua, callClosure, 1);
  }
  void operator()(const Held& object) const {
    new (lua_newuserdatauv(lua, sizeof(Held), 0)) Held(object);
    pushMetatable(lua, object->classOf());
    lua_setmetatable(lua, -2);
  }

  lua_State* lua;
};

void push(lua_State* lua, const Value& value) {
  luaL_checkstack(lua, 8, nullptr);
  std::visit(Pusher{lua}, value.content);
}

// `name` is a chunk name: "@FILE" or "=NAME".
void runChunk(Core& core, std::string_view source, const std::string& name,
              const Values& arguments) {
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

void Interpreter::set(const std::string& global, const Value& value) {
  push(core_->main, value);
  lua_setglobal(core_->main, global.c_str());
}

void Interpreter::define(const std::string& global,
                         std::function<Value(const Arguments&)> function) {
  set(global,
      Function([body = std::move(function)](const Values& values) { return body({values}); }));
}

void Interpreter::runFile(const std::string& path) {
  std::string source = (core_->sources[path] = readText(path)).content;
  if (source.starts_with('#')) source.insert(0, "--");
  runChunk(*core_, source, "@" + path, {});
}

void Interpreter::runLibrary(std::string_view source, const Values& arguments) {
  runChunk(*core_, source, "=tone65", arguments);
}

void Interpreter::noteMemory(std::size_t bytes) {
  lua_gc(core_->current, LUA_GCSTEP, static_cast<int>(bytes / 1024));
}

}  // namespace tone65::script
