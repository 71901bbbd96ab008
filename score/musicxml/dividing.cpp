#include <algorithm>
#include <map>
#include <set>

#include "score/musicxml/road_map.hpp"

namespace tone65::notation::xml {
namespace {

constexpr std::size_t kMostDivisions = 4;

struct Joint {
  bool crossed = false;  // by a note
  bool afterFermata = false;
};

std::map<Tick, Joint> jointsAt(const Measure& measure, const std::set<Tick>& times) {
  std::map<Tick, Joint> joints;
  for (const Tick time : times) {
    Joint& joint = joints[time];
    for (const Line& line : measure.lines) {
      for (const Chord& chord : line.chords) {
        joint.crossed |= !chord.heads.empty() && chord.start < time && chord.end() > time;
        joint.afterFermata |= chord.has(kFermata) && chord.end() == time;
      }
    }
  }
  return joints;
}

// Words and signs are set wherever there is room, so it takes more than their place to divide.
bool divides(const Signpost& post, const Joint& joint, Tick rest, Tick upbeat) {
  if (post.origin == Signpost::Origin::barLine) return post.kind != Signpost::Kind::barLine;
  if (joint.crossed) return false;
  const bool fine = post.jump == Jump::fine;
  if (post.origin == Signpost::Origin::sound && (fine || post.opens())) return true;
  return (fine && joint.afterFermata) || (rest == upbeat && (fine || post.opens()));
}

// Appends a part of the chord, up to the time `end` of the line.
void appendUpTo(Line& line, const Chord& chord, Tick end) {
  std::vector<Value> values = valuesFor(end - line.end());
  if (values.empty()) values.push_back({kShortestType});
  line.append(chord, values);
  line.chords.back().length = std::max<Tick>(end - line.chords.back().start, 1);
}

// Takes off and returns what lies after `time`.
Measure divide(Measure& measure, Tick time) {
  Measure rest{.length = std::exchange(measure.length, time) - time,
               .bar = std::exchange(measure.bar, BarLine::single),
               .number = measure.number};
  for (Mark mark : measure.marks) {
    mark.at -= time;
    if (mark.at >= 0) rest.marks.push_back(mark);
  }
  std::erase_if(measure.marks, [&](const Mark& mark) { return mark.at >= time; });
  for (Line& line : measure.lines) {
    Line tail{line.staff, line.voice};
    for (Chord& chord : std::exchange(line.chords, {})) {
      if (chord.start >= time) {
        chord.start -= time;
        tail.chords.push_back(chord);
      } else if (chord.end() <= time) {
        line.chords.push_back(chord);
      } else {
        appendUpTo(tail, {.heads = chord.heads, .hidden = chord.hidden}, chord.end() - time);
        for (Head& head : chord.heads) head.tied = true;
        appendUpTo(line, chord, time);
      }
    }
    if (!tail.chords.empty()) rest.lines.push_back(std::move(tail));
  }
  return rest;
}

std::set<Tick> divisionsOf(const Measure& measure, const std::vector<Signpost*>& posts, Tick upbeat,
                           Losses& losses) {
  std::set<Tick> times;
  std::set<Tick> barLines;
  for (const Signpost* post : posts) {
    if (post->at == 0 || post->at >= measure.length) continue;
    if (post->kind == Signpost::Kind::barLine) {
      barLines.insert(post->at);
    } else if (times.size() < kMostDivisions) {
      times.insert(post->at);
    } else if (!times.contains(post->at)) {
      losses.add("the places of repeats and jumps within a measure");
    }
  }
  const std::map<Tick, Joint> joints = jointsAt(measure, times);
  std::set<Tick> divisions;
  for (const Signpost* post : posts) {
    const auto joint = joints.find(post->at);
    if (joint != joints.end() &&
        (barLines.contains(post->at) ||
         divides(*post, joint->second, measure.length - post->at, upbeat))) {
      divisions.insert(post->at);
    }
  }
  return divisions;
}

}  // namespace

void divideMeasures(std::vector<Signpost>& signposts, Sheet& sheet, Losses& losses) {
  std::vector<std::vector<Signpost*>> posts(sheet.measures.size());
  for (Signpost& post : signposts) posts[post.measure].push_back(&post);
  const Measure& opening = sheet.measures.front();
  const Tick upbeat =
      opening.length < opening.meter.value_or(TimeSignature{}).length() ? opening.length : 0;
  std::size_t room = kMostMeasures - sheet.measures.size();
  std::vector<Measure> whole = std::exchange(sheet.measures, {});
  for (std::size_t index = 0; index < whole.size(); ++index) {
    std::set<Tick> divisions = divisionsOf(whole[index], posts[index], upbeat, losses);
    if (divisions.size() > room) {
      losses.add("the places of repeats and jumps within a measure");
      divisions.clear();
    }
    room -= divisions.size();
    for (Signpost* post : posts[index]) {
      const auto next =
          post->opens() ? divisions.upper_bound(post->at) : divisions.lower_bound(post->at);
      post->measure = sheet.measures.size() + std::distance(divisions.begin(), next);
      if (next != divisions.begin()) post->at -= *std::prev(next);
    }
    sheet.measures.push_back(std::move(whole[index]));
    Tick done = 0;
    for (const Tick time : divisions)
      sheet.measures.push_back(divide(sheet.measures.back(), time - std::exchange(done, time)));
  }
}

}  // namespace tone65::notation::xml
