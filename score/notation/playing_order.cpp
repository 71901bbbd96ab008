#include "score/notation/playing_order.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "support/strings.hpp"

namespace tone65::notation {
namespace {

bool isLaterEnding(unsigned passes) { return passes != 0 && (passes & 1) == 0; }

// What a player learns about a measure by looking around it.
struct Surroundings {
  unsigned ending = 0;  // none under a later ending that starts a repeat, which is always played
  bool inLastEnding = false;
  std::size_t movement = 0;  // its first measure
  std::size_t nextMovement = 0;
  std::size_t section = 0;  // where a repeat bar here would lead
  bool repeatsAfterJump = false;
};

std::vector<Surroundings> survey(const Sheet& sheet) {
  const std::vector<Measure>& measures = sheet.measures;
  std::vector<Surroundings> all(measures.size());
  Surroundings here;
  for (std::size_t at = 0; at < measures.size(); ++at) {
    const Measure& measure = measures[at];
    if (measure.ending == 0 || sheet.startsEnding(at)) here.ending = measure.ending;
    if (measure.startsRepeat && isLaterEnding(here.ending)) here.ending = 0;
    if (measure.opensMovement) here.movement = at;
    if (measure.opensMovement || measure.startsRepeat) here.section = at;
    all[at] = here;
    if (measure.bar == BarLine::repeat) here.section = at + 1;
  }
  std::size_t nextMovement = measures.size();
  unsigned bracket = 0;
  unsigned nextBracket = 0;
  bool repeats = false;
  for (std::size_t at = measures.size(); at-- > 0;) {
    const Measure& measure = measures[at];
    if (measure.ending != 0 && measure.ending != bracket)
      nextBracket = std::exchange(bracket, measure.ending);
    if (measure.bar == BarLine::repeat) repeats = measure.repeatsAfterJump;
    all[at].inLastEnding = isLaterEnding(bracket) && !isLaterEnding(nextBracket);
    all[at].nextMovement = nextMovement;
    all[at].repeatsAfterJump = repeats;
    if (measure.opensMovement) nextMovement = at;
    if (measure.opensMovement || measure.startsRepeat) repeats = false;
  }
  return all;
}

// The measures that have one kind of sign.
class Signs {
 public:
  void add(std::size_t at, const std::string& name) {
    all_.insert(at);
    named_[name].insert(at);
  }

  // The first or last from `first` up to `end`. One of the right name is preferred.
  std::optional<std::size_t> firstIn(std::size_t first, std::size_t end,
                                     const std::string& name) const {
    const std::set<std::size_t>& signs = candidates(first, end, name);
    if (!anyIn(signs, first, end)) return {};
    return *signs.lower_bound(first);
  }

  std::optional<std::size_t> lastIn(std::size_t first, std::size_t end,
                                    const std::string& name) const {
    const std::set<std::size_t>& signs = candidates(first, end, name);
    if (!anyIn(signs, first, end)) return {};
    return *std::prev(signs.lower_bound(end));
  }

 private:
  static bool anyIn(const std::set<std::size_t>& signs, std::size_t first, std::size_t end) {
    const auto sign = signs.lower_bound(first);
    return sign != signs.end() && *sign < end;
  }

  const std::set<std::size_t>& candidates(std::size_t first, std::size_t end,
                                          const std::string& name) const {
    const auto named = named_.find(name);
    return named != named_.end() && anyIn(named->second, first, end) ? named->second : all_;
  }

  std::set<std::size_t> all_;
  std::map<std::string, std::set<std::size_t>> named_;
};

class Route {
 public:
  explicit Route(const Sheet& sheet) : measures_(sheet.measures), around_(survey(sheet)) {
    for (std::size_t at = 0; at < measures_.size(); ++at) {
      if (measures_[at].segno) segnos_.add(at, measures_[at].segnoName);
      if (measures_[at].coda) codas_.add(at, measures_[at].codaName);
      if (measures_[at].jump == Jump::toCoda) exits_.insert(at);
    }
  }

  std::optional<std::size_t> next() {
    for (; at_ < measures_.size(); ++at_) {
      arrive();
      const Surroundings& here = around_[at_];
      if (here.ending == 0 || (repeating_ ? (here.ending >> pass_ & 1) != 0 : here.inLastEnding))
        return std::exchange(at_, leave());
      spent_ |= measures_[at_].bar == BarLine::repeat;
    }
    return {};
  }

 private:
  void arrive() {
    const Measure& measure = measures_[at_];
    if (isLaterEnding(around_[at_].ending)) return;
    const bool pastJump = returning_ && at_ >= resume_;
    if (pastJump) returning_ = false;
    if (pastJump || spent_ || ((measure.startsRepeat || measure.opensMovement) && at_ != start_))
      openSection(at_);
  }

  void openSection(std::size_t at) {
    start_ = at;
    pass_ = 0;
    spent_ = false;
    repeating_ = !returning_ || (at < around_.size() && around_[at].repeatsAfterJump);
  }

  std::size_t leave() {
    const Measure& measure = measures_[at_];
    const bool inEnding = around_[at_].ending != 0;
    if (measure.bar == BarLine::repeat) {
      if (repeating_ && (inEnding || pass_ + 1 < measure.times)) {
        pass_ = std::min(pass_ + 1, 31);
        spent_ = false;
        return start_;
      }
      openSection(at_ + 1);
    } else if (returning_ && repeating_ && pass_ == 0 && !inEnding) {
      return at_ + 1;  // A Fine or To Coda waits for the repeat.
    }
    if (measure.jumpsBack() && at_ >= resume_) return jumpBack();
    if (!returning_ || (until_ != Jump::none && until_ != measure.jump)) return at_ + 1;
    if (measure.jump == Jump::fine) return afterFine();
    return measure.jump == Jump::toCoda ? coda() : at_ + 1;
  }

  std::size_t jumpBack() {
    const Measure& measure = measures_[at_];
    std::size_t target = around_[at_].movement;
    if (measure.jump == Jump::dalSegno)
      target = segnos_.lastIn(target, at_ + 1, measure.target).value_or(target);
    resume_ = at_ + 1;
    until_ = measure.until;
    returning_ = true;
    openSection(target);
    if (repeating_) start_ = around_[target].section;
    return target;
  }

  // What follows the jump is more music only if a bar line or a new movement sets it apart.
  std::size_t afterFine() const {
    if (measures_[resume_ - 1].bar == BarLine::single) return around_[at_].nextMovement;
    return std::max(resume_, at_ + 1);
  }

  // Where there are two ways out to two codas, the second jump passes the first by.
  std::size_t coda() {
    const std::string& name = measures_[at_].target;
    const auto other = exits_.upper_bound(at_);
    if (!taken_.insert(at_).second && other != exits_.end() && *other < resume_ &&
        measures_[*other].target != name) {
      return at_ + 1;
    }
    return codas_.firstIn(at_ + 1, around_[at_].nextMovement, name).value_or(at_ + 1);
  }

  const std::vector<Measure>& measures_;
  std::vector<Surroundings> around_;
  Signs segnos_;
  Signs codas_;
  std::set<std::size_t> exits_;  // each To Coda
  std::set<std::size_t> taken_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;  // of the repeat
  int pass_ = 0;
  bool spent_ = false;      // its bar has been passed over, in an ending
  bool repeating_ = true;   // it is obeyed
  bool returning_ = false;  // by a da capo or dal segno, through music already heard
  std::size_t resume_ = 0;  // the measure after the latest of those
  Jump until_ = Jump::none;
};

}  // namespace

std::vector<std::size_t> boundedPlayingOrder(const Sheet& sheet) {
  std::vector<std::size_t> order;
  Route route(sheet);
  while (const std::optional<std::size_t> measure = route.next()) {
    order.push_back(*measure);
    if (order.size() > kMostMeasuresPlayed) break;
  }
  return order;
}

std::vector<std::size_t> playingOrder(const Sheet& sheet, const std::string& name) {
  std::vector<std::size_t> order = boundedPlayingOrder(sheet);
  if (order.size() > kMostMeasuresPlayed) {
    throw Error({name}, fmt::format("written out, the score has more than {} measures",
                                    kMostMeasuresPlayed));
  }
  return order;
}

Leaps leapsIn(const Sheet& sheet) {
  const std::vector<std::size_t> order = boundedPlayingOrder(sheet);
  Leaps leaps;
  for (std::size_t step = 1; step < order.size(); ++step) {
    if (order[step] != order[step - 1] + 1) leaps[order[step]].insert(order[step - 1]);
  }
  return leaps;
}

void reportUnplayed(const Sheet& sheet, const std::vector<std::size_t>& order,
                    const std::string& name, Diagnostics& messages) {
  std::vector<bool> played(sheet.measures.size());
  for (const std::size_t measure : order) played[measure] = true;
  std::vector<std::string> ranges;
  for (std::size_t first = 0; first < played.size(); ++first) {
    if (played[first]) continue;
    std::size_t last = first;
    while (last + 1 < played.size() && !played[last + 1]) ++last;
    ranges.push_back(sheet.numberOf(first) + (last > first ? "-" + sheet.numberOf(last) : ""));
    first = last;
  }
  if (ranges.empty()) return;
  const bool one = std::count(played.begin(), played.end(), false) == 1;
  messages.push_back(
      {Severity::warning,
       {name},
       fmt::format("{} {} {} never played: no repeat, ending or jump leads there",
                   one ? "measure" : "measures", join(ranges, ", "), one ? "is" : "are")});
}

}  // namespace tone65::notation
