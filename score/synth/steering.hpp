#pragma once

#include <vector>

#include "score/synth/circuit.hpp"
#include "score/synth/deck.hpp"
#include "score/synth/motion.hpp"
#include "score/synth/voice_header.hpp"

// Has the deck give a moving note the lines that roms/lib/synth/following.inc follows.
namespace tone65::synth {

// When a voice sounds. Its own frames and seconds count from its start.
struct VoiceSpan {
  std::int64_t first = 0;  // samples of the sound, counting both channels
  std::int64_t end = 0;
  int channels = 1;
  double rate = 0;

  std::int64_t frames() const { return (end - first) / channels; }
  std::int64_t firstBlock() const { return first / kBlockSamples; }
  std::int64_t lastBlock() const { return (end - 1) / kBlockSamples; }
  std::int64_t blockOf(std::int64_t frame) const {
    return (first + frame * channels) / kBlockSamples;
  }
};

// An increment or a delay that depends on the pitch.
struct PitchTarget {
  Contour unbent;  // as a four-byte number
  int place = 0;   // an offset in the voice, or an address in the data bank
  int spacing = 1;
  bool isInVoice = true;
  bool isDelay = false;
};

class Steering {
 public:
  // Of a program in which some instrument has a follower.
  explicit Steering(const Program& synthesizer);

  // Sets the followers in `voice`, stores it, and returns its address. Throws MemoryFull.
  Word store(Bytes voice, const Circuit& circuit, const Motion& motion,
             const std::vector<PitchTarget>& targets, const VoiceSpan& span,
             DeckWriter& deck) const;

 private:
  Word storePitchLines(const Motion& motion, const std::vector<PitchTarget>& targets,
                       const VoiceSpan& span, DeckWriter& deck) const;

  VoiceHeader pitchFollower_, vibrato_, pitchTarget_, levelFollower_;
  int voiceAddress_ = 0;
  int steerSamples_ = 0;
};

}  // namespace tone65::synth
