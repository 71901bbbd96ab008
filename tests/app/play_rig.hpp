#pragma once

#include "emu/audio/analysis.hpp"
#include "emu/audio/sound_file.hpp"
#include "support/strings.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"
#include "tests/score/scores.hpp"

// For tests that run `tone65 play` and listen to the result.
namespace tone65::test {

inline const std::string kOpenMsx = "/usr/share/games/openttd/baseset/openmsx/";
constexpr int kTicksPerSecond = 1000;

inline MidiTrack melody(const std::vector<int>& pitches, std::uint32_t length,
                        std::uint32_t rest = 0) {
  MidiTrack track;
  for (int pitch : pitches) {
    track.push_back({track.empty() ? 0 : rest, {0x90, lowByte(pitch), 100}});
    track.push_back({length, {lowByte(pitch), 0}});
  }
  return track;
}

class PlayRig : public testing::Test {
 protected:
  void writeMidi(const std::vector<MidiTrack>& tracks) {
    sandbox_.write("a.mid", midiFile(tracks, kTicksPerSecond / 2));
  }

  Sound record(const std::string& arguments) {
    outcome_ = sandbox_.run("tone65 play -o out.wav --json " + arguments);
    EXPECT_EQ(outcome_.status, 0) << outcome_.err;
    return readSound(sandbox_.path("out.wav"));
  }

  Sound inMono(const std::string& name = "out.wav") const {
    return readSound(sandbox_.path(name), {.channels = 1});
  }

  Sound recordInMono(const std::string& arguments) {
    record(arguments);
    return inMono();
  }

  double result(const std::string& key) const {
    const std::size_t at = outcome_.out.find('"' + key + "\":");
    return std::stod(outcome_.out.substr(at).substr(key.size() + 3));
  }

  struct Writes {
    Gaps gaps;
    std::vector<int> values;
  };

  Writes logged(const std::string& name) const {
    const std::string log = sandbox_.text(name);
    Writes writes;
    GapMeter meter;
    for (std::string_view row : split(trim(log), '\n')) {
      const std::optional<std::int64_t> cycle = parseInteger(row.substr(0, row.find(',')));
      if (!cycle) continue;
      meter.add(*cycle);
      writes.values.push_back(parseInteger(row.substr(row.rfind(',') + 1)).value_or(-1));
    }
    writes.gaps = meter.gaps();
    return writes;
  }

  Sandbox sandbox_;
  Outcome outcome_;
};

inline double centsOff(const Sound& sound, double from, double to, int pitch) {
  const double hertz = hertzOfNote(pitch);
  const std::optional<Partial> partial = partialNear(sound.between(from, to), sound.rate, hertz);
  return partial && partial->amplitude > 0.02 ? centsBetween(partial->hertz, hertz) : 1e9;
}

}  // namespace tone65::test
