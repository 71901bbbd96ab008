#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tone65 {

// How far each key from C to B lies above equal temperament, in semitones. A is always at 0.
using Temperament = std::array<double, 12>;

std::vector<std::string> temperamentNames();

// `tonic` is the key of the octave, from 0 for C, that takes the place that C has in the usual
// form.
std::optional<Temperament> temperamentNamed(std::string_view name, int tonic = 0);

}  // namespace tone65
