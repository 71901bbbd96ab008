#include "score/players/note_list.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tone65 {
namespace {

enum ListKind : Byte { kListStop, kListJump, kListWait, kListRelease };

constexpr std::int64_t kLongestListWait = 0xFFFF;
constexpr double kFaintestDecibels = -24;
constexpr double kRingOutSeconds = 0.08;

struct ListEntry {
  std::int64_t tick = 0;
  std::array<Byte, kNoteEntrySize> bytes{};
};

// The lines that have notes, the outer two first.
std::vector<const std::vector<Tone>*> linesInOrder(const Reduction& reduction) {
  std::vector<const std::vector<Tone>*> lines;
  for (const std::vector<Tone>& line : reduction.voices) {
    if (!line.empty()) lines.push_back(&line);
  }
  if (lines.size() > 2) std::rotate(lines.begin() + 1, lines.end() - 1, lines.end());
  return lines;
}

std::vector<ListEntry> listEntriesOf(const Score& score, const Reduction& reduction,
                                     double ticksPerSecond) {
  double loudest = 1e-9;
  for (const std::vector<Tone>& line : reduction.voices) {
    for (const Tone& tone : line) loudest = std::max(loudest, score.notes[tone.note].loudness());
  }
  auto tickOf = [&](double seconds) { return std::llround(seconds * ticksPerSecond); };
  std::vector<ListEntry> entries;
  int voice = 0;
  for (const std::vector<Tone>* line : linesInOrder(reduction)) {
    for (const Tone& tone : *line) {
      const Note& note = score.notes[tone.note];
      const double decibels =
          std::max(20 * std::log10(note.loudness() / loudest), kFaintestDecibels);
      const int instrument = static_cast<int>(listInstrumentOf(note));
      entries.push_back({tickOf(tone.start),
                         {lowByte(tone.pitch), lowByte(instrument << 4 | voice),
                          lowByte(255 + std::lround(4 * decibels))}});
      const bool isTakenOver =
          &tone != &line->back() && tickOf((&tone + 1)->start) <= tickOf(tone.end);
      if (!isTakenOver) entries.push_back({tickOf(tone.end), {kListRelease, lowByte(voice)}});
    }
    ++voice;
  }
  std::stable_sort(entries.begin(), entries.end(),
                   [](const ListEntry& a, const ListEntry& b) { return a.tick < b.tick; });
  const std::int64_t lastRelease = entries.empty() ? 0 : entries.back().tick;
  entries.push_back(
      {std::max<std::int64_t>(tickOf(reduction.seconds), lastRelease + tickOf(kRingOutSeconds)),
       {kListStop}});
  return entries;
}

}  // namespace

ListInstrument listInstrumentOf(const Note& note) {
  using enum ListInstrument;
  constexpr std::array kMidiFamilies = {piano,   bell,    organ, plucked, plucked, strings,
                                        strings, brass,   reed,  flute,   reed,    strings,
                                        strings, plucked, bell,  bell};
  if (note.wave > 0) return static_cast<ListInstrument>((note.wave - 1) % 8);
  return kMidiFamilies.at(note.program / 8 % kMidiFamilies.size());
}

Bytes compileNoteList(const Score& score, const Reduction& reduction, double ticksPerSecond) {
  Bytes list;
  std::int64_t now = 0;
  for (const ListEntry& entry : listEntriesOf(score, reduction, ticksPerSecond)) {
    while (now < entry.tick) {
      const std::int64_t wait = std::min(entry.tick - now, kLongestListWait);
      list.insert(list.end(), {kListWait, lowByte(wait), highByte(wait)});
      now += wait;
    }
    list.insert(list.end(), entry.bytes.begin(), entry.bytes.end());
  }
  return list;
}

std::vector<NoteListPart> layOutNoteList(ByteView list, Word address, std::size_t size) {
  if (list.size() <= size) return {{address, {list.begin(), list.end()}}};
  const std::size_t half = size / 2;
  const std::size_t room = (half / kNoteEntrySize - 1) * kNoteEntrySize;
  const auto addressOf = [&](std::size_t part) { return Word(address + part % 2 * half); };
  std::vector<NoteListPart> parts;
  while (!list.empty()) {
    const ByteView piece = list.first(std::min(room, list.size()));
    list = list.subspan(piece.size());
    parts.push_back({addressOf(parts.size()), {piece.begin(), piece.end()}});
    if (list.empty()) break;
    const Word next = addressOf(parts.size());
    parts.back().bytes.insert(parts.back().bytes.end(), {kListJump, lowByte(next), highByte(next)});
  }
  return parts;
}

}  // namespace tone65
