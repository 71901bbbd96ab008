#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "score/notation/sheet.hpp"

namespace tone65::notation {

// A part for each voice of a sheet, with its name and MIDI channel.
class Seating {
 public:
  explicit Seating(const Sheet& sheet);

  const std::vector<ScorePart>& parts() const { return parts_; }
  int partOf(const Line& line, const Head& head) const { return indexes_.at(seatOf(line, head)); }

  // The instrument that the staff belongs to, from 1. It is the number of its parts.
  int instrumentOf(int staff) const { return instruments_[staff]; }

 private:
  using Seat = std::tuple<int, bool, int>;  // staff, whether drums, and voice

  static Seat seatOf(const Line& line, const Head& head) {
    return {line.staff, head.drum >= 0, line.voice};
  }

  void nameParts(const Sheet& sheet);
  void shareChannels();

  std::vector<int> instruments_;
  std::map<Seat, int> indexes_;
  std::vector<ScorePart> parts_;
};

}  // namespace tone65::notation
