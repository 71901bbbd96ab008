#include "score/players/instrument_song.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "score/players/instrument_commands.hpp"
#include "score/players/instrument_gain.hpp"
#include "score/players/instrument_notes.hpp"
#include "score/players/instrument_strokes.hpp"
#include "score/players/wave_sets.hpp"

namespace tone65 {
namespace {

constexpr int kPageSize = 0x100;
constexpr int kNoteMemory = 4 * kPageSize;
constexpr int kFrameBytes = 6;  // the commands around those that build: TEMPO, PLAY and STOP

// The last notes are given time to die away.
double endOf(const Reduction& reduction, const Orchestra& orchestra) {
  constexpr double kRingOut = 0.03;
  double end = reduction.seconds;
  for (const std::vector<Tone>& line : reduction.voices) {
    if (line.empty()) continue;
    const Instrument& instrument = orchestra.instruments.at(orchestra.ofNote.at(line.back().note));
    end = std::max(end, line.back().end + secondsOf(instrument.release) + kRingOut);
  }
  return end;
}

}  // namespace

InstrumentSong compileInstrumentSong(const Score& score, const Reduction& reduction,
                                     const Orchestra& orchestra, const SongMemory& memory,
                                     DacWrites writes) {
  using note_string::kTickSamples;
  const double tickSeconds = kTickSamples / memory.sampleRate;
  const note_string::Lines lines = note_string::linesOf(score, reduction, orchestra, tickSeconds);
  const WaveSets sets(orchestra.instruments, note_string::needsOf(lines, tickSeconds),
                      {memory.size - kNoteMemory - kFrameBytes, memory.sampleRate, tickSeconds});

  const int notes = memory.address + static_cast<int>(sets.commands(0).size()) + kFrameBytes;
  const int firstPage = (notes + kNoteMemory + kPageSize - 1) / kPageSize;
  const note_string::NoteString string =
      note_string::write(lines, sets, firstPage, memory.sampleRate,
                         std::llround(endOf(reduction, orchestra) / tickSeconds));
  const note_string::Gain gain = note_string::chooseGain(string, sets, writes);

  InstrumentSong song{
      .commands = sets.commands(firstPage, gain.factor),
      .notes = {.tempo = kTickSamples,
                .parts = layOutSong(string.events, notes, kNoteMemory, Refrains::no),
                .samples = string.ticks * kTickSamples,
                .events = static_cast<int>(string.events.size())},
      .waveSets = sets.count(),
      .pages = sets.pages(),
      .bytesNeeded = (firstPage + sets.pages()) * kPageSize - memory.address,
      .thinned = sets.thinned(),
      .rangeUsed = gain.rangeUsed,
      .shortfall = note_string::shortfallOf(lines, sets, string.offPitch)};
  const Shortfall plain = shortfallOfPlainPlaying(score, reduction);
  song.shortfall.drums = plain.drums;
  song.shortfall.pans = plain.pans;
  appendCommand(song.commands, Do::tempo, {kTickSamples});
  appendCommand(song.commands, Do::play, {lowByte(notes), highByte(notes)});
  appendCommand(song.commands, Do::stop, {});
  return song;
}

std::string usualInstrument(const Note& note) {
  constexpr std::array kWaves{"organ",   "flute", "clarinet", "brass",
                              "plucked", "bell",  "piano",    "strings"};
  if (note.wave > 0) return kWaves.at((note.wave - 1) % kWaves.size());

  // The first General MIDI program of each run, counted from 0.
  static const std::map<int, const char*> kPrograms{
      {0, "piano"},     {6, "plucked"},    {8, "bell"},      {12, "plucked"},   {14, "bell"},
      {15, "plucked"},  {16, "organ"},     {21, "clarinet"}, {24, "plucked"},   {29, "brass"},
      {31, "plucked"},  {40, "strings"},   {45, "plucked"},  {48, "strings"},   {56, "brass"},
      {64, "clarinet"}, {72, "flute"},     {80, "clarinet"}, {81, "brass"},     {88, "strings"},
      {104, "plucked"}, {109, "clarinet"}, {110, "strings"}, {111, "clarinet"}, {112, "bell"},
      {114, "plucked"}, {120, "flute"}};
  return std::prev(kPrograms.upper_bound(note.program))->second;
}

}  // namespace tone65
