#include "score/formats/midi.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "score/formats/midi_codes.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65 {
namespace {

using namespace midi;

// A stretch of the file, read in order. Reading past its end is an error that names it.
class Cursor {
 public:
  Cursor(ByteView file, const std::string& name, std::size_t from, std::size_t to, std::string what)
      : file_(file), name_(name), at_(from), end_(to), what_(std::move(what)) {}

  std::size_t left() const { return end_ - at_; }

  ByteView take(std::size_t count) {
    if (count > left()) fail(what_ + " is cut short");
    at_ += count;
    return file_.subspan(at_ - count, count);
  }

  Cursor chunk(std::size_t size, std::string what) {
    if (size > left()) {
      throw Error({name_},
                  fmt::format("the MIDI file is truncated: {} needs {} bytes, and {} remain", what,
                              size, left()));
    }
    at_ += size;
    return {file_, name_, at_ - size, at_, std::move(what)};
  }

  std::uint32_t number(std::size_t size) {
    std::uint32_t value = 0;
    for (Byte byte : take(size)) value = value << 8 | byte;
    return value;
  }

  std::uint32_t variableNumber() {
    std::uint32_t value = 0;
    for (int size = 0; size < 4; ++size) {
      const std::uint32_t byte = number(1);
      value = value << 7 | (byte & 0x7F);
      if (byte < 0x80) return value;
    }
    fail(what_ + " is damaged: a number runs past four bytes");
  }

  Byte peek() const {
    if (left() == 0) fail(what_ + " is cut short");
    return file_[at_];
  }

  Byte data() {
    const Byte byte = take(1)[0];
    if (byte >= 0x80) fail(what_ + " is damaged: a status byte stands where data belongs");
    return byte;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error({name_}, fmt::format("{} (at byte {})", cause, at_));
  }

  const std::string& what() const { return what_; }

 private:
  ByteView file_;
  const std::string& name_;
  std::size_t at_;
  std::size_t end_;
  std::string what_;
};

struct Event {
  ScoreTick tick = 0;
  int track = 0;
  int channel = 0;  // 16 for each port
  Byte status = 0;  // without its channel
  Byte first = 0;   // or a meta event's type
  Byte second = 0;
  ByteView body;
};

struct Track {
  std::string name;
  ScoreTick end = 0;
};

std::string nameFrom(ByteView bytes) {
  try {
    return std::string(trim(decodeText(bytes, "").content));
  } catch (const Error&) {
    return "";  // A garbled name is no reason to refuse the music.
  }
}

// Running status is carried across meta events, since some sequencers count on it.
Track readTrack(Cursor in, int index, ScoreTick start, std::vector<Event>& events) {
  Track track{.end = start};
  Byte running = 0;
  int port = 0;
  while (in.left() > 0) {
    if (events.size() > kMostEvents) in.fail(fmt::format("more than {} events", kMostEvents));
    track.end += in.variableNumber();
    const Byte status = in.peek() < 0x80 ? running : in.take(1)[0];
    if (status == kMeta) {
      const Byte type = in.take(1)[0];
      if (type == kEndOfTrack) break;
      const ByteView body = in.take(in.variableNumber());
      if (type == kTrackName && track.name.empty()) track.name = nameFrom(body);
      if (type == kPort && !body.empty()) port = body[0];
      events.push_back({.tick = track.end, .status = kMeta, .first = type, .body = body});
    } else if (status == kSysex || status == kEscape) {
      in.take(in.variableNumber());
    } else if (status > kSysex) {  // Clock and other system messages, left in by a recorder.
      in.take(status == 0xF2 ? 2 : status == 0xF1 || status == 0xF3 ? 1 : 0);
    } else if (status == 0) {
      in.fail(in.what() + " is damaged: an event has no status byte");
    } else {
      running = status;
      Event event{track.end, index, 16 * port + (status & 15), lowByte(status & 0xF0), in.data()};
      if (event.status != kProgram && event.status != kPressure) event.second = in.data();
      events.push_back(event);
    }
  }
  return track;
}

// Turns the merged events of all tracks into notes, as a synthesizer would hear them.
class Performer {
 public:
  Performer(Score& score, const std::vector<Track>& tracks, bool heedsTempo)
      : score_(score), tracks_(tracks), heedsTempo_(heedsTempo) {}

  void perform(const Event& event) {
    now_ = event.tick;
    if (event.status == kMeta) return meta(event.first, event.body);
    Channel& channel = channels_[event.channel];
    if (event.status == kNoteOn && event.second > 0) {
      strike(channel, event);
    } else if (event.status == kNoteOn || event.status == kNoteOff) {
      const auto key = channel.keys.find({event.track, event.first});
      if (key != channel.keys.end() && key->second.unreleased > 0) {
        --key->second.unreleased;
        release(channel, key->second);
      }
    } else if (event.status == kProgram) {
      channel.program = event.first;
    } else if (event.status == kControl) {
      control(channel, event.first, event.second);
    } else if (event.status == kBend) {
      controlsOf(channel).bend.set(
          now_, ((event.second << 7 | event.first) - 8192) / 8192.0 * channel.bendRange);
    }
  }

  // Returns how many pitched notes were never released.
  int finish() {
    int stuck = 0;
    now_ = score_.length;
    for (auto& [number, channel] : channels_) {
      setPedal(channel, false);
      for (auto& [id, key] : channel.keys) {
        if (!key.down || number % 16 == kDrumChannel) continue;
        Note& note = score_.notes[key.note];
        const ScoreTick trackEnd = tracks_[id.first].end;
        note.length = (trackEnd > note.start ? trackEnd : now_) - note.start;
        ++stuck;
      }
    }
    return stuck;
  }

 private:
  // A key struck again ends its note. If the two overlapped, the second release ends the new one.
  struct Key {
    std::size_t note = 0;
    int unreleased = 0;
    bool down = false;
    bool sustained = false;
  };

  struct Channel {
    int program = 0;
    int volume = 100;
    int expression = 127;
    int pan = 64;
    int controls = -1;
    int parameter = 0x3FFF;
    int bendRange = 2;
    bool pedal = false;
    std::map<std::pair<int, int>, Key> keys;  // by track and pitch
    std::vector<Key*> sustained;
    std::vector<Key*> struck;  // since the last "all notes off"
  };

  Controls& controlsOf(Channel& channel) {
    if (channel.controls < 0) {
      channel.controls = static_cast<int>(score_.controls.size());
      score_.controls.emplace_back();
    }
    return score_.controls[channel.controls];
  }

  void strike(Channel& channel, const Event& event) {
    Key& key = channel.keys[{event.track, event.first}];
    if (key.down) release(channel, key);
    damp(key);
    key = {score_.notes.size(), key.unreleased + 1, true};
    channel.struck.push_back(&key);
    score_.notes.push_back({.start = now_,
                            .pitch = event.first,
                            .part = partOf(event),
                            .velocity = event.second,
                            .volume = channel.volume * channel.expression / 127,
                            .pan = channel.pan,
                            .program = channel.program});
  }

  void release(Channel& channel, Key& key) {
    Note& note = score_.notes[key.note];
    note.length = now_ - note.start;
    note.pedal = 0;
    key.down = false;
    key.sustained = channel.pedal;
    if (key.sustained) channel.sustained.push_back(&key);
  }

  void damp(Key& key) {
    if (!std::exchange(key.sustained, false)) return;
    Note& note = score_.notes[key.note];
    note.pedal = now_ - note.end();
  }

  void setPedal(Channel& channel, bool down) {
    channel.pedal = down;
    if (down) return;
    for (Key* key : std::exchange(channel.sustained, {})) damp(*key);
  }

  void control(Channel& channel, int controller, int value) {
    if (controller == kVolume) channel.volume = value;
    if (controller == kPan) channel.pan = value;
    if (controller == kExpression) channel.expression = value;
    if (controller == kSustain) setPedal(channel, value >= 64);
    if (controller == kResetControllers) channel.expression = 127;
    if (controller == kModulation) controlsOf(channel).modulation.set(now_, value);
    if (controller == 101) channel.parameter = value << 7 | (channel.parameter & 127);
    if (controller == 100) channel.parameter = (channel.parameter & ~127) | value;
    if (controller == 98 || controller == 99) channel.parameter = 0x3FFF;
    if (controller == 6 && channel.parameter == 0) channel.bendRange = value;
    controlsOf(channel).volume.set(now_, channel.volume);
    controlsOf(channel).expression.set(now_, channel.expression);
    if (controller == kResetControllers || controller == kAllSoundOff) setPedal(channel, false);
    if (controller == kAllSoundOff || controller >= kAllNotesOff) {
      for (Key* key : std::exchange(channel.struck, {})) {
        if (key->down) release(channel, *key);
        key->unreleased = 0;
      }
    }
  }

  void meta(Byte type, ByteView body) {
    if (type == kTempo && body.size() >= 3 && heedsTempo_) {
      const int microseconds = body[0] << 16 | body[1] << 8 | body[2];
      if (microseconds > 0) score_.tempo.change(now_, microseconds);
    } else if (type == kMeter && body.size() >= 2 && body[0] > 0 && body[1] < 8) {
      score_.meters.push_back({now_, body[0], 1 << body[1]});
    } else if (type == kKey && body.size() >= 2) {
      const int sharps = body[0] < 0x80 ? body[0] : body[0] - 0x100;
      if (sharps >= -7 && sharps <= 7) score_.keys.push_back({now_, sharps, body[1] == 1});
    }
  }

  int partOf(const Event& event) {
    const auto [place, isNew] =
        parts_.try_emplace({event.track, event.channel}, static_cast<int>(parts_.size()));
    const int channel = event.channel % 16;
    if (isNew) {
      controlsOf(channels_[event.channel]);
      score_.parts.push_back({tracks_[event.track].name, channel, channel == kDrumChannel,
                              event.channel / 16, channels_[event.channel].controls});
    }
    return place->second;
  }

  Score& score_;
  const std::vector<Track>& tracks_;
  bool heedsTempo_;
  ScoreTick now_ = 0;
  std::map<int, Channel> channels_;
  std::map<std::pair<int, int>, int> parts_;
};

std::optional<std::size_t> headerOffset(ByteView bytes) {
  constexpr std::size_t kMacBinaryHeader = 128;
  const std::string_view text = asText(bytes);
  const auto holds = [&](std::size_t at, std::string_view magic) {
    return at <= text.size() && text.substr(at).starts_with(magic);
  };
  if (!text.empty() && std::string_view("MThd").starts_with(text.substr(0, 4))) return 0;
  if (holds(0, "RIFF") && holds(8, "RMID")) return std::min(text.find("MThd"), text.size());
  if (holds(kMacBinaryHeader, "MThd") && text[0] == 0) return kMacBinaryHeader;
  return {};
}

// With SMPTE time a tick is a fraction of a frame, so a "quarter note" is made to last a second.
TempoMap tempoMapFor(std::uint32_t division, const Cursor& header) {
  const bool smpte = division >= 0x8000;
  const int frames = 0x100 - highByte(division);
  const bool dropFrame = frames == 29;
  const int ticks = smpte ? (dropFrame ? 30 : frames) * lowByte(division) : int(division);
  if (ticks == 0) header.fail("the MIDI header gives a time division of zero");
  TempoMap map(ticks);
  if (smpte) map.change(0, dropFrame ? 1'001'000 : 1'000'000);
  return map;
}

}  // namespace

bool isMidi(ByteView bytes) { return headerOffset(bytes).has_value(); }

Score readMidi(ByteView bytes, const std::string& name) {
  const std::optional<std::size_t> offset = headerOffset(bytes);
  if (!offset) throw Error({name}, "this is not a MIDI file: it does not start with MThd");
  Cursor file(bytes, name, *offset, bytes.size(), "the MIDI file");
  Cursor lead = file.chunk(8, "its header");
  lead.take(4);
  Cursor header = file.chunk(lead.number(4), "the MIDI header");
  const std::uint32_t type = header.number(2);
  const std::uint32_t trackCount = header.number(2);
  const std::uint32_t division = header.number(2);
  if (type > 2) throw Error({name}, fmt::format("MIDI file type {} is not 0, 1 or 2", type));

  Score score{.tempo = tempoMapFor(division, header)};
  std::vector<Track> tracks;
  std::vector<Event> events;
  while (tracks.size() < trackCount) {
    const int index = static_cast<int>(tracks.size());
    if (file.left() < 8) {
      throw Error({name}, fmt::format("the MIDI file is truncated: it holds {} of its {} tracks",
                                      index, trackCount));
    }
    const bool isTrack = asText(file.take(4)) == "MTrk";
    const Cursor chunk = file.chunk(
        file.number(4), fmt::format("{}track {}", isTrack ? "" : "a chunk before ", index + 1));
    if (!isTrack) continue;
    // The tracks of type 2 are separate pieces, which follow one another.
    tracks.push_back(readTrack(chunk, index, type == 2 ? score.length : 0, events));
    score.length = std::max(score.length, tracks.back().end);
  }
  if (!tracks.empty()) score.title = tracks.front().name;
  int namesCut = 0;
  for (Track& track : tracks) namesCut += cutPartName(track.name);
  if (namesCut > 0) {
    score.warnings.push_back(
        {Severity::warning,
         {name},
         fmt::format("track names cut to {} bytes: {}", kLongestPartName, namesCut)});
  }

  std::stable_sort(events.begin(), events.end(),
                   [](const Event& a, const Event& b) { return a.tick < b.tick; });
  Performer performer(score, tracks, division < 0x8000);
  for (const Event& event : events) {
    performer.perform(event);
    if (score.notes.size() > kMostNotes) {
      throw Error({name}, fmt::format("the score has more than {} notes", kMostNotes));
    }
  }
  if (const int stuck = performer.finish()) {
    score.warnings.push_back(
        {Severity::warning,
         {name},
         fmt::format("notes that are never released end with their track: {}", stuck)});
  }
  return score;
}

}  // namespace tone65
