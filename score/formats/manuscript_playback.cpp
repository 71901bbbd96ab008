#include "score/formats/manuscript_playback.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <span>

#include "score/formats/manuscript_fit.hpp"
#include "score/formats/manuscript_layout.hpp"
#include "score/notation/playing_order.hpp"

namespace tone65::notation {
namespace {

// The first measure of each movement, and the end of the last.
std::vector<std::size_t> movementBounds(const Sheet& sheet) {
  std::vector<std::size_t> bounds{0};
  for (std::size_t at = 1; at <= sheet.measures.size(); ++at) {
    if (at == sheet.measures.size() || sheet.measures[at].opensMovement) bounds.push_back(at);
  }
  return bounds;
}

// MANUSCRIPT knows one beginning, so a later movement needs a sign for whatever goes back to its
// own.
void signOpening(std::span<Measure> movement) {
  const auto repeat = std::find_if(movement.begin(), movement.end(), [](const Measure& measure) {
    return measure.startsRepeat || measure.bar == BarLine::repeat;
  });
  if (repeat != movement.end()) movement.front().startsRepeat |= !repeat->startsRepeat;
  bool segno = false;
  for (Measure& measure : movement) {
    segno |= measure.segno;
    if (!measure.jumpsBack() || segno) continue;
    measure.jump = Jump::dalSegno;
    movement.front().segno = true;
  }
}

// The measures of each movement, as they are played.
std::vector<std::vector<std::size_t>> ordersOf(const Sheet& sheet,
                                               const std::vector<std::size_t>& bounds) {
  std::vector<std::vector<std::size_t>> orders(bounds.size() - 1);
  for (const std::size_t at : boundedPlayingOrder(sheet))
    orders[std::upper_bound(bounds.begin(), bounds.end(), at) - bounds.begin() - 1].push_back(at);
  return orders;
}

template <class Test>
int eraseHeads(Measure& measure, Test test) {
  std::size_t erased = 0;
  for (Line& line : measure.lines) {
    for (Chord& chord : line.chords) erased += std::erase_if(chord.heads, test);
  }
  return static_cast<int>(erased);
}

bool variesByPass(Measure& measure) {
  bool varies = false;
  forEachHead(measure, [&](int, Tick, const Head& head) { varies |= head.passes != 0; });
  return varies;
}

Measure asPlayed(const Measure& measure, int pass) {
  Measure plain{.length = measure.length,
                .meter = measure.meter,
                .bar = measure.bar == BarLine::single ? BarLine::single : BarLine::twin,
                .lines = measure.lines,
                .marks = measure.marks};
  eraseHeads(plain, [&](const Head& head) { return !head.playsOn(pass); });
  forEachHead(plain, [](int, Tick, Head& head) { head.passes = 0; });
  return plain;
}

// Whether a movement goes its way and no other, with music before and after it if there is any.
bool playsAlone(const Sheet& compact, std::size_t first, std::size_t end,
                std::vector<std::size_t> wanted) {
  const std::size_t from = first > 0 ? first - 1 : 0;
  Sheet alone{.measures = {compact.measures.begin() + static_cast<std::ptrdiff_t>(from),
                           compact.measures.begin() + static_cast<std::ptrdiff_t>(end)}};
  if (first > 0) {
    alone.measures.front() = {};
    wanted.insert(wanted.begin(), from);
  }
  if (end < compact.measures.size()) {
    alone.measures.push_back({.coda = true});
    wanted.push_back(end);
  }
  for (std::size_t& at : wanted) at -= from;
  return boundedPlayingOrder(alone) == wanted &&
         std::none_of(alone.measures.begin(), alone.measures.end(), variesByPass);
}

std::size_t roughRecordsOf(const Measure& measure) {
  std::size_t records = 1 + measure.marks.size() / 8;  // Many marks only restate.
  for (const Mark& mark : measure.marks) records += mark.text.size() / 2;
  for (const Line& line : measure.lines) {
    for (const Chord& chord : line.chords)
      records += std::max<std::size_t>(chord.heads.size(), 1) + chord.lyric.size() / 2;
  }
  return records;
}

}  // namespace

void keepWhatSounds(Sheet& sheet, Losses& losses) {
  std::vector<int> kept;
  for (int staff = 0; staff < std::ssize(sheet.staves); ++staff) {
    const bool copy = std::exchange(sheet.staves[staff].copy, false) && !kept.empty();
    if (!copy) kept.push_back(staff);
    if (copy && !sheet.staves[staff].strings.empty()) kept.back() = staff;
    if (copy) losses.add("staves that double a tablature left out");
  }
  if (kept.size() < sheet.staves.size()) keepStaves(sheet, kept);
  for (Measure& measure : sheet.measures) {
    losses.add("silent notes left out",
               eraseHeads(measure, [](const Head& head) { return head.velocity == 0; }));
    for (Mark& mark : measure.marks) {
      if (mark.kind != Mark::Kind::velocity) continue;
      mark.kind = Mark::Kind::dynamic;
      mark.value =
          std::max(mark.value - velocityOf(kPpp) / 2, 0) / (velocityOf(kPp) - velocityOf(kPpp));
      losses.add("velocities made dynamics");
    }
  }
}

void useManuscriptSigns(Sheet& sheet) {
  closeEndings(sheet);
  const std::vector<std::size_t> bounds = movementBounds(sheet);
  for (std::size_t movement = 1; movement + 1 < bounds.size(); ++movement) {
    const std::size_t first = bounds[movement];
    signOpening(std::span(sheet.measures).subspan(first, bounds[movement + 1] - first));
    BarLine& bar = sheet.measures[first - 1].bar;
    if (bar == BarLine::single) bar = BarLine::final;
  }
  for (Measure& measure : sheet.measures) {
    measure.opensMovement = measure.repeatsAfterJump = false;
    measure.times = 2;
    measure.until = Jump::none;
    measure.target = measure.segnoName = measure.codaName = "";
  }
}

std::optional<Sheet> writtenOutForManuscript(const Sheet& sheet) {
  const std::vector<std::size_t> bounds = movementBounds(sheet);
  Sheet compact = sheet;
  useManuscriptSigns(compact);
  const auto wanted = ordersOf(sheet, bounds);
  if (boundedPlayingOrder(compact) == boundedPlayingOrder(sheet) &&
      std::none_of(compact.measures.begin(), compact.measures.end(), variesByPass))
    return {};

  std::map<std::size_t, InForce> landings;
  for (const auto& [to, sources] : leapsIn(sheet)) landings[to];
  InForce inForce = InForce::atOpening(sheet.staves.size());
  for (std::size_t at = 0; at < sheet.measures.size(); ++at) {
    if (landings.contains(at)) landings[at] = inForce;
    inForce.pass(sheet.measures[at]);
  }

  Sheet out{sheet.title, sheet.composer, sheet.staves};
  std::vector<int> visits(sheet.measures.size());
  std::size_t records = 0;
  std::size_t next = 0;
  for (std::size_t movement = 0; movement < wanted.size(); ++movement) {
    const std::size_t first = bounds[movement];
    const std::size_t end = bounds[movement + 1];
    const auto append = [&](std::size_t at, Measure measure) {
      if (std::exchange(next, at + 1) != at && landings.contains(at))
        landings[at].restateIn(measure);
      records += roughRecordsOf(measure);
      out.measures.push_back(std::move(measure));
    };
    if (playsAlone(compact, first, end, wanted[movement])) {
      for (std::size_t at = first; at < end; ++at) append(at, compact.measures[at]);
      continue;
    }
    for (const std::size_t at : wanted[movement]) {
      if (records * ms::kRecordSize > ms::kStaves * ms::kLargestFile) return out;
      append(at, asPlayed(sheet.measures[at], visits[at]++));
    }
    if (!out.measures.empty()) out.measures.back().bar = BarLine::final;
  }
  return out;
}

}  // namespace tone65::notation
