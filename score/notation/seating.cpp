#include "score/notation/seating.hpp"

#include <fmt/core.h>

namespace tone65::notation {

Seating::Seating(const Sheet& sheet) {
  for (int staff = 0; staff < std::ssize(sheet.staves); ++staff)
    instruments_.push_back(staff > 0 && sheet.staves[staff].joined ? instruments_.back() : staff);
  for (const Measure& measure : sheet.measures) {
    for (const Line& line : measure.lines) {
      if (sheet.staves[line.staff].copy) continue;
      for (const Chord& chord : line.chords) {
        for (const Head& head : chord.heads) indexes_[seatOf(line, head)];
      }
    }
  }
  nameParts(sheet);
  shareChannels();
}

std::optional<int> Seating::firstPartOf(int instrument) const {
  const auto leader = leaders_.find(instrument);
  return leader == leaders_.end() ? std::nullopt : std::optional(leader->second);
}

void Seating::nameParts(const Sheet& sheet) {
  for (auto& [seat, index] : indexes_) {
    const auto [staff, drums, voice] = seat;
    const int instrument = instruments_[staff];
    index = static_cast<int>(parts_.size());
    const auto [leader, leads] = leaders_.try_emplace(instrument, index);
    std::string name = sheet.staves[staff].name;
    if (name.empty()) name = fmt::format("Staff {}", (leads ? instrument : staff) + 1);
    if (!leads && voice > 0) name += fmt::format(", voice {}", voice + 1);
    parts_.push_back({.name = name, .drums = drums, .voiceOf = leads ? -1 : leader->second});
  }
}

// Voices share their staff's channel, and staves their instrument's, before a second port is used.
void Seating::shareChannels() {
  constexpr int kPitchedChannels = 15;
  constexpr int kDrumChannel = 9;
  enum Owner { kVoice, kStaff, kInstrument };
  for (const Owner owner : {kVoice, kStaff, kInstrument}) {
    std::map<int, int> places;
    for (const auto& [seat, index] : indexes_) {
      ScorePart& part = parts_[index];
      part.channel = kDrumChannel;
      if (part.drums) continue;
      const int staff = std::get<0>(seat);
      const int id = owner == kVoice ? index : owner == kStaff ? staff : instruments_[staff];
      const int place = places.try_emplace(id, static_cast<int>(places.size())).first->second;
      part.port = place / kPitchedChannels;
      part.channel = place % kPitchedChannels;
      if (part.channel >= kDrumChannel) ++part.channel;
    }
    if (std::ssize(places) <= kPitchedChannels) return;
  }
}

}  // namespace tone65::notation
