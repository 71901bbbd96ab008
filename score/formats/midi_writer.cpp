#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "score/formats/midi.hpp"
#include "score/formats/midi_codes.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

using namespace midi;

void appendVariable(Bytes& bytes, std::size_t value) {
  for (int shift = 21; shift > 0; shift -= 7) {
    if (value >> shift != 0) bytes.push_back(static_cast<Byte>(value >> shift | 0x80));
  }
  bytes.push_back(value & 0x7F);
}

// Events at one tick keep the order in which they were added.
class TrackWriter {
 public:
  void add(ScoreTick tick, Bytes message) { events_.emplace_back(tick, std::move(message)); }

  void addMeta(ScoreTick tick, Meta type, ByteView body) {
    Bytes message{kMeta, type};
    appendVariable(message, body.size());
    message.insert(message.end(), body.begin(), body.end());
    add(tick, std::move(message));
  }

  std::size_t eventCount() const { return events_.size(); }

  void appendTo(Bytes& file, ScoreTick end) {
    constexpr ScoreTick kLongestWait = 0x0FFF'FFFF;
    std::stable_sort(events_.begin(), events_.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    addMeta(std::max(end, events_.empty() ? 0 : events_.back().first), kEndOfTrack, {});
    Bytes body;
    ScoreTick now = 0;
    for (const auto& [tick, message] : events_) {
      for (; tick - now > kLongestWait; now += kLongestWait) {
        appendVariable(body, kLongestWait);
        body.insert(body.end(), {kMeta, kText, 0});
      }
      appendVariable(body, tick - std::exchange(now, tick));
      body.insert(body.end(), message.begin(), message.end());
    }
    file.insert(file.end(), {'M', 'T', 'r', 'k'});
    appendBigEndian(file, body.size(), 4);
    file.insert(file.end(), body.begin(), body.end());
  }

 private:
  std::vector<std::pair<ScoreTick, Bytes>> events_;
};

TrackWriter conductorTrack(const Score& score) {
  constexpr Byte kClocksAClick = 24;
  constexpr Byte kThirtySecondsAQuarter = 8;
  TrackWriter track;
  if (!score.title.empty()) track.addMeta(0, kTrackName, asBytes(score.title));
  for (const Meter& meter : score.meters) {
    track.addMeta(meter.tick, kMeter,
                  Bytes{lowByte(std::min(meter.beats, 255)),
                        lowByte(std::countr_zero(unsigned(meter.beatValue))), kClocksAClick,
                        kThirtySecondsAQuarter});
  }
  for (const KeySignature& key : score.keys) {
    track.addMeta(key.tick, kKey, Bytes{lowByte(key.sharps), lowByte(key.minor ? 1 : 0)});
  }
  for (const TempoMap::Change& change : score.tempo.changes()) {
    Bytes body;
    appendBigEndian(body, std::min<std::int64_t>(change.microsecondsPerQuarter, 0xFF'FFFF), 3);
    track.addMeta(change.tick, kTempo, body);
  }
  return track;
}

}  // namespace

Bytes writeMidi(const Score& score) {
  if (score.parts.size() >= 0xFFFF) throw Error("the score has more parts than MIDI has tracks");
  std::vector<TrackWriter> tracks(score.parts.size() + 1);
  tracks.front() = conductorTrack(score);
  for (std::size_t part = 0; part < score.parts.size(); ++part) {
    tracks[part + 1].addMeta(0, kTrackName, asBytes(score.parts[part].name));
  }
  std::array<Note, 16> settings;
  settings.fill({.program = -1});
  for (const Note& note : score.notes) {
    TrackWriter& track = tracks[note.part + 1];
    const int channel = score.parts[note.part].channel;
    const Note before = std::exchange(settings.at(channel), note);
    const auto send = [&](ScoreTick tick, Status status, int first, int second) {
      track.add(tick, {lowByte(status | channel), lowByte(first), lowByte(second)});
    };
    if (note.program != before.program) {
      track.add(note.start, {lowByte(kProgram | channel), lowByte(note.program)});
    }
    if (note.volume != before.volume) send(note.start, kControl, kVolume, note.volume);
    if (note.pan != before.pan) send(note.start, kControl, kPan, note.pan);
    send(note.start, kNoteOn, note.pitch, note.velocity);
    send(note.end() + note.pedal, kNoteOff, note.pitch, 64);
  }
  Bytes file{'M', 'T', 'h', 'd', 0, 0, 0, 6, 0, 1};
  appendBigEndian(file, tracks.size(), 2);
  appendBigEndian(file, score.tempo.ticksPerQuarter(), 2);
  std::size_t events = 0;
  for (TrackWriter& track : tracks) {
    events += track.eventCount();
    track.appendTo(file, score.length);
  }
  if (events > kMostEvents || file.size() > kLargestInput) {
    throw Error(fmt::format("as MIDI, the score is over the limit of {} events or {} MB",
                            kMostEvents, kLargestInput >> 20));
  }
  return file;
}

}  // namespace tone65
