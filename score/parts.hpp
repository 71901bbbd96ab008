#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "score/score.hpp"

// A score's parts as a musician counts them: one for each instrument, however many its voices.
namespace tone65 {

struct PartSummary {
  int number = 0;  // from 1
  std::string name;
  std::string sound;  // that of its first note, such as "Violin", "Drums" or "Wave 3"
  int channel = 0;    // from 1
  bool drums = false;
  int notes = 0;
  int lowest = 0;  // keys, if it has notes
  int highest = 0;
};

int numberOfPart(const Score& score, int index);

// In order of number. One that has no name is called by its sound.
std::vector<PartSummary> summarizeParts(const Score& score);

// The numbers of the parts that the text names: a number, a range such as 2-4, or a name in any
// letter case; failing that a sound, a piece of a name or a sound, or a list of all these with
// commas. Empty if any of them names no part.
std::vector<int> findParts(const std::vector<PartSummary>& parts, std::string_view text);

// Such as "1 Violin, 2 Viola", for a message.
std::string nameParts(const std::vector<PartSummary>& parts);

// A General MIDI program, from 0.
std::string_view programName(int program);

}  // namespace tone65
