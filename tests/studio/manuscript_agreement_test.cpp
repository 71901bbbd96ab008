#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "roms/roms.hpp"
#include "score/formats/manuscript.hpp"
#include "score/formats/manuscript_layout.hpp"
#include "score/notation/perform.hpp"
#include "studio/notation/pages.hpp"
#include "support/random.hpp"
#include "tests/score/sheets.hpp"
#include "tests/studio/test_host.hpp"

// The host and the 6502 each read MANUSCRIPT files. They must hear the same notes in them.
namespace tone65::test {
namespace {

namespace ms = notation::ms;

constexpr int kSlowTempo = 20;  // so that the player's ticks are fine enough to round back

// Writes records, not a Sheet, so that it makes all that an editor could and no writer would.
class RecordScribbler {
 public:
  explicit RecordScribbler(std::uint64_t seed) : random_{seed} {}

  // With `busy`, the notes are many and crowded onto a few lines; without, the signs are.
  Bytes file(bool busy) {
    busy_ = busy;
    std::copy(ms::kMagic.begin(), ms::kMagic.end(), bytes_.begin());
    bytes_[ms::kVersionAt] = ms::kVersion;
    bytes_[ms::kTempoAt] = kSlowTempo;
    bytes_[ms::kStavesAt] = lowByte(staves_ = busy ? 1 + below(2) : 1);
    std::fill_n(bytes_.begin() + ms::kLinesAt, ms::kStaves, 5);
    if (oneIn(4)) bytes_[ms::kLinesAt + 1] = 4;
    std::ranges::copy(Bytes{62, 59, 55, 50}, bytes_.begin() + ms::kFourStringsAt);
    for (int count = 2 + below(busy ? 4 : 11); count > 0; --count) addMeasure();
    if (oneIn(8)) add(ms::kSign, ms::kCodaSign);
    add(ms::kEnd);
    bytes_[ms::kLengthAt] = lowByte(bytes_.size());
    bytes_[ms::kLengthAt + 1] = highByte(bytes_.size());
    return bytes_;
  }

 private:
  int below(int limit) { return static_cast<int>(random_.below(limit)); }
  bool oneIn(int odds) { return below(odds) == 0; }
  void add(int kind, int second = 0, int third = 0) {
    bytes_.insert(bytes_.end(), {lowByte(kind), lowByte(second), lowByte(third)});
  }

  void addMeasure() {
    if (oneIn(8)) add(ms::kSign, ms::kSegnoSign);
    if (oneIn(4)) add(ms::kEnding, std::array{1, 1, 1, 2, 2, 2, 3, 4, 5, 6}.at(below(10)));
    if (oneIn(6)) add(ms::kSign, ms::kRepeatSign);
    if (oneIn(7)) add(ms::kSign, ms::kCodaSign);
    if (oneIn(8)) add(ms::kMeter, 1 + below(3), 2);
    for (int staff = 0; staff < staves_; ++staff) {
      if (oneIn(3)) add(ms::kKey, staff, below(15) - 7);
      if (oneIn(8)) add(ms::kClef, staff, std::array{0, 2, 3, 6}.at(below(4)));
    }
    for (int staff = 0; staff < staves_; ++staff) {
      const int voices = oneIn(10) ? 0 : busy_ ? 1 + below(2) : 1;
      for (int voice = 0; voice < voices; ++voice) addVoice(staff, voice, voices == 1);
    }
    const int bar = std::array{0, 0, 0, 0, 1, 2, 3, 3}.at(below(8));
    add(ms::kBar, bar, oneIn(3) ? 1 + below(4) : 0);
  }

  // Graces and ornaments take time that another voice's accidentals could fall into, so only a
  // voice that is alone has them. Before a note shorter than a 16th, the host hurries a grace note.
  void addVoice(int staff, int voice, bool alone) {
    constexpr int kTriplet = ms::kTriplet << ms::kTimingShift;
    constexpr int kFifth = ms::kQuintuplet << ms::kTimingShift;
    constexpr int kDot = 1 << ms::kDotsShift;
    const std::vector<std::vector<std::pair<int, int>>> beats{{{2, 0}},
                                                              {{3, 0}, {3, 0}},
                                                              {{3 | kDot, 0}, {4, 0}},
                                                              {{3, kTriplet}, {2, kTriplet}},
                                                              {{4, kFifth}, {2, kFifth}}};
    add(ms::kVoice, ms::kVoices * staff + voice);
    for (int beat = !busy_ || oneIn(6) ? 1 : 2; beat > 0; --beat) {
      for (const auto& [value, timing] : beats[busy_ ? below(5) : 0]) {
        if (voice == 0 && oneIn(16)) add(ms::kOctave, below(3) - 1);
        if (alone && busy_ && value < 4 && oneIn(10)) {
          addChord(staff, 3, ms::kGrace << ms::kTimingShift);
        } else if (alone && value == 2 && timing == 0 && oneIn(12)) {
          add(ms::kOrnament, notation::kTrill + below(4));
        }
        addChord(staff, value, timing);
      }
    }
  }

  void addChord(int staff, int value, int timing) {
    const bool fretted = bytes_[ms::kLinesAt + staff] != 5;
    const int heads = oneIn(8) && timing >> ms::kTimingShift != ms::kGrace ? 0 : oneIn(4) ? 2 : 1;
    if (heads == 0) add(ms::kNote | value, ms::kRest, timing);
    for (int head = 0; head < heads; ++head) {
      const int kind =
          ms::kNote | value | (head > 0 ? ms::kInChord : 0) | (oneIn(2) ? ms::kTied : 0);
      const int position = fretted ? ms::kLowest + 3 * head : ms::kMiddle + 9 * head + below(2);
      add(kind, position, timing | (fretted ? below(3) : oneIn(3) ? 1 + below(5) : 0));
    }
  }

  Random random_;
  Bytes bytes_ = Bytes(ms::kHeaderSize);
  int staves_ = 1;
  bool busy_ = false;
};

// MANUSCRIPT itself, stopped when it has compiled its note list for the Mountain's 16 voices.
class Compiler6502 {
 public:
  // Start and length in 960ths of a quarter note, and key. Nothing if memory cannot hold the list.
  std::optional<Heard> notesOf(const Bytes& file) {
    Guest& guest = engine_.guest();
    const Word play = guest.valueOf("perform::play");
    guest.load("MS_SCORE", file);
    guest.load("MS_PROGRAM", {kLoadA, lowByte(guest.valueOf("perform::MOUNTAIN")), kJumpTo,
                              lowByte(play), highByte(play)});
    engine_.machine().start(guest.valueOf("MS_PROGRAM"));
    EXPECT_TRUE(guest.runTo("perform::awaitButtons", 20));
    if (guest.get("perform::ended") == 0) return {};
    const auto first = static_cast<Word>(guest.get("noteList::pointer", 2));
    return decode(guest.read(first, guest.get("perform::out", 2) - first));
  }

 private:
  static constexpr Byte kLoadA = 0xA9;
  static constexpr Byte kJumpTo = 0x4C;

  Heard decode(const Bytes& list) const {
    const Guest& guest = engine_.guest();
    const double unit = guest.valueOf("TICK_CYCLES") / 1'020'484.0 * kSlowTempo / 60 * 960;
    Heard notes;
    std::map<int, std::size_t> sounding;  // by voice
    int ticks = 0;
    const auto now = [&] { return std::llround(ticks * unit); };
    const auto release = [&](std::size_t note) {
      std::get<1>(notes[note]) = now() - std::get<0>(notes[note]);
    };
    for (std::size_t at = 0; at < list.size(); at += 3) {
      const int voice = list[at + 1] & 15;
      if (list[at] == guest.valueOf("NOTES_WAIT")) {
        ticks += makeWord(list[at + 1], list[at + 2]);
        continue;
      }
      if (const auto last = sounding.extract(voice)) release(last.mapped());
      if (list[at] == guest.valueOf("NOTES_RELEASE")) continue;
      sounding[voice] = notes.size();
      notes.emplace_back(now(), 0, list[at]);
    }
    for (const auto& [voice, note] : sounding) release(note);
    return notes;
  }

  TestHost host_;
  Engine engine_{kOpenSetup, manuscript::screenNeeds(roms::program("manuscript")), host_};
};

// Each key's starts and ends, in order. Which of two notes in unison ends first cannot be heard.
std::map<int, std::array<std::vector<ScoreTick>, 2>> edgesOf(const Heard& notes) {
  std::map<int, std::array<std::vector<ScoreTick>, 2>> edges;
  for (const auto& [start, length, key] : notes) {
    edges[key][0].push_back(start);
    edges[key][1].push_back(start + length);
  }
  for (auto& [key, times] : edges) std::ranges::for_each(times, std::ranges::sort);
  return edges;
}

// The 6502 ends a note up to a 64th early, for breath, and its clock is a little coarse.
testing::AssertionResult soundAlike(const Heard& theirs, const Heard& ours) {
  constexpr ScoreTick kBreath = 60;
  const auto within = [](ScoreTick early) {
    return [early](ScoreTick their, ScoreTick our) {
      const ScoreTick slack = 6 + our / 2000;
      return their <= our + slack && their >= our - early - slack;
    };
  };
  auto all = edgesOf(theirs);
  for (const auto& [key, times] : edgesOf(ours)) {
    if (!std::ranges::equal(all[key][0], times[0], within(0)) ||
        !std::ranges::equal(all[key][1], times[1], within(kBreath))) {
      return testing::AssertionFailure()
             << "key " << key << ": the 6502 has " << testing::PrintToString(all[key])
             << ", and the host " << testing::PrintToString(times);
    }
  }
  if (theirs.size() == ours.size()) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "the 6502 plays keys that the host does not";
}

void expectAgreement(bool busy, std::uint64_t files) {
  Compiler6502 compiler;
  std::uint64_t compared = 0;
  for (std::uint64_t seed = 0; seed < files; ++seed) {
    const Bytes file = RecordScribbler(seed).file(busy);
    const std::optional<Heard> theirs = compiler.notesOf(file);
    if (!theirs) continue;
    ASSERT_TRUE(soundAlike(*theirs, heardIn(notation::readManuscript(file, "a"))))
        << "seed " << seed
        << fmt::format(": {:02X}", fmt::join(ByteView(file).subspan(ms::kHeaderSize), " "));
    ++compared;
  }
  EXPECT_GT(compared, files * 9 / 10);
}

TEST(ManuscriptOnBothSides, RepeatsEndingsAndJumpsLeadTheSameWay) { expectAgreement(false, 1500); }

TEST(ManuscriptOnBothSides, TiesAndAccidentalsGiveTheSameNotes) { expectAgreement(true, 700); }

TEST(ManuscriptOnBothSides, AWrittenSheetIsPlayedAsItWasMeant) {
  Compiler6502 compiler;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    notation::Sheet sheet = randomSheet(seed);
    sheet.measures[0].marks.push_back({notation::Mark::Kind::tempo, 0, 0, 60'000'000 / kSlowTempo});
    sheet.measures[0].sort();
    Diagnostics messages;
    const std::optional<Heard> theirs =
        compiler.notesOf(notation::writeManuscript(sheet, "a", messages));
    ASSERT_TRUE(theirs) << "seed " << seed;
    ASSERT_TRUE(soundAlike(*theirs, heardIn(sheet))) << "seed " << seed;
  }
}

}  // namespace
}  // namespace tone65::test
