#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tone65 {

// The subcommands, machines and boards each enter themselves, so adding one is adding a file that
// ends with:   const Catalog<BoardType> kEntry({.name = "k1008", ...});
template <class Entry>
class Catalog {
 public:
  explicit Catalog(Entry entry) {
#ifdef TONE65_IN_STATIC_LIBRARY
    static_assert(sizeof entry == 0,
                  "A linker would drop this catalog entry, because its file is part of a static "
                  "library. Name the file to match tone65_catalog in the folder's CMakeLists.txt, "
                  "such as NAME_command.cpp, NAME_machine.cpp or NAME_board.cpp.");
#endif
    auto place = std::find_if(all().begin(), all().end(),
                              [&](const Entry& other) { return entry.name < other.name; });
    entries().insert(place, std::move(entry));
  }

  // Sorted by name.
  static const std::vector<Entry>& all() { return entries(); }

  static const Entry* find(std::string_view name) {
    for (const Entry& entry : all()) {
      if (entry.name == name) return &entry;
    }
    return nullptr;
  }

  static std::vector<std::string> names() {
    std::vector<std::string> names;
    for (const Entry& entry : all()) names.emplace_back(entry.name);
    return names;
  }

 private:
  static std::vector<Entry>& entries() {
    static std::vector<Entry> entries;
    return entries;
  }
};

}  // namespace tone65
