#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "support/bytes.hpp"
#include "support/catalog.hpp"
#include "support/error.hpp"

namespace tone65::fuzz {

// Each group of readers enters one of these in the Catalog. Whatever the input, `read` must return
// or throw Error, soon. It may touch files only in the current folder.
struct Target {
  std::string name;
  void (*read)(ByteView input) = nullptr;
};

// Runs the target in an empty scratch folder. False if it refused the input with an Error.
bool feed(const Target& target, ByteView input);

// Lets the work be refused, so that a target can go on to its next step.
template <class Work>
bool attempt(Work work) {
  try {
    work();
    return true;
  } catch (const Error&) {
    return false;
  }
}

inline void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

struct Halves {
  ByteView first;
  ByteView second;
};

// What comes before and after the first line end.
Halves cutAtLineEnd(ByteView input);

// The line if it is one of the choices. Any other picks one, so that no input is spent on spelling.
ByteView oneOf(const std::vector<std::string>& choices, ByteView line);

// What `make` gives for the key. Most changes to an input leave its costly part as it was.
template <auto make>
const auto& remembered(ByteView key) {
  constexpr std::size_t kMostKept = 64;
  static std::map<std::string, decltype(make(key))> things;
  const std::string text(asText(key));
  if (things.contains(text)) return things.at(text);
  if (things.size() == kMostKept) things.clear();
  return things.emplace(text, make(key)).first->second;
}

// For a reader that takes a path. Returns `name`.
std::string scratchFile(const std::string& name, ByteView bytes);

// The text with all that could lead a path out of the current folder blotted out.
std::string confined(ByteView text);

}  // namespace tone65::fuzz
