#include "score/musicxml/road_map.hpp"

#include <algorithm>

namespace tone65::notation::xml {
namespace {

using PostKind = Signpost::Kind;

class RoadMap {
 public:
  RoadMap(Sheet& sheet, bool literal)
      : sheet_(sheet), measures_(sheet.measures), literal_(literal) {}

  void follow(std::vector<Signpost>& posts) {
    for (const Signpost& post : posts) placeRepeat(post);
    if (!literal_) countRepeats();
    // What a program plays is surer than what it prints.
    std::stable_partition(posts.begin(), posts.end(), [](const Signpost& post) {
      return post.origin != Signpost::Origin::print;
    });
    for (const Signpost& post : posts) {
      if (post.kind == PostKind::jump) placeJump(post, posts);
    }
    for (const Signpost& post : posts) placeSign(post);
    if (!literal_) completeCodas();
    placeEndings(posts, literal_, sheet_);
    if (!literal_) findMovements(sheet_);
    keepRepeatsAfterJumps();
  }

 private:
  bool atEnd(const Signpost& post) const { return post.at >= measures_[post.measure].length; }

  void placeRepeat(const Signpost& post) {
    constexpr int kMostTimes = 30;
    const std::size_t after = post.measure + (atEnd(post) ? 1 : 0);
    if (post.kind == PostKind::repeatStart && after < measures_.size())
      measures_[after].startsRepeat = true;
    if (post.kind != PostKind::repeatEnd || (post.at == 0 && post.measure == 0)) return;
    Measure& measure = measures_[post.measure - (post.at == 0 ? 1 : 0)];
    measure.bar = BarLine::repeat;
    measure.times = std::clamp(post.times, measure.times, kMostTimes);
    measure.repeatsAfterJump |= post.withRepeats;
  }

  void countRepeats() {
    for (Measure& measure : measures_) {
      for (const Mark& mark : measure.marks) {
        if (mark.kind == Mark::Kind::words && measure.bar == BarLine::repeat && measure.times == 2)
          measure.times = timesIn(mark.text).value_or(2);
      }
    }
  }

  // Long words often start a measure before the bar line that they stand for.
  std::size_t measureOfJump(const Signpost& post) const {
    const std::size_t next = post.measure + 1;
    if (literal_ || post.origin != Signpost::Origin::print || post.jump >= Jump::toCoda ||
        next == measures_.size() || measures_[post.measure].bar != BarLine::single ||
        measures_[post.measure].jumpsBack() || measures_[next].startsRepeat ||
        opensSomething_[next]) {
      return post.measure;
    }
    const bool closes = measures_[next].bar != BarLine::single ||
                        (next + 1 < measures_.size() && opensSomething_[next + 1]);
    const bool completesUpbeat = measures_[next].length < measures_[post.measure].length;
    return closes && (!atEnd(post) || completesUpbeat || namesMinuet(post.words)) ? next
                                                                                  : post.measure;
  }

  void findOpenings(const std::vector<Signpost>& posts) {
    for (std::size_t at = 0; at < measures_.size(); ++at)
      opensSomething_.push_back(looksLikeMovement(sheet_, at) ||
                                codaHeading(measures_[at]) != nullptr);
    for (const Signpost& post : posts) {
      if (post.opens()) opensSomething_[post.measure] = true;
    }
  }

  void placeJump(const Signpost& post, const std::vector<Signpost>& posts) {
    if (opensSomething_.empty()) findOpenings(posts);
    const std::size_t at = measureOfJump(post);
    Measure& measure = measures_[at];
    const bool sameWay = measure.jumpsBack() ? post.jump < Jump::toCoda : measure.jump == post.jump;
    if (!sameWay) {
      if (measure.jumpsBack()) return;
      measure.jump = post.jump;
      measure.target = post.name;
      measure.jumpWords.clear();
    }
    if (measure.jumpWords.empty() && measure.jump == post.jump) {
      measure.jumpWords = post.words;
      measure.until = post.until;
    }
    if (post.withRepeats) jumpsWithRepeats_.push_back(at);
  }

  // A sign that is only printed beside a jump is a part of its words.
  void placeSign(const Signpost& post) {
    if (post.kind != PostKind::segno && post.kind != PostKind::coda) return;
    const bool onBarLine = post.origin == Signpost::Origin::barLine;
    const std::size_t at = post.measure + (onBarLine && atEnd(post) ? 1 : 0);
    const bool printed = post.origin == Signpost::Origin::print;
    if (at == measures_.size()) return;
    Measure& measure = measures_[at];
    if (post.kind == PostKind::segno) {
      if (printed && measure.jump == Jump::dalSegno && (post.at > 0 || at > firstSegno_)) return;
      if (!std::exchange(measure.segno, true)) measure.segnoName = post.name;
      firstSegno_ = std::min(firstSegno_, at);
    } else if (!printed || measure.jump == Jump::none ||
               (measure.jump == Jump::fine && post.at == 0)) {
      if (!std::exchange(measure.coda, true)) measure.codaName = post.name;
      if (onBarLine) codaOnBarLine_[at] = true;
    }
  }

  static const Mark* codaHeading(const Measure& measure) {
    const auto mark = std::find_if(
        measure.marks.begin(), measure.marks.end(),
        [](const Mark& each) { return each.kind == Mark::Kind::words && codaHeadedBy(each.text); });
    return mark == measure.marks.end() ? nullptr : &*mark;
  }

  // Each jump back looks at the music between its neighbours.
  void completeCodas() {
    std::vector<std::size_t> jumps;
    for (std::size_t at = 0; at < measures_.size(); ++at) {
      if (measures_[at].jumpsBack()) jumps.push_back(at);
    }
    for (std::size_t index = 0; index < jumps.size(); ++index) {
      const std::size_t first = index == 0 ? 0 : jumps[index - 1] + 1;
      const std::size_t end = index + 1 < jumps.size() ? jumps[index + 1] + 1 : measures_.size();
      completeCoda(first, jumps[index], end);
    }
  }

  void completeCoda(std::size_t first, std::size_t jump, std::size_t end) {
    const auto findIn = [&](std::size_t from, std::size_t to, auto has) {
      while (from < to && !has(from)) ++from;
      return from < to ? std::optional(from) : std::nullopt;
    };
    const auto hasSign = [&](std::size_t at) { return measures_[at].coda; };
    const auto hasHeading = [&](std::size_t at) { return codaHeading(measures_[at]) != nullptr; };
    const bool wanted = measures_[jump].until == Jump::toCoda;
    auto exit =
        findIn(first, jump, [&](std::size_t at) { return measures_[at].jump == Jump::toCoda; });
    auto coda = findIn(jump + 1, end, hasSign);
    if (!exit && (coda || wanted)) {
      // The sign before the jump is where the music leaves, unless it is an earlier jump's coda.
      exit = findIn(std::max(first, afterLastCoda_), jump + 1,
                    [&](std::size_t at) { return hasSign(at) || (wanted && hasHeading(at)); });
      if (exit) makeExit(*exit);
    }
    if (!coda && (exit || wanted)) coda = findIn(jump + 1, end, hasHeading);
    if (!coda && exit && wanted && jump + 1 < end) coda = jump + 1;
    if (!coda || (!exit && first == 0)) return;
    Measure& measure = measures_[*coda];
    afterLastCoda_ = *coda + 1;
    if (std::exchange(measure.coda, true)) return;
    if (const Mark* heading = codaHeading(measure)) measure.codaName = *codaHeadedBy(heading->text);
  }

  void makeExit(std::size_t sign) {
    Measure& measure = measures_[codaOnBarLine_[sign] && sign > 0 ? sign - 1 : sign];
    if (measure.jump != Jump::none) return;
    measures_[sign].coda = false;
    measure.jump = Jump::toCoda;
    measure.target = measures_[sign].codaName;
  }

  void keepRepeatsAfterJumps() {
    std::sort(jumpsWithRepeats_.begin(), jumpsWithRepeats_.end());
    bool keeps = false;
    for (std::size_t at = measures_.size(); at-- > 0;) {
      measures_[at].repeatsAfterJump |= keeps && measures_[at].bar == BarLine::repeat;
      keeps |= std::binary_search(jumpsWithRepeats_.begin(), jumpsWithRepeats_.end(), at);
      keeps &= !measures_[at].opensMovement;
    }
  }

  Sheet& sheet_;
  std::vector<Measure>& measures_;
  bool literal_;
  std::vector<bool> opensSomething_;
  std::vector<bool> codaOnBarLine_ = std::vector<bool>(measures_.size());
  std::vector<std::size_t> jumpsWithRepeats_;
  std::size_t firstSegno_ = measures_.size();
  std::size_t afterLastCoda_ = 0;
};

// "Al Fine" means nothing in a movement without a Fine, and then a To Coda is obeyed.
void dropEmptyGoals(Sheet& sheet) {
  bool fine = false;
  bool toCoda = false;
  for (Measure& measure : sheet.measures) {
    if (measure.opensMovement) fine = toCoda = false;
    fine |= measure.jump == Jump::fine;
    toCoda |= measure.jump == Jump::toCoda;
    if (!(measure.until == Jump::fine ? fine : toCoda)) measure.until = Jump::none;
  }
}

}  // namespace

void followSignposts(std::vector<Signpost> signposts, bool literal, Sheet& sheet, Losses& losses) {
  divideMeasures(signposts, sheet, losses);
  RoadMap(sheet, literal).follow(signposts);
  dropEmptyGoals(sheet);
}

}  // namespace tone65::notation::xml
