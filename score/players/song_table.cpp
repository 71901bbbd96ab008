#include "score/players/song_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "score/players/scan_chords.hpp"
#include "score/players/scan_levels.hpp"
#include "score/players/scan_waves.hpp"

namespace tone65 {
namespace {

constexpr int kVoices = kTableScanLimits.voices;
constexpr Byte kWaveChange = 0x80;
constexpr std::array<Byte, 2> kRetune{0x01, 0xFF};  // before and after the note
constexpr int kScanPageSize = 0x100;
constexpr int kScanLowPages = 16;
constexpr int kMostSparePages = 48;
constexpr int kShortestDuration = 4;
constexpr int kLongestDuration = 255;

// The player needs up to 59 samples to read an event, and 4 units of this leave it room.
constexpr int kQuickestTempo = 16;
constexpr int kShortestChord = kShortestDuration * kQuickestTempo;
constexpr int kSlowestTempo = 255;
constexpr double kLargestSlip = 0.005;  // seconds by which an event may miss its time

struct Rhythm {
  int tempo = 0;
  std::vector<std::int64_t> durations;
  std::int64_t cost = 0;
};

// Equal lengths are rounded alike, so that a repeated passage gives the same bytes, until the slip
// that this builds up must be made good. Gives nothing if the tempo is too coarse.
std::optional<Rhythm> rhythmAt(int tempo, const std::vector<ScanChord>& chords, double sampleRate) {
  constexpr int kCorrectionCost = 8;
  Rhythm rhythm{tempo};
  const double largestSlip = std::min(kLargestSlip * sampleRate, chords.back().sample / 500);
  double played = 0;
  for (std::size_t at = 1; at < chords.size(); ++at) {
    const auto slip = [&](std::int64_t duration) {
      return std::abs(played + static_cast<double>(duration * tempo) - chords[at].sample);
    };
    std::int64_t duration =
        std::llround((chords[at].sample - chords[at - 1].sample) / tempo + 1e-4);
    if (slip(duration) > largestSlip) {
      duration = std::llround((chords[at].sample - played) / tempo);
      rhythm.cost += kCorrectionCost;
    }
    duration = std::max<std::int64_t>(duration, kShortestDuration);
    if (slip(duration) > largestSlip && tempo > kQuickestTempo) return {};
    played += static_cast<double>(duration * tempo);
    rhythm.durations.push_back(duration);
    rhythm.cost += (duration + kLongestDuration - 1) / kLongestDuration;
  }
  return rhythm;
}

Rhythm bestRhythm(const std::vector<ScanChord>& chords, double sampleRate) {
  std::optional<Rhythm> best;
  for (int tempo = kQuickestTempo; tempo <= kSlowestTempo; ++tempo) {
    std::optional<Rhythm> rhythm = rhythmAt(tempo, chords, sampleRate);
    if (rhythm && (!best || rhythm->cost < best->cost)) best = std::move(rhythm);
  }
  return best.value_or(Rhythm{});
}

// The player's table of notes. An entry that has long been unused is retuned for a new pitch.
class ScanNoteTable {
 public:
  explicit ScanNoteTable(double sampleRate) : sampleRate_(sampleRate) {
    for (int key = kTableScanLimits.lowest; key <= kTableScanLimits.highest; ++key) {
      stalestFirst_.push_back({100 * key, lowByte(2 * (key - kTableScanLimits.lowest + 1))});
    }
  }

  // Adds to `commands` if it must.
  Byte noteFor(int cents, Bytes& commands) {
    auto entry = std::ranges::find(stalestFirst_, cents, &Entry::cents);
    if (entry == stalestFirst_.end()) {
      entry = stalestFirst_.begin();
      entry->cents = cents;
      commands.insert(commands.end(), {kRetune[0], entry->note, kRetune[1]});
      appendBigEndian(commands, scanStepOf(cents, sampleRate_), 2);
    }
    std::rotate(entry, entry + 1, stalestFirst_.end());
    return stalestFirst_.back().note;
  }

 private:
  struct Entry {
    int cents = 0;
    Byte note = 0;
  };

  double sampleRate_;
  std::vector<Entry> stalestFirst_;
};

// An event is any retuning, the duration, and each note after its change of wave, if any.
//
// Reading an event takes time, which sets the voices' phases. So that stems add up to the mix, a
// silenced part changes nothing but the numbers of pages, and every new part names its page.
class ScanEventWriter {
 public:
  ScanEventWriter(const Score& score, double sampleRate, std::optional<Byte> silence)
      : score_(score), silence_(silence), notes_(sampleRate) {}

  Byte pageOf(const ScanVoice& voice) const {
    return isSilenced(voice) ? silence_.value_or(voice.page) : voice.page;
  }

  SongEvent eventOf(const ScanChord& chord, Byte duration, std::int64_t firstSample) {
    SongEvent event{{}, firstSample};
    Bytes body{duration};
    std::vector<int> inTheMix;
    for (int at = 0; at < kVoices; ++at) {
      const ScanVoice& voice = chord.voices.at(at);
      const int part = partOf(voice);
      const int lastPart = std::exchange(parts_.at(at), part);
      const bool isNewPart = silence_ && lastPart != kNoPart && lastPart != part;
      if (std::exchange(pages_.at(at), voice.page) != voice.page || isNewPart) {
        body.push_back(kWaveChange | pageOf(voice));
        inTheMix.insert(inTheMix.end(), {voice.page, silence_ ? part : kNoPart});
      }
      const bool rests = voice.amplitude == 0 || (isSilenced(voice) && !silence_);
      body.push_back(rests ? 0 : notes_.noteFor(voice.cents, event.bytes));
    }
    event.bytes.insert(event.bytes.end(), body.begin(), body.end());
    event.kind = kinds_.try_emplace(inTheMix, kinds_.size()).first->second;
    return event;
  }

 private:
  static constexpr int kNoPart = -1;

  int partOf(const ScanVoice& voice) const {
    return voice.tone != nullptr ? score_.notes[voice.tone->note].part : kNoPart;
  }

  bool isSilenced(const ScanVoice& voice) const {
    return voice.tone != nullptr && score_.parts[partOf(voice)].silenced;
  }

  const Score& score_;
  std::optional<Byte> silence_;
  ScanNoteTable notes_;
  std::array<Byte, kVoices> pages_{};
  std::array<int, kVoices> parts_{kNoPart, kNoPart, kNoPart, kNoPart};
  std::map<std::vector<int>, std::size_t> kinds_;
};

// Also counts the samples.
std::vector<SongEvent> entriesOf(const std::vector<ScanChord>& chords, const Rhythm& rhythm,
                                 ScanEventWriter& writer, std::int64_t& samples) {
  std::vector<SongEvent> entries;
  for (std::size_t at = 0; at < rhythm.durations.size(); ++at) {
    std::int64_t left = rhythm.durations[at];
    for (std::int64_t pieces = (left + kLongestDuration - 1) / kLongestDuration; pieces > 0;
         --pieces) {
      const std::int64_t duration = left / pieces;
      entries.push_back(writer.eventOf(chords[at], static_cast<Byte>(duration), samples));
      left -= duration;
      samples += duration * rhythm.tempo;
    }
  }
  return entries;
}

// Renumbers the pages after the 16th, and returns the memory that is left for the song.
SongMemory moveToSparePages(SongMemory memory, int sparePage, std::vector<WavePage>& pages,
                            std::vector<ScanChord>& chords) {
  const auto placeOf = [&](int page) {
    return page < kScanLowPages ? page : page - kScanLowPages + sparePage;
  };
  for (WavePage& page : pages) page.number = placeOf(page.number);
  for (ScanChord& chord : chords) {
    for (ScanVoice& voice : chord.voices) voice.page = lowByte(placeOf(voice.page));
  }
  const int taken = kScanPageSize * std::max(0, static_cast<int>(pages.size()) - kScanLowPages);
  memory.address += taken;
  memory.size -= taken;
  return memory;
}

}  // namespace

SongTable compileSongTable(const Score& score, const Reduction& reduction, const SongMemory& memory,
                           const ScanAbilities& abilities, const Orchestra& orchestra) {
  const Orchestra none;
  const Orchestra& playable = memory.oneWave || !abilities.retunes ? none : orchestra;
  const bool sizesWaves = abilities.sizesWaves && !memory.oneWave;
  std::vector<ScanChord> chords = scanChordsOf(
      score, reduction, playable, {memory.sampleRate, kShortestChord, abilities.retunes});
  SongTable table;
  if (!memory.oneWave) chooseScanWaves(score, playable, memory.sampleRate, chords, table);
  const int sparePages =
      abilities.sparePage > 0 ? std::min(kMostSparePages, memory.size / kScanPageSize / 2) : 0;
  table.pages = sizesWaves ? sizeScanWaves(chords, kScanLowPages + sparePages, kShortestChord)
                           : useFullScanWaves(chords, table.waves.size());
  table.shortfall = scanShortfallOf(score, reduction, chords, abilities.retunes);
  joinEqualScanChords(chords);
  const SongMemory left = moveToSparePages(memory, abilities.sparePage, table.pages, chords);

  ScanEventWriter writer(
      score, memory.sampleRate,
      sizesWaves ? std::optional<Byte>(table.pages.back().number) : std::nullopt);
  for (int voice = 0; voice < kVoices; ++voice) {
    table.firstPages.at(voice) = writer.pageOf(chords.front().voices.at(voice));
  }
  const Rhythm rhythm = bestRhythm(chords, memory.sampleRate);
  const std::vector<SongEvent> entries = entriesOf(chords, rhythm, writer, table.samples);
  table.tempo = rhythm.tempo;
  table.events = static_cast<int>(entries.size());
  table.parts = layOutSong(entries, left.address, left.size, Refrains::yes);
  for (const SongPart& part : table.parts) table.refrains += part.refrains;
  return table;
}

}  // namespace tone65
