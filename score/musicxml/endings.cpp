#include <algorithm>
#include <bit>
#include <map>
#include <span>

#include "score/musicxml/road_map.hpp"

namespace tone65::notation::xml {
namespace {

constexpr unsigned kAllPasses = 0xFF;

struct Bracket {
  std::size_t first = 0;
  std::size_t last = 0;
  unsigned passes = 0;
  unsigned printed = 0;
  bool stopped = false;  // the file says where it ends

  bool isLater() const { return passes != 0 && (passes & 1) == 0; }
};

unsigned passesBefore(unsigned passes) { return (1U << std::countr_zero(passes)) - 1; }

// Each pass from the first on has just one bracket.
bool countsThrough(std::span<const Bracket> group, unsigned Bracket::*passes) {
  unsigned all = 0;
  for (const Bracket& bracket : group) {
    if (bracket.*passes == 0 || (all & bracket.*passes) != 0) return false;
    all |= bracket.*passes;
  }
  return std::has_single_bit(all + 1);
}

class Endings {
 public:
  Endings(const std::vector<Signpost>& posts, Sheet& sheet) : measures_(sheet.measures) {
    for (const Signpost& post : posts) {
      const bool stop = post.kind == Signpost::Kind::endingStop;
      if (!stop && post.kind != Signpost::Kind::endingStart) continue;
      const std::size_t at = post.measure - (stop && post.at == 0 && post.measure > 0 ? 1 : 0);
      Bracket& bracket = (stop ? stops_ : brackets_).try_emplace(at, Bracket{at, at}).first->second;
      if (bracket.printed == 0) bracket.printed = post.printedPasses;
      if (bracket.passes == 0) bracket.passes = post.passes != 0 ? post.passes : bracket.printed;
    }
    for (auto& [first, bracket] : brackets_) {
      while (!stops_.contains(bracket.last) && runsOn(bracket.last)) ++bracket.last;
      bracket.stopped = stops_.contains(bracket.last);
    }
  }

  void mend() {
    for (auto& [first, bracket] : brackets_) fitLength(bracket);
    supplyMissing();
    std::vector<Bracket> group;
    for (auto& [first, bracket] : std::exchange(brackets_, {})) {
      if (!group.empty() && !belongs(bracket, group)) mendGroup(std::exchange(group, {}));
      group.push_back(bracket);
    }
    if (!group.empty()) mendGroup(group);
  }

  void place() {
    for (const auto& [first, bracket] : brackets_) {
      for (std::size_t at = first; at <= bracket.last && bracket.passes != 0; ++at) {
        measures_[at].ending = bracket.passes;
        if (at < bracket.last) measures_[at].bar = BarLine::single;  // Any other would close it.
      }
    }
  }

 private:
  bool repeats(std::size_t at) const { return measures_[at].bar == BarLine::repeat; }
  bool turnsBack(std::size_t at) const { return repeats(at) || measures_[at].jumpsBack(); }

  bool runsOn(std::size_t at) const {
    return measures_[at].bar < BarLine::final && at + 1 < measures_.size() &&
           !brackets_.contains(at + 1) && !measures_[at + 1].startsRepeat;
  }

  // A first ending reaches to its repeat bar, however short its line is drawn. A last one that is
  // never stopped must not swallow the next repeat.
  void fitLength(Bracket& bracket) const {
    std::size_t last = bracket.last;
    while (!turnsBack(last) && runsOn(last)) ++last;
    const auto next = brackets_.find(last + 1);
    const bool leadsOn = next != brackets_.end() && next->second.isLater() &&
                         passesBefore(next->second.passes) >= bracket.passes;
    const bool followsRepeat =
        bracket.first > 0 && repeats(bracket.first - 1) && isCovered(bracket.first - 1);
    const bool opening = !bracket.isLater() && !followsRepeat;
    if (leadsOn ? turnsBack(last) : opening && repeats(last)) {
      bracket.last = last;
    } else if (!bracket.stopped && !opening && !leadsOn &&
               measures_[bracket.last].bar != BarLine::final) {
      bracket.last = bracket.first;
    }
  }

  bool isCovered(std::size_t at) const {
    const auto next = brackets_.upper_bound(at);
    return next != brackets_.begin() && std::prev(next)->second.last >= at;
  }

  // Finale may write only the end of a bracket, or nothing of the first.
  void supplyMissing() {
    for (const auto& [at, stop] : stops_) {
      const bool second = at > 0 && repeats(at - 1) && isCovered(at - 1);
      if (!isCovered(at) && (repeats(at) || second)) brackets_[at] = stop;
    }
    for (const auto& [first, bracket] : brackets_) {
      if (bracket.isLater() && first > 0 && repeats(first - 1) && !isCovered(first - 1))
        brackets_[first - 1] = {first - 1, first - 1, passesBefore(bracket.passes)};
    }
  }

  bool belongs(const Bracket& bracket, const std::vector<Bracket>& group) const {
    const bool opensAnother =
        !bracket.isLater() && measures_[bracket.first].startsRepeat && repeats(bracket.last);
    return group.back().last + 1 == bracket.first && !opensAnother &&
           (turnsBack(group.back().last) || bracket.isLater());
  }

  void mendGroup(std::vector<Bracket> group) {
    if (!countsThrough(group, &Bracket::passes)) {
      if (countsThrough(group, &Bracket::printed)) {
        for (Bracket& bracket : group) bracket.passes = bracket.printed;
      } else {
        renumber(group);
      }
    }
    supplyRepeatBars(group);
    for (const Bracket& bracket : group) brackets_[bracket.first] = bracket;
  }

  void renumber(std::vector<Bracket>& group) const {
    Bracket& opening = group.front();
    const bool anyFirst = std::any_of(group.begin(), group.end(), [](const Bracket& bracket) {
      return (bracket.passes & 1) != 0;
    });
    if (!anyFirst && opening.passes != 0 && turnsBack(opening.last)) {
      opening.passes |= passesBefore(opening.passes);
      if (group.size() > 1) opening.passes &= ~group[1].passes;
    }
    unsigned used = 0;
    for (Bracket& bracket : group) {
      if (bracket.passes == 0 && group.size() == 1 && !turnsBack(bracket.last)) return;
      bracket.passes &= ~used;
      if (bracket.passes == 0) bracket.passes = std::bit_ceil(used + 1) & kAllPasses;
      used |= bracket.passes;
    }
  }

  // Endings in the middle of a repeat have its bar further on; others need one of their own.
  void supplyRepeatBars(const std::vector<Bracket>& group) {
    std::size_t last = group.back().last;
    while (!turnsBack(last) && runsOn(last)) ++last;
    const bool anyTurns = std::any_of(group.begin(), group.end(), [&](const Bracket& bracket) {
      return turnsBack(bracket.last);
    });
    if (anyTurns || turnsBack(last)) return;
    for (std::size_t index = 0; index + 1 < group.size(); ++index)
      measures_[group[index].last].bar = BarLine::repeat;
  }

  std::vector<Measure>& measures_;
  std::map<std::size_t, Bracket> brackets_;  // by first measure
  std::map<std::size_t, Bracket> stops_;
};

}  // namespace

void placeEndings(const std::vector<Signpost>& signposts, bool literal, Sheet& sheet) {
  Endings endings(signposts, sheet);
  if (!literal) endings.mend();
  endings.place();
}

}  // namespace tone65::notation::xml
