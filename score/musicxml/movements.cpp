#include <algorithm>
#include <functional>

#include "score/musicxml/road_map.hpp"
#include "support/strings.hpp"

namespace tone65::notation::xml {
namespace {

template <class Test>
bool isHeaded(const Measure& measure, Test test) {
  return std::any_of(measure.marks.begin(), measure.marks.end(), [&](const Mark& mark) {
    return mark.kind == Mark::Kind::words && test(mark.text);
  });
}

bool opensWith(const Measure& measure, Mark::Kind kind) {
  return std::any_of(measure.marks.begin(), measure.marks.end(),
                     [&](const Mark& mark) { return mark.kind == kind && mark.at == 0; });
}

bool endsInSilence(const Measure& measure) {
  return std::all_of(measure.lines.begin(), measure.lines.end(), [&](const Line& line) {
    return line.chords.empty() || line.end() < measure.length || line.chords.back().heads.empty() ||
           line.chords.back().has(kFermata);
  });
}

bool restartsNumbers(const std::vector<Measure>& measures, std::size_t at) {
  const auto number = [&](std::size_t index) { return parseInteger(measures[index].number); };
  const std::int64_t here = number(at).value_or(2);
  return here <= 1 && number(at - 1).value_or(here) > here &&
         (at + 1 == measures.size() || number(at + 1) == here + 1);
}

// Scores that were typed in one run have no final bar between movements, only a new heading.
bool startsAfresh(const Measure& before, const Measure& measure) {
  if (!measure.meter || before.bar == BarLine::twin ||
      !(opensWith(measure, Mark::Kind::words) || opensWith(measure, Mark::Kind::tempo))) {
    return false;
  }
  return measure.length < measure.meter->length() ||
         (opensWith(measure, Mark::Kind::key) && endsInSilence(before));
}

// A trio, or a new key and heading after a rest, is too little for a da capo to go by, but a repeat
// that has no start of its own does not reach back past it.
void supplyRepeatStarts(std::vector<Measure>& measures) {
  Measure* heading = nullptr;
  bool open = measures.front().startsRepeat;
  for (std::size_t at = 1; at < measures.size(); ++at) {
    Measure& measure = measures[at];
    if (measures[at - 1].bar == BarLine::repeat || measure.opensMovement) {
      heading = nullptr;
      open = false;
    } else if (measure.ending == 0 &&
               (isHeaded(measure, headsTrio) ||
                (opensWith(measure, Mark::Kind::key) && opensWith(measure, Mark::Kind::words) &&
                 endsInSilence(measures[at - 1])))) {
      heading = &measure;
    }
    open |= measure.startsRepeat;
    if (measure.bar == BarLine::repeat && !open && heading != nullptr) heading->startsRepeat = true;
  }
}

class MovementFinder {
 public:
  explicit MovementFinder(Sheet& sheet) : measures_(sheet.measures) {
    for (std::size_t at = 0; at < measures_.size(); ++at)
      measures_[at].opensMovement |= looksLikeMovement(sheet, at);
  }

  void find() {
    std::size_t first = 0;
    for (std::size_t at = 0; at < measures_.size(); ++at) {
      if (!measures_[at].jumpsBack()) continue;
      holdTogether(first, at);
      first = at + 1;
    }
  }

 private:
  template <class Test>
  std::optional<std::size_t> lastIn(std::size_t first, std::size_t last, Test test) const {
    for (std::size_t at = last + 1; at-- > first;) {
      if (test(measures_[at])) return at;
    }
    return {};
  }

  // No movement starts after `from`, up to `last`.
  void join(std::size_t from, std::size_t last) {
    for (std::size_t at = from + 1; at <= last; ++at) measures_[at].opensMovement = false;
  }

  // A jump and the signs that it leads to are in one movement. `first` follows the jump before.
  void holdTogether(std::size_t first, std::size_t jump) {
    const Measure& measure = measures_[jump];
    const auto jumpIs = [](Jump kind) {
      return [kind](const Measure& each) { return each.jump == kind; };
    };
    const auto segno = lastIn(first, jump, std::mem_fn(&Measure::segno));
    if (measure.jump == Jump::dalSegno) join(segno.value_or(first > 0 ? first - 1 : jump), jump);
    const auto exit = lastIn(first, jump, jumpIs(Jump::toCoda));
    if (exit) joinCoda(*exit, jump);
    auto fine = lastIn(first, jump, jumpIs(Jump::fine));
    if (fine && ((exit && measure.until != Jump::fine) ||
                 (segno && measure.jump == Jump::dalSegno && *fine < *segno)))
      return;
    const bool secondTrio = endedAtFine_ && !fine && !exit &&
                            (measure.until == Jump::fine || isHeaded(measures_[first], headsTrio));
    if (secondTrio) return join(first - 1, jump);
    if (!fine && !exit && measure.jump == Jump::daCapo) fine = supplyFine(first, jump);
    if (fine) join(*fine, jump);
    // With a Fine of its own, this is not the music that the last jump returned to.
    if (endedAtFine_ && fine && measure.jump == Jump::daCapo &&
        !lastIn(first, *fine, std::mem_fn(&Measure::opensMovement))) {
      measures_[first].opensMovement = true;
    }
    endedAtFine_ = fine.has_value();
  }

  void joinCoda(std::size_t exit, std::size_t jump) {
    std::size_t coda = jump + 1;
    while (coda < measures_.size() && !measures_[coda].coda && !measures_[coda].jumpsBack()) ++coda;
    join(exit, coda < measures_.size() && measures_[coda].coda ? coda : jump);
  }

  // A minuet ends where its trio starts: at that heading, or else at a final bar or a new key.
  std::optional<std::size_t> supplyFine(std::size_t first, std::size_t jump) {
    const auto opening = lastIn(first + 1, jump, std::mem_fn(&Measure::opensMovement));
    const std::size_t from = opening.value_or(first) + 1;
    auto trio = lastIn(from, jump, [](const Measure& each) { return isHeaded(each, headsTrio); });
    if (!trio && (measures_[jump].until == Jump::fine || namesMinuet(measures_[jump].jumpWords))) {
      for (std::size_t at = from; !trio && at <= jump; ++at) {
        if (measures_[at - 1].bar != BarLine::single && opensWith(measures_[at], Mark::Kind::key))
          trio = at;
      }
      if (!trio && opening && !isHeaded(measures_[*opening], namesMinuet)) trio = opening;
    }
    if (!trio || measures_[*trio - 1].jump != Jump::none) return {};
    measures_[*trio - 1].jump = Jump::fine;
    return *trio - 1;
  }

  std::vector<Measure>& measures_;
  bool endedAtFine_ = false;  // the last jump did
};

}  // namespace

bool looksLikeMovement(const Sheet& sheet, std::size_t at) {
  const Measure& measure = sheet.measures[at];
  if (at == 0 || (measure.ending != 0 && (measure.ending & 1) == 0) || isHeaded(measure, headsTrio))
    return false;
  const Measure& before = sheet.measures[at - 1];
  return before.bar == BarLine::final || restartsNumbers(sheet.measures, at) ||
         startsAfresh(before, measure) ||
         (isHeaded(measure, numbersMovement) && (before.bar != BarLine::single || measure.meter));
}

void findMovements(Sheet& sheet) {
  MovementFinder(sheet).find();
  supplyRepeatStarts(sheet.measures);
}

}  // namespace tone65::notation::xml
