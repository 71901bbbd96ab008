#include "score/players/instrument_notes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "score/inflection.hpp"

namespace tone65::note_string {
namespace {

// As in roms/lib/instrument_player.inc.
constexpr Byte kAssignEvent = 2;
enum NoteCode : Byte { kRest, kHold, kRelease, kFirstMode };
enum SlotCode : Byte { kSwitchSlot = 12, kBendSlot = 16, kTuneSlot = 128 };
constexpr int kModes = 3;
constexpr int kLongestTicks = 255;
constexpr int kKeys = 128;
constexpr int kSpareKey = kKeys - kVoices;  // and up: for voices that want one key at two pitches

// The player reads the string in the gaps between samples. This is how many each thing takes.
constexpr int kTickWork = 26;  // at most
constexpr int kEventWork = 2;
constexpr int kHoldWork = 3;
constexpr int kNoteWork = 7;  // or a release
constexpr int kModeWork = 3;
constexpr int kAssignWork = 7;
constexpr int kSwitchWork = 9;
constexpr int kPitchWork = 12;

// How many samples it may fall behind for the sake of a change of pitch or level. The next part of
// a long string is loaded 64 samples after the player should have left its place.
constexpr int kLagForChanges = 12;
constexpr int kLagForTuning = 48;
// Notes alone never hold it back further, since their attacks take less than kTickWork.
constexpr int kGreatestLag = 100;

constexpr double kWorthABend = 0.01;  // semitones
constexpr double kOffPitch = 0.05;
constexpr int kLongestOffPitch = 10;  // ticks

struct Cue {
  const Stroke* starts = nullptr;
  bool releases = false;
};

using Cues = std::array<Cue, kVoices>;
using Moments = std::map<std::int64_t, Cues>;

// Events must be kShortestTicks apart. The reduction's grain sees to that for the starts, and a
// release moves to any event that is nearer.
Moments momentsOf(const Lines& lines) {
  Moments moments{{0, {}}};
  const auto near = [&](std::int64_t tick) {
    const auto other = moments.upper_bound(tick - kShortestTicks);
    return other != moments.end() && other->first < tick + kShortestTicks ? other->first : tick;
  };
  for (int voice = 0; voice < kVoices; ++voice) {
    for (const Stroke& stroke : lines.at(voice)) {
      moments[near(stroke.start)].at(voice).starts = &stroke;
    }
  }
  for (int voice = 0; voice < kVoices; ++voice) {
    const std::vector<Stroke>& line = lines.at(voice);
    for (std::size_t at = 0; at < line.size(); ++at) {
      std::int64_t end = line[at].end;
      if (at + 1 < line.size()) end = std::min(end, line[at + 1].start - line[at].fade);
      Cue& cue = moments[near(end)].at(voice);
      cue.releases = cue.starts == nullptr;
    }
  }
  return moments;
}

struct Mode {
  int number = 0;
  int page = 0;
};

struct Voice {
  const Stroke* stroke = nullptr;
  bool isHeld = false;
  double pitch = 0;  // that it sounds
  int page = 0;      // likewise
  std::int64_t lastInTune = 0;
  std::array<Mode, kModes> modes{{{0, 0}, {1, 0}, {2, 0}}};  // the latest used first
};

class Writer {
 public:
  Writer(const WaveSets& sets, int firstPage, double sampleRate)
      : sets_(sets), firstPage_(firstPage), sampleRate_(sampleRate) {
    for (int key = 0; key < kSpareKey; ++key) keyPitches_.at(key) = key;
  }

  // The time up to the next moment goes by in slices, each of which may bend or swell the notes.
  void add(const Cues& cues, std::int64_t from, std::int64_t to) {
    for (now_ = from; now_ < to; now_ += ticks_) {
      ticks_ = to - now_ < 2 * kShortestTicks ? static_cast<int>(to - now_) : kShortestTicks;
      addSlice(now_ == from ? cues : Cues{}, now_ == from);
    }
    string_.ticks = to;
  }

  NoteString finish() { return std::move(string_); }

 private:
  void addSlice(const Cues& cues, bool isMoment) {
    constexpr int kLeastWork = kEventWork + kVoices * kHoldWork;
    lag_ += kLeastWork - ticks_ * (kTickSamples - kTickWork);
    event_.clear();
    for (int voice = 0; voice < kVoices; ++voice) {
      if (cues.at(voice).starts != nullptr || cues.at(voice).releases)
        lag_ += kNoteWork - kHoldWork;
    }
    Bytes notes;
    keysStruck_.clear();
    for (int voice = 0; voice < kVoices; ++voice) obey(cues.at(voice), voice, notes);
    follow(cues);

    std::vector<SongEvent>& events = string_.events;
    if (!isMoment && event_.empty() && events.back().bytes[durationAt_] + ticks_ <= kLongestTicks) {
      events.back().bytes[durationAt_] += ticks_;
    } else {
      durationAt_ = event_.size();
      event_.push_back(lowByte(ticks_));
      event_.insert(event_.end(), notes.begin(), notes.end());
      events.push_back({event_, now_ * kTickSamples});
    }
    lag_ = std::clamp(lag_, 0, kGreatestLag);
  }

  void obey(const Cue& cue, int number, Bytes& notes) {
    Voice& voice = voices_.at(number);
    if (cue.starts == nullptr) {
      notes.push_back(cue.releases ? kRelease : kHold);
      if (cue.releases && std::exchange(voice.isHeld, false))
        record(number, WaveChange::Kind::release);
      return;
    }
    voice.stroke = cue.starts;
    voice.isHeld = true;
    voice.page = pageWanted(voice);
    voice.lastInTune = now_;
    record(number, WaveChange::Kind::strike);
    chooseMode(number, notes);
    const int key = tunedKey(number);
    notes.push_back(voice.stroke->silenced ? +kRest : key);
  }

  // Keeps a voice's three modes on the instruments that it used last.
  void chooseMode(int number, Bytes& notes) {
    auto& modes = voices_.at(number).modes;
    const int page = firstPage_ + voices_.at(number).page;
    if (modes.front().page == page) return;
    const auto mode = std::ranges::find(modes.begin(), modes.end() - 1, page, &Mode::page);
    if (std::exchange(mode->page, page) != page) {
      assign(kModes * number + mode->number, {lowByte(page)}, kAssignWork);
    }
    notes.push_back(kFirstMode + mode->number);
    lag_ += kModeWork;
    std::rotate(modes.begin(), mode, mode + 1);
  }

  // A key keeps its tuning, so a temperament costs time only at each key's first note.
  int tunedKey(int number) {
    Voice& voice = voices_.at(number);
    const double pitch = pitchWanted(voice);
    int key = voice.stroke->key;
    if (keyPitches_.at(key) != pitch && lag_ + kPitchWork <= kLagForTuning) {
      if (std::ranges::count(keysStruck_, key) > 0) key = kSpareKey + number;
      keyPitches_.at(key) = pitch;
      assignPitch(kTuneSlot + key, pitch);
    }
    keysStruck_.push_back(key);
    voice.pitch = keyPitches_.at(key);
    return key;
  }

  // Changes the notes that go on, as far as there is time: those furthest off come first.
  void follow(const Cues& cues) {
    constexpr double kLevelUrgency = 0.15;  // as if it were so many semitones off
    struct Wish {
      double urgency = 0;
      int voice = 0;
      bool isPitch = false;
    };
    std::vector<Wish> wishes;
    for (int number = 0; number < kVoices; ++number) {
      Voice& voice = voices_.at(number);
      if (voice.stroke == nullptr || now_ >= voice.stroke->end + voice.stroke->release) continue;
      if (cues.at(number).starts != nullptr) continue;
      const double off = std::abs(pitchWanted(voice) - voice.pitch);
      if (off <= kOffPitch) voice.lastInTune = now_;
      if (now_ - voice.lastInTune > kLongestOffPitch) string_.offPitch.insert(voice.stroke->note);
      if (off > kWorthABend) wishes.push_back({off, number, true});
      if (voice.isHeld && pageWanted(voice) != voice.page)
        wishes.push_back({kLevelUrgency, number});
    }
    std::ranges::stable_sort(wishes, std::greater(), &Wish::urgency);
    for (const Wish& wish : wishes) {
      if (lag_ + (wish.isPitch ? kPitchWork : kSwitchWork) > kLagForChanges) return;
      Voice& voice = voices_.at(wish.voice);
      if (wish.isPitch) {
        voice.pitch = pitchWanted(voice);
        voice.lastInTune = now_;
        assignPitch(kBendSlot + wish.voice, voice.pitch);
      } else {
        voice.page = pageWanted(voice);
        assign(kSwitchSlot + wish.voice, {lowByte(firstPage_ + voice.page)}, kSwitchWork);
        record(wish.voice, WaveChange::Kind::changeCopy);
      }
    }
  }

  double pitchWanted(const Voice& voice) const {
    const Shade& shade = voice.stroke->shadeAt(now_ + ticks_ / 2);
    const double ticks = static_cast<double>(now_ - voice.stroke->start) + ticks_ / 2.0;
    const double turns = kVibratoHertz * ticks * kTickSamples / sampleRate_;
    return shade.pitch + shade.vibrato * std::sin(2 * std::numbers::pi * turns);
  }

  int pageWanted(const Voice& voice) const {
    return sets_.pageFor(voice.stroke->needFor(voice.stroke->shadeAt(now_ + ticks_ / 2)));
  }

  void assign(int slot, std::initializer_list<Byte> operands, int work) {
    event_.push_back(kAssignEvent);
    event_.push_back(lowByte(slot));
    for (Byte operand : operands) event_.push_back(operand);
    lag_ += work;
  }

  void assignPitch(int slot, double pitch) {
    const std::int64_t step =
        std::llround(std::min(0.5, pitchFrequency(pitch) / sampleRate_) * 0x10000);
    assign(slot, {lowByte(step), highByte(step)}, kPitchWork);
  }

  void record(int voice, WaveChange::Kind kind) {
    string_.changes.push_back({now_, voice, kind, voices_.at(voice).page});
  }

  const WaveSets& sets_;
  int firstPage_;
  double sampleRate_;
  NoteString string_;
  std::array<Voice, kVoices> voices_;
  std::array<double, kKeys> keyPitches_{};
  int lag_ = 0;                 // samples, at most
  std::size_t durationAt_ = 0;  // in the last event

  // Of the slice that is being written.
  std::int64_t now_ = 0;
  int ticks_ = 0;
  Bytes event_;
  std::vector<int> keysStruck_;
};

}  // namespace

NoteString write(const Lines& lines, const WaveSets& sets, int firstPage, double sampleRate,
                 std::int64_t end) {
  const Moments moments = momentsOf(lines);
  end = std::max(end, moments.rbegin()->first + kShortestTicks);
  Writer writer(sets, firstPage, sampleRate);
  for (auto moment = moments.begin(); moment != moments.end(); ++moment) {
    const auto next = std::next(moment);
    writer.add(moment->second, moment->first, next == moments.end() ? end : next->first);
  }
  return writer.finish();
}

}  // namespace tone65::note_string
