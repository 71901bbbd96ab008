#pragma once

#include <cstddef>
#include <string_view>

// The limit that the reader sets and the writer heeds.
namespace tone65::notation::xml {

constexpr std::size_t kMostNodes = 4'000'000;

// Elements and attributes, found without parsing. An '=' in a text counts too.
inline std::size_t countNodes(std::string_view text) {
  std::size_t count = 0;
  char before = 0;
  for (const char c : text) {
    count += c == '=' || (before == '<' && c != '/');
    before = c;
  }
  return count;
}

}  // namespace tone65::notation::xml
