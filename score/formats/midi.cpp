#include "score/formats/midi.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "score/formats/midi_codes.hpp"
#include "score/formats/midi_file.hpp"
#include "score/formats/midi_keyboard.hpp"
#include "score/formats/midi_module.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

using namespace midi;

constexpr double kLongestClosingRest = 30;  // seconds; a later end is a sequencer's slip
constexpr std::size_t kMostCurveSteps = 2 * kMostEvents;

// Turns the merged events of all tracks into notes and curves, as a synthesizer would hear them.
class Performer {
 public:
  Performer(Score& score, const File& file, const std::string& name)
      : score_(score), file_(file), name_(name) {}

  void perform(const Event& event) {
    now_ = event.tick;
    if (event.status == kMeta) return meta(event.first, event.body);
    if (event.status == kSysex) return system(event.channel / 16, event.body);
    Channel& channel = channelAt(event.channel);
    if (event.status == kNoteOn && event.second > 0) {
      strike(channel, event);
    } else if (event.status == kNoteOn || event.status == kNoteOff) {
      channel.keyboard.release(event.track, event.first, now_);
    } else if (event.status == kProgram) {
      channel.settings.program = event.first;
    } else if (event.status == kControl) {
      control(channel, event.first, event.second);
    } else if (event.status == kBend) {
      channel.settings.bend = event.second << 7 | event.first;
      record(channel);
    } else if ((event.status == kPressure ? event.first : event.second) > 0) {
      ++notKept_["aftertouch events"];
    }
  }

  void finish() {
    findEnd();
    int stuck = 0;
    for (auto& [number, channel] : channels_) {
      channel.keyboard.finish(score_.length, [&](int track, Note& note) {
        if (score_.parts[note.part].drums) return;
        const ScoreTick trackEnd = std::min(file_.tracks[track].end, score_.length);
        note.length = (trackEnd > note.start ? trackEnd : score_.length) - note.start;
        ++stuck;
      });
    }
    if (stuck > 0)
      warn(fmt::format("notes that are never released end with their track: {}", stuck));
    orderParts();
    std::vector<std::string> counts;
    counts.reserve(notKept_.size());
    for (const auto& [what, count] : notKept_)
      counts.push_back(fmt::format("{} ({})", what, count));
    if (counts.empty()) return;
    score_.warnings.push_back({Severity::note, {name_}, "not kept: " + join(counts, ", ")});
  }

 private:
  struct Settings {
    int program = 0;
    int volume = 100;
    int expression = 127;
    int pan = 64;
    int modulation = 0;
    int bend = kCentre;
    double bendRange = kUsualBendRange;
    int parameter = kNoParameter;
    int data = 0;
  };

  struct Channel {
    int number = 0;
    int controls = 0;
    Keyboard keyboard;
    Settings settings;
  };

  void warn(std::string message) {
    score_.warnings.push_back({Severity::warning, {name_}, std::move(message)});
  }

  Channel& channelAt(int number) {
    const auto found = channels_.find(number);
    if (found != channels_.end()) return found->second;
    const int controls = static_cast<int>(score_.controls.size());
    score_.controls.emplace_back();
    Channel& channel =
        channels_.emplace(number, Channel{number, controls, Keyboard(score_.notes)}).first->second;
    record(channel);
    return channel;
  }

  void record(const Channel& channel) {
    if (++curveSteps_ > kMostCurveSteps) {
      throw Error({name_}, fmt::format("more than {} changes of controllers", kMostCurveSteps));
    }
    const Settings& settings = channel.settings;
    Controls& controls = score_.controls[channel.controls];
    controls.bend.set(now_, settings.bendRange * (settings.bend - kCentre) / kCentre);
    controls.modulation.set(now_, settings.modulation);
    controls.volume.set(now_, settings.volume * module_.volume());
    controls.expression.set(now_, settings.expression);
  }

  void strike(Channel& channel, const Event& event) {
    const Settings& settings = channel.settings;
    const bool isDrum = module_.isDrums(channel.number);
    const Module::Tuned tuned =
        isDrum ? Module::Tuned{event.first} : module_.tuned(channel.number, event.first);
    const double volume = settings.volume * module_.volume() * settings.expression / 127;
    channel.keyboard.strike(event.track, event.first,
                            {.start = now_,
                             .pitch = intoKeyRange(tuned.key),
                             .part = partOf(event.track, channel, isDrum),
                             .velocity = event.second,
                             .volume = static_cast<int>(volume),
                             .pan = settings.pan,
                             .program = settings.program,
                             .detune = tuned.detune});
    if (score_.notes.size() > kMostNotes) {
      throw Error({name_}, fmt::format("the score has more than {} notes", kMostNotes));
    }
  }

  void control(Channel& channel, int controller, int value) {
    Settings& settings = channel.settings;
    switch (controller) {
      case kBank: return module_.selectBank(channel.number, value);
      case kModulation: settings.modulation = value; break;
      case kVolume: settings.volume = value; break;
      case kExpression: settings.expression = value; break;
      case kPan: settings.pan = value; return;
      case kSustain: return channel.keyboard.setSustain(value >= 64, now_);
      case kSostenuto: return channel.keyboard.setSostenuto(value >= 64, now_);
      case kParameterHigh: settings.parameter = value << 7 | (settings.parameter & 0x7F); return;
      case kParameterLow: settings.parameter = (settings.parameter & 0x3F80) | value; return;
      case kOtherParameterHigh:
      case kOtherParameterLow: settings.parameter |= kUnregistered; return;
      case kDataHigh: setParameter(channel, value << 7); break;
      case kDataLow: setParameter(channel, (settings.data & 0x3F80) | value); break;
      case kResetControllers:
        settings = {.program = settings.program,
                    .volume = settings.volume,
                    .pan = settings.pan,
                    .bendRange = settings.bendRange};
        liftPedals(channel);
        break;
      case kAllSoundOff: liftPedals(channel); return channel.keyboard.releaseAll(now_);
      default:
        if (controller >= kAllNotesOff) return channel.keyboard.releaseAll(now_);
        // Those from 32 to 63 only refine the first 32.
        if (value > 0 && controller / 32 != 1) ++notKept_["effects and other controllers"];
        return;
    }
    record(channel);
  }

  void liftPedals(Channel& channel) const {
    channel.keyboard.setSostenuto(false, now_);
    channel.keyboard.setSustain(false, now_);
  }

  void setParameter(Channel& channel, int value) {
    Settings& settings = channel.settings;
    settings.data = value;
    if (settings.parameter == kBendRange) {
      settings.bendRange = (value >> 7) + (value & 0x7F) / 100.0;
    } else if (settings.parameter == kModulationRange) {
      score_.controls[channel.controls].modulationRange = value / 128.0;
    } else if (!module_.tune(channel.number, settings.parameter, value) &&
               settings.parameter != kNoParameter) {
      ++notKept_["effects and other controllers"];
    }
  }

  // Before the music, a reset must not undo the settings of a file that sends it too late.
  void system(int port, ByteView message) {
    const double volume = module_.volume();
    if (!module_.receive(port, message)) ++notKept_["system exclusive messages"];
    const bool resets = Module::isReset(message) && !score_.notes.empty();
    const auto end = channels_.lower_bound(16 * (port + 1));
    for (auto channel = channels_.lower_bound(16 * port); resets && channel != end; ++channel) {
      channel->second.settings = {};
      liftPedals(channel->second);
      record(channel->second);
    }
    if (module_.volume() == volume) return;
    for (const auto& [number, channel] : channels_) record(channel);
  }

  void meta(Byte type, ByteView body) {
    if (type == kTempo && body.size() >= 3 && file_.division < kSmpteDivision) {
      const int microseconds = body[0] << 16 | body[1] << 8 | body[2];
      if (microseconds > 0) score_.tempo.change(now_, microseconds);
    } else if (type == kMeter && body.size() >= 2 && body[0] > 0 && body[1] < 8) {
      score_.meters.push_back({now_, body[0], 1 << body[1]});
    } else if (type == kKey && body.size() >= 2) {
      const int sharps = body[0] < 0x80 ? body[0] : body[0] - 0x100;
      if (sharps >= -7 && sharps <= 7) score_.keys.push_back({now_, sharps, body[1] == 1});
    } else if (type == kLyric) {
      ++notKept_["lyrics"];
    }
  }

  int partOf(int track, const Channel& channel, bool isDrum) {
    const auto [place, isNew] =
        parts_.try_emplace({track, channel.number, isDrum}, static_cast<int>(parts_.size()));
    if (isNew) {
      score_.parts.push_back({file_.tracks[track].name, channel.number % 16, isDrum,
                              channel.number / 16, channel.controls});
    }
    return place->second;
  }

  // As a sequencer shows them, and not as they enter.
  void orderParts() {
    std::vector<ScorePart> ordered;
    std::vector<int> places(parts_.size());
    for (const auto& [order, part] : parts_) {
      places[part] = static_cast<int>(ordered.size());
      ordered.push_back(std::move(score_.parts[part]));
    }
    score_.parts = std::move(ordered);
    for (Note& note : score_.notes) note.part = places[note.part];
  }

  void findEnd() {
    ScoreTick music = 0;
    for (const Note& note : score_.notes) {
      const bool isOpen = note.length == 0 && !score_.parts[note.part].drums;
      music = std::max(music, note.end() + (isOpen ? score_.tempo.ticksPerQuarter() : note.pedal));
    }
    const double latest = score_.tempo.seconds(music) + kLongestClosingRest;
    ScoreTick stated = 0;
    for (const Track& track : file_.tracks) {
      stated = std::max(stated, track.end);
      if (score_.tempo.seconds(track.end) <= latest) music = std::max(music, track.end);
    }
    score_.length = score_.notes.empty() ? stated : std::min(stated, music);
    if (score_.length == stated) return;
    warn(fmt::format("a track ends {:.0f} seconds after the last note; that silence is left out",
                     score_.tempo.seconds(stated) - score_.seconds()));
    std::erase_if(score_.meters, [&](const Meter& meter) { return meter.tick > music; });
    std::erase_if(score_.keys, [&](const KeySignature& key) { return key.tick > music; });
  }

  Score& score_;
  const File& file_;
  const std::string& name_;
  Module module_;
  ScoreTick now_ = 0;
  std::map<int, Channel> channels_;
  std::map<std::tuple<int, int, bool>, int> parts_;  // by track, channel, and whether it is drums
  std::map<std::string_view, int> notKept_;
  std::size_t curveSteps_ = 0;
};

// With SMPTE time a tick is a fraction of a frame, so a "quarter note" is made to last a second.
TempoMap tempoMapFor(std::uint32_t division, const std::string& name) {
  const bool smpte = division >= kSmpteDivision;
  const int frames = 0x100 - highByte(division);
  const bool dropFrame = frames == 29;
  const int ticks = smpte ? (dropFrame ? 30 : frames) * lowByte(division) : int(division);
  if (ticks == 0) throw Error({name}, "the MIDI header gives a time division of zero");
  TempoMap map(ticks);
  if (smpte) map.change(0, dropFrame ? 1'001'000 : 1'000'000);
  return map;
}

}  // namespace

bool isMidi(ByteView bytes) { return headerOffset(bytes).has_value(); }

Score readMidi(ByteView bytes, const std::string& name) {
  File file = parseFile(bytes, name);
  Score score{.tempo = tempoMapFor(file.division, name), .warnings = std::move(file.warnings)};
  if (!file.tracks.empty()) score.title = file.tracks.front().name;
  int namesCut = 0;
  for (Track& track : file.tracks) namesCut += cutPartName(track.name);
  if (namesCut > 0) {
    score.warnings.push_back(
        {Severity::warning,
         {name},
         fmt::format("track names cut to {} bytes: {}", kLongestPartName, namesCut)});
  }

  // A reset in any track comes before the other events of its tick.
  std::ranges::stable_sort(file.events, {}, [](const Event& event) {
    return std::pair(event.tick, event.status != kSysex || !Module::isReset(event.body));
  });
  Performer performer(score, file, name);
  for (const Event& event : file.events) performer.perform(event);
  performer.finish();
  return score;
}

}  // namespace tone65
