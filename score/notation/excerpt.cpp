#include <algorithm>
#include <set>

#include "score/notation/playing_order.hpp"
#include "score/notation/sheet.hpp"

namespace tone65::notation {
namespace {

// A printed dynamic and one that is not printed replace each other.
std::optional<std::pair<Mark::Kind, int>> subjectOf(const Mark& mark) {
  if (mark.kind == Mark::Kind::words || (mark.kind == Mark::Kind::dynamic && mark.value > kFff))
    return {};
  return std::pair(mark.kind == Mark::Kind::velocity ? Mark::Kind::dynamic : mark.kind, mark.staff);
}

int dropJumpsOut(Sheet& part, bool opensMovement) {
  int dropped = 0;
  bool segno = false;
  for (Measure& measure : part.measures) {
    opensMovement |= measure.opensMovement;
    segno |= measure.segno;
    if (!measure.jumpsBack() || opensMovement || (measure.jump == Jump::dalSegno && segno))
      continue;
    measure.jump = Jump::none;
    ++dropped;
  }
  return dropped;
}

// Only endings whose group has lost a measure to the cut can have become unreachable.
int dropOpeningEndings(Sheet& part) {
  const std::vector<std::size_t> order = boundedPlayingOrder(part);
  const std::set<std::size_t> played(order.begin(), order.end());
  int dropped = 0;
  for (std::size_t at = 0; at < part.measures.size() && part.measures[at].ending != 0; ++at) {
    if (played.contains(at)) continue;
    if (part.closesEnding(at)) ++dropped;
    part.measures[at].ending = 0;
    if (part.measures[at].bar == BarLine::repeat) part.measures[at].bar = BarLine::twin;
  }
  return dropped;
}

}  // namespace

InForce InForce::atOpening(std::size_t staves) {
  constexpr int kUsualTempo = 500'000;
  Measure usual{.marks = {{Mark::Kind::tempo, 0, 0, kUsualTempo}}};
  for (int staff = 0; staff < static_cast<int>(staves); ++staff) {
    usual.marks.insert(usual.marks.end(), {{Mark::Kind::clef, staff, 0, kTreble},
                                           {Mark::Kind::key, staff, 0, 0},
                                           {Mark::Kind::dynamic, staff, 0, kMf},
                                           {Mark::Kind::octave, staff, 0, 0}});
  }
  InForce inForce;
  inForce.pass(usual);
  return inForce;
}

void InForce::pass(const Measure& measure) {
  if (measure.meter) meter_ = measure.meter;
  for (const Mark& mark : measure.marks) {
    if (const auto subject = subjectOf(mark)) marks_[*subject] = mark;
  }
}

void InForce::restateIn(Measure& measure) const {
  if (!measure.meter) measure.meter = meter_;
  auto wanting = marks_;
  for (const Mark& mark : measure.marks) {
    if (const auto subject = subjectOf(mark); subject && mark.at == 0) wanting.erase(*subject);
  }
  for (auto& [subject, mark] : wanting) {
    mark.at = 0;
    measure.marks.insert(measure.marks.begin(), mark);
  }
}

Sheet slice(const Sheet& sheet, std::size_t first, std::size_t end) {
  Sheet part{sheet.title, sheet.composer, sheet.staves};
  InForce inForce;
  for (std::size_t index = 0; index < first; ++index) inForce.pass(sheet.measures[index]);
  for (std::size_t index = first; index < end; ++index) {
    part.measures.push_back(sheet.measures[index]);
    part.measures.back().number = sheet.numberOf(index);
  }
  inForce.restateIn(part.measures.front());
  for (Line& line : part.measures.back().lines) {
    if (line.chords.empty()) continue;
    for (Head& head : line.chords.back().heads) head.tied = false;
  }
  forEachHead(part.measures.front(), [](int, Tick, Head& head) { head.carried = {}; });
  pairSlurs(part);
  return part;
}

Sheet excerpt(const Sheet& sheet, std::size_t first, std::size_t end) {
  Sheet part = slice(sheet, first, end);
  Losses losses;
  losses.add("jumps to an earlier measure", dropJumpsOut(part, first == 0));
  losses.add("endings cut off from their repeat", first == 0 ? 0 : dropOpeningEndings(part));
  losses.report("", "left out of the excerpt: ", part.warnings);
  return part;
}

}  // namespace tone65::notation
