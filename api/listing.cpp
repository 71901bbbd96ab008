#include "api/boundary.hpp"
#include "api/tone65.h"
#include "machines/catalog.hpp"
#include "roms/roms.hpp"
#include "studio/bundled.hpp"
#include "studio/players/player.hpp"

namespace tone65::api {
namespace {

std::vector<std::string> namesOf(const std::string& what) {
  if (what == "players") return playerNames();
  if (what == "machines") return Catalog<MachineType>::names();
  if (what == "boards") return Catalog<BoardType>::names();
  if (what == "programs") return roms::programNames("programs");
  for (const BundledKind& kind : {kSongFiles, kPieceFiles, kInstrumentFiles}) {
    if (what == kind.folder) return kind.names();
  }
  throw UsageError("there is no list of '" + what + "'");
}

}  // namespace
}  // namespace tone65::api

const char* t65_version() { return TONE65_VERSION; }

const char* t65_list(const char* what) {
  return tone65::api::guarded<const char*>(nullptr, [&] {
    thread_local std::string lines;
    const std::vector<std::string> names =
        tone65::api::namesOf(tone65::api::required(what, "what"));
    lines.clear();
    for (const std::string& name : names) lines += name + "\n";
    return lines.c_str();
  });
}
