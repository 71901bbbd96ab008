#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "support/bytes.hpp"
#include "support/text.hpp"

namespace tone65 {

// Settings for NCC that differ from its defaults, as the bytes that it keeps them in
// (roms/programs/ncc/settings.inc). Each is checked alone here; NCC checks that they agree.
class CanonSettings {
 public:
  // From a settings file (docs/music/ncc.md). `chordSuffixes` names NCC's types of chord, in its
  // order.
  static CanonSettings read(const Text& text, const std::vector<std::string>& chordSuffixes);

  // In NCC's order.
  static const std::vector<std::string>& forms();

  // A setting of one value, by its key in the file. Throws Error, with no place.
  void set(std::string_view key, std::string_view value);

  // By the symbol that they are stored at.
  std::map<std::string, Bytes> values;
};

}  // namespace tone65
