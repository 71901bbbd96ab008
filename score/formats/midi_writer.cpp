#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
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

// For each part, 16 times a port and a channel. Those that any General MIDI synthesizer would play
// rightly stay where they are, and the others take the first that is free.
std::vector<int> channelsFor(const Score& score) {
  constexpr int kMostPorts = 256;
  std::map<std::tuple<int, int, bool>, int> given;
  std::set<int> taken;
  for (const ScorePart& part : score.parts) {
    if (part.port != 0 || part.drums != (part.channel == kDrumChannel)) continue;
    given[{0, part.channel, part.drums}] = part.channel;
    taken.insert(part.channel);
  }
  std::vector<int> channels;
  std::array<int, 2> next{};  // for notes, and for drums
  for (const ScorePart& part : score.parts) {
    const auto [place, isNew] = given.try_emplace({part.port, part.channel, part.drums});
    if (isNew) {
      int& free = next.at(part.drums ? 1 : 0);
      while (taken.contains(free) || (free % 16 == kDrumChannel) != part.drums) ++free;
      if (free >= 16 * kMostPorts) throw Error("the score needs more channels than MIDI has");
      place->second = free++;
    }
    channels.push_back(place->second);
  }
  return channels;
}

int fourteenBits(double share) {
  return static_cast<int>(std::clamp<long>(std::lround(kCentre * (1 + share)), 0, 2 * kCentre - 1));
}

// Sends a channel's settings whenever they change, in whichever track needs them first.
class ChannelWriter {
 public:
  // `detune` is the mean of its notes'.
  ChannelWriter(int channel, TrackWriter& track, const Controls* controls, double detune)
      : channel_(channel), track_(&track), hasCurves_(controls != nullptr) {
    const int coarse = static_cast<int>(std::clamp<long>(std::lround(detune), -64, 63));
    const int fine = fourteenBits(detune - coarse);
    if (coarse != 0) setParameter(kCoarseTuning, (64 + coarse) << 7);
    if (fine != kCentre) setParameter(kFineTuning, fine);
    detune_ = coarse + (fine - kCentre) / double{kCentre};
    scale_.fill(kCentre);
    if (controls != nullptr) addCurves(*controls);
  }

  void add(const Note& note, TrackWriter& track) {
    track_ = &track;
    const Note before = std::exchange(last_, note);
    if (note.program != before.program) {
      track.add(note.start, {lowByte(kProgram | channel_), lowByte(note.program)});
    }
    if (!hasCurves_ && note.volume != before.volume)
      send(note.start, kControl, kVolume, note.volume);
    if (note.pan != before.pan) send(note.start, kControl, kPan, note.pan);
    const int step = fourteenBits(note.detune - detune_);
    if (std::exchange(scale_.at(note.pitch % 12), step) != step) addScale(note.start);
    send(note.start, kNoteOn, note.pitch, note.velocity);
    send(note.end() + note.pedal, kNoteOff, note.pitch, 64);
  }

 private:
  void send(ScoreTick tick, Status status, long first, long second) {
    track_->add(tick, {lowByte(status | channel_), lowByte(first), lowByte(second)});
  }

  void setParameter(Parameter parameter, long value) {
    send(0, kControl, kParameterHigh, 0);
    send(0, kControl, kParameterLow, parameter);
    send(0, kControl, kDataHigh, value >> 7);
    send(0, kControl, kDataLow, value & 0x7F);
    send(0, kControl, kParameterHigh, 0x7F);
    send(0, kControl, kParameterLow, 0x7F);
  }

  void addCurves(const Controls& controls) {
    const Controls usual;
    double range = kUsualBendRange;
    for (const Curve::Step& step : controls.bend.steps()) {
      range = std::clamp(std::ceil(std::abs(step.value)), range, 127.0);
    }
    if (range != kUsualBendRange) setParameter(kBendRange, std::lround(range) << 7);
    if (controls.modulationRange != usual.modulationRange) {
      setParameter(kModulationRange, std::lround(128 * controls.modulationRange));
    }
    for (const auto& [tick, semitones] : controls.bend.steps()) {
      const int bend = fourteenBits(semitones / range);
      if (tick > 0 || bend != kCentre) send(tick, kBend, bend & 0x7F, bend >> 7);
    }
    for (const auto& [controller, curve] : {std::pair{kModulation, &Controls::modulation},
                                            {kVolume, &Controls::volume},
                                            {kExpression, &Controls::expression}}) {
      long sent = std::lround((usual.*curve).at(0));
      for (const auto& [tick, value] : (controls.*curve).steps()) {
        const long next = std::lround(value);
        if (std::exchange(sent, next) != next) send(tick, kControl, controller, next);
      }
    }
  }

  // The tuning of each of the octave's twelve keys, by the MIDI Tuning Standard.
  void addScale(ScoreTick tick) {
    constexpr Byte kAllDevices = 0x7F;
    const int mask = 1 << channel_;
    Bytes body{kRealTime,
               kAllDevices,
               highByte(kFineScaleTuning),
               lowByte(kFineScaleTuning),
               lowByte(mask >> 14),
               lowByte(mask >> 7 & 0x7F),
               lowByte(mask & 0x7F)};
    for (const int step : scale_)
      body.insert(body.end(), {lowByte(step >> 7), lowByte(step & 0x7F)});
    body.push_back(kEscape);
    body.insert(body.begin(), {kSysex, lowByte(body.size())});
    track_->add(tick, std::move(body));
  }

  int channel_;
  TrackWriter* track_;
  bool hasCurves_;
  double detune_ = 0;
  std::array<int, 12> scale_{};
  Note last_{.program = -1};
};

std::vector<TrackWriter> tracksOf(const Score& score) {
  const std::vector<int> channels = channelsFor(score);
  const bool needsPorts = std::ranges::any_of(channels, [](int channel) { return channel >= 16; });
  std::map<int, std::pair<double, int>> detunes;  // their sum and number
  for (const Note& note : score.notes) {
    auto& [sum, count] = detunes[channels[note.part]];
    sum += note.detune;
    ++count;
  }
  std::vector<TrackWriter> tracks(score.parts.size() + 1);
  tracks.front() = conductorTrack(score);
  std::map<int, ChannelWriter> writers;
  for (std::size_t index = 0; index < score.parts.size(); ++index) {
    const ScorePart& part = score.parts[index];
    TrackWriter& track = tracks[index + 1];
    const int channel = channels[index];
    track.addMeta(0, kTrackName, asBytes(part.name));
    if (needsPorts) track.addMeta(0, kPort, Bytes{lowByte(channel / 16)});
    const auto [sum, count] = detunes[channel];
    if (count == 0) continue;
    writers.try_emplace(channel, channel % 16, track,
                        part.controls < 0 ? nullptr : &score.controls[part.controls], sum / count);
  }
  for (const Note& note : score.notes)
    writers.at(channels[note.part]).add(note, tracks[note.part + 1]);
  return tracks;
}

}  // namespace

Bytes writeMidi(const Score& score) {
  if (score.parts.size() >= 0xFFFF) throw Error("the score has more parts than MIDI has tracks");
  std::vector<TrackWriter> tracks = tracksOf(score);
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
