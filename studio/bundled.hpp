#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "studio/host.hpp"

namespace tone65 {

// A kind of file of which some are bundled in roms/, and go by their bare names.
struct BundledKind {
  std::string_view what;  // for messages
  std::string_view folder;
  std::string_view extension;

  static bool namesFile(const std::string& input, const Host& host);

  std::vector<std::string> names() const;

  // Both throw Error.
  Bytes readBundled(const std::string& name) const;
  Bytes read(const std::string& input, Host& host) const;  // a file, or else a bundled one
};

constexpr BundledKind kSongFiles{"song", "songs", ".not"};
constexpr BundledKind kPieceFiles{"piece", "pieces", ".syn"};
constexpr BundledKind kInstrumentFiles{"instrument", "instruments", ".toml"};

}  // namespace tone65
