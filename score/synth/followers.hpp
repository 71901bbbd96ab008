#pragma once

#include "score/synth/circuit.hpp"

// Fits an instrument, as anyone may have written it, to follow a score's bends and swells with the
// macros of roms/lib/synth/following.inc.
namespace tone65::synth {

// As in that file, and tested against it: they are needed to write the source.
constexpr int kPitchFollowerBytes = 3;
constexpr int kLevelFollowerBytes = 9;

// The names of the two generators, for Circuit::uses.
constexpr std::string_view kFollowPitch = "follow_pitch";
constexpr std::string_view kFollowLevel = "follow_level";

// Adds those that its patch asks for, where they have something to work on and fit in page zero.
// wireUp calls it.
void addFollowers(Circuit& circuit);

// For each step of its formulas, whether that depends on this field.
std::vector<bool> stepsUsingField(const Circuit& circuit, int field);

// Whether it reads this field, and whether it makes a frequency of P5 with pitch().
bool usesField(const Circuit& circuit, int field);
bool usesPitch(const Circuit& circuit);

}  // namespace tone65::synth
