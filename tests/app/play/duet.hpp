#pragma once

#include <nlohmann/json.hpp>

#include "support/files.hpp"
#include "tests/app/play_rig.hpp"

namespace tone65::test {

// duet.mid: a flute plays C5 D5 E5 F5, a measure of two seconds each, over a cello's long G3.
class Duet : public PlayRig {
 protected:
  Duet() {
    const auto track = [](std::string_view name, Byte channel, Byte program,
                          const std::vector<Byte>& keys) {
      Bytes named{0xFF, 3, lowByte(name.size())};
      named.insert(named.end(), name.begin(), name.end());
      MidiTrack events{{0, named}, {0, {lowByte(0xC0 | channel), program}}};
      for (const Byte key : keys) {
        events.push_back({0, {lowByte(0x90 | channel), key, 100}});
        events.push_back({static_cast<std::uint32_t>(2000 * 4 / keys.size()), {key, 0}});
      }
      return events;
    };
    const MidiTrack conductor{{0, {0xFF, 3, 5, 'D', 'u', 0xC3, 0xA9, 't'}},
                              {0, {0xFF, 0x58, 4, 4, 2, 24, 8}}};
    sandbox_.write("duet.mid", midiFile({conductor, track("Flute", 4, 73, {72, 74, 76, 77}),
                                         track("../Cello: low", 0, 42, {55})},
                                        kTicksPerSecond / 2));
  }

  nlohmann::json figures() const { return nlohmann::json::parse(outcome_.out); }

  static double strength(const Sound& sound, double from, double to, double pitch) {
    return amplitudeAt(sound.between(from, to), sound.rate, hertzOfNote(pitch));
  }

  void expectRefusal(const std::string& command, int status, const std::string& message) const {
    const std::vector<std::string> before = sandbox_.files();
    const Outcome outcome = sandbox_.run("tone65 " + command);
    EXPECT_EQ(outcome.status, status) << command;
    EXPECT_TRUE(contains(outcome.err, message));
    EXPECT_EQ(sandbox_.files(), before) << command;
  }
};

}  // namespace tone65::test
