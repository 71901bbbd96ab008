#pragma once

#include <optional>
#include <string>
#include <vector>

#include "score/arranging/temperament.hpp"
#include "score/notation/sheet.hpp"
#include "score/score.hpp"

// Changes to a whole piece, as it is heard or as it is written. Drums keep their keys.
namespace tone65 {

// Each returns how many notes would have left MIDI's range, and so moved by octaves.
int transpose(Score& score, int semitones);
int transpose(notation::Sheet& sheet, int semitones);

// A `speed` of 2 is twice as fast.
void changeTempo(Score& score, double speed);
void changeTempo(notation::Sheet& sheet, double speed);

void retune(Score& score, double hertzOfA4, const Temperament& temperament);

// Leaves what lies between the ticks, with all that is in force at the first. Keys that are down
// across either are cut there, and what only the pedal holds at the first is left out.
void cut(Score& score, ScoreTick from, ScoreTick to);

// Where each measure starts, as transcribe() bars the score, and then where the last ends.
std::vector<ScoreTick> barLinesOf(const Score& score, const std::string& name);

// The key of the octave, from 0 for C, by the first key signature.
std::optional<int> tonicOf(const Score& score);

}  // namespace tone65
