#pragma once

#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <string>

#include "score/notation/sheet.hpp"
#include "support/bytes.hpp"

namespace tone65::notation::xml {

// XML's decimals have no exponent.
inline std::string decimal(double value) {
  std::string text = fmt::format("{:.4f}", value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

// Builds elements; children must be added in the schema's order.
class Element {
 public:
  explicit Element(pugi::xml_node node) : node_(node) {}

  Element add(const char* name) { return Element(node_.append_child(name)); }

  Element add(const char* name, std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](Byte letter) { return letter < ' '; }, ' ');
    Element child = add(name);
    child.node_.text() = text.c_str();
    return child;
  }

  Element add(const char* name, Tick number) { return add(name, std::to_string(number)); }

  // The child of that name, added if there is none yet.
  Element the(const char* name) {
    return node_.child(name) ? Element(node_.child(name)) : add(name);
  }

  Element set(const char* name, const std::string& value) {
    node_.append_attribute(name) = value.c_str();
    return *this;
  }

  Element set(const char* name, int number) { return set(name, std::to_string(number)); }

 private:
  pugi::xml_node node_;
};

}  // namespace tone65::notation::xml
