#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

// Lua's values as C++ sees them, so that only the interpreter deals with Lua's stack.
namespace tone65::script {

class Object;
struct Value;
using Values = std::vector<Value>;
using Function = std::function<Value(const Values&)>;

// Each conversion throws Error, naming `what`, if the value is of another kind or out of range.
struct Value {
  struct Field;
  struct Table {
    Values items;  // 1, 2, 3...
    std::vector<Field> fields;
  };

  Value();
  Value(bool flag);
  template <std::integral Integer>
  Value(Integer number) : Value(static_cast<std::int64_t>(number)) {}
  Value(std::int64_t number);
  Value(double number);
  Value(const char* text);
  Value(std::string text);
  Value(Table table);
  Value(Function function);
  Value(std::shared_ptr<Object> object);
  Value(const Value&);
  Value(Value&&) noexcept;
  Value& operator=(const Value&);
  Value& operator=(Value&&) noexcept;
  ~Value();

  template <class Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&content);
  }
  template <class Kind>
  std::shared_ptr<Kind> object() const {
    const auto* any = as<std::shared_ptr<Object>>();
    return any ? std::dynamic_pointer_cast<Kind>(*any) : nullptr;
  }
  bool isNil() const { return content.index() == 0; }

  bool flag(std::string_view what) const;  // also from 0 or 1
  std::int64_t integer(std::string_view what, std::int64_t lowest, std::int64_t highest) const;
  double number(std::string_view what, double lowest, double highest) const;
  const std::string& text(std::string_view what) const;
  std::vector<std::string> texts(std::string_view what) const;  // from nil, a string or a list
  const Function& function(std::string_view what) const;
  [[noreturn]] void refuse(std::string_view what, std::string_view wanted) const;

  // Checks that this is nil or a table with no other keys than these.
  const Value& options(std::initializer_list<std::string_view> keys) const;
  // Nil if there is no such field.
  const Value& operator[](std::string_view key) const;

  std::variant<std::monostate, bool, std::int64_t, double, std::string, Table, Function,
               std::shared_ptr<Object>>
      content;
};

struct Value::Field {
  std::string key;
  Value value;
};

// Those that are left out read as nil.
struct Arguments {
  Values values;

  const Value& operator[](std::size_t index) const;
};

// A C++ thing with methods and fields in Lua.
class Object : public std::enable_shared_from_this<Object> {
 public:
  using Method = std::function<Value(Object&, const Arguments&)>;
  struct Class {
    std::string name;
    std::map<std::string, Method> methods;

    template <class Self>
    void add(const std::string& methodName, Value (*method)(Self&, const Arguments&)) {
      methods[methodName] = [method](Object& self, const Arguments& arguments) {
        return method(static_cast<Self&>(self), arguments);
      };
    }
  };

  Object() = default;
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;
  virtual ~Object() = default;

  // The same Class, at the same address, for all objects of one type.
  virtual const Class& classOf() const = 0;
  virtual std::optional<Value> field(std::string_view /*name*/) { return std::nullopt; }
  virtual bool setField(std::string_view /*name*/, const Value& /*value*/) { return false; }
};

// "; did you mean 'NAME'?", or nothing.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace tone65::script
