#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/json.hpp"

// Lua's values as Json, so that only the interpreter deals with Lua's stack. Nil is null, a table
// is an array or an object, and functions and userdata are opaque.
namespace tone65::lua {

// Those that are left out read as nil.
struct Arguments {
  Json::Array values;

  const Json& operator[](std::size_t index) const;
  // That argument, once it has passed checkOptions.
  const Json& options(std::size_t index, std::initializer_list<std::string_view> keys) const;
};

// A C++ thing with methods and fields in Lua.
class Userdata : public Json::Opaque, public std::enable_shared_from_this<Userdata> {
 public:
  using Method = std::function<Json(Userdata&, const Arguments&)>;
  struct Class {
    std::string name;
    std::map<std::string, Method> methods;

    template <class Self>
    void add(const std::string& methodName, Json (*method)(Self&, const Arguments&)) {
      methods[methodName] = [method](Userdata& self, const Arguments& arguments) {
        return method(static_cast<Self&>(self), arguments);
      };
    }
  };

  Userdata() = default;
  Userdata(const Userdata&) = delete;
  Userdata& operator=(const Userdata&) = delete;

  // The same Class, at the same address, for all objects of one type.
  virtual const Class& classOf() const = 0;
  virtual std::optional<Json> field(std::string_view /*name*/) { return std::nullopt; }
  virtual bool setField(std::string_view /*name*/, const Json& /*value*/) { return false; }
};

using Function = std::function<Json(const Json::Array&)>;

// Owns a function for as long as Lua or C++ can reach it.
struct Closure : Userdata {
  explicit Closure(Function body) : function(std::move(body)) {}
  const Class& classOf() const override;

  Function function;
};

Json makeFunction(Function function);
// Null unless the value is a function.
const Function* functionIn(const Json& value);

// A table may have both items, at 1, 2, 3..., and named members. An empty one is a list and a
// record alike. Any other value has no items and no members.
Json makeTable(Json::Array items, Json::Object members);
std::span<const Json> itemsOf(const Json& value);
std::span<const Json::Member> membersOf(const Json& value);
bool isTable(const Json& value);
bool isList(const Json& value);
bool isRecord(const Json& value);

// Each throws Error, naming `what`, if the value is of another kind or out of range.
bool toFlag(const Json& value, std::string_view what);  // also from 0 or 1
std::int64_t toInteger(const Json& value, std::string_view what, std::int64_t lowest,
                       std::int64_t highest);
double toNumber(const Json& value, std::string_view what, double lowest, double highest);
const std::string& toText(const Json& value, std::string_view what);
// From nil, a string or a list.
std::vector<std::string> toTexts(const Json& value, std::string_view what);
const Function& toFunction(const Json& value, std::string_view what);
[[noreturn]] void refuse(const Json& value, std::string_view what, std::string_view wanted);

// Throws Error unless they are nil or a record with no other keys than these.
void checkOptions(const Json& options, std::initializer_list<std::string_view> keys);

// "; did you mean 'NAME'?", or nothing.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace tone65::lua
