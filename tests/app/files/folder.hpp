#pragma once

#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <map>
#include <numbers>

#include "emu/audio/wav_writer.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {

// A user's folder, with a program and a score in it.
class Folder : public testing::Test {
 protected:
  using Contents = std::map<std::string, Bytes>;

  Folder() {
    box_.write("saw.s", "start: lda #$FF\n sta $1701\nloop: stx $1700\n inx\n jmp loop\n");
    box_.write("thru.s",
               "start: lda #$FF\n sta $1701\nloop: sta $1600\n nop\n nop\n lda $1600\n"
               " sta $1700\n jmp loop\n");
    box_.write("song.not", " ACT 1,2; TPO 100\n 1E4Q; 2C3H\n 1F4Q\n END\n");
    box_.write("tune.syn",
               "VERSION 1\nRATE 10000\nINSTRUMENT 1\n G1(G2(db(P3), hz(pitch(P4)), F1))\nEND\n"
               "SCORE\nGEN harmonics 1 1\n1 0.2 54 3.0\nTER\n");
  }

  // At 8 kHz, each tone for so many seconds.
  void writeTones(const std::string& name, const std::vector<int>& hertz, int seconds = 1) const {
    std::vector<float> samples;
    for (const int each : hertz) {
      for (int i = 0; i < 8000 * seconds; ++i) {
        samples.push_back(0.5F * std::sin(2 * std::numbers::pi * each * i / 8000));
      }
    }
    writeSound(box_.path(name), samples, 8000);
  }

  // Commands that must succeed.
  Outcome must(const std::string& commands) const {
    Outcome outcome = box_.run("set -eo pipefail; " + commands);
    EXPECT_EQ(outcome.status, 0) << commands << "\n" << outcome.out << outcome.err;
    return outcome;
  }

  Contents contents() const {
    Contents files;
    for (const std::string& name : box_.files()) {
      const bool isFile = std::filesystem::is_regular_file(box_.path(name));
      files[name] = isFile ? box_.bytes(name) : Bytes();
    }
    return files;
  }

  // The command fails for that cause, and changes nothing.
  void expectRefused(const std::string& command, int status, const std::string& cause) const {
    const Contents before = contents();
    const Outcome outcome = box_.run(command);
    EXPECT_EQ(outcome.status, status) << command;
    EXPECT_TRUE(contains(outcome.err, cause)) << command;
    EXPECT_TRUE(contents() == before) << command;
  }

  Sandbox box_;
};

}  // namespace tone65::test
