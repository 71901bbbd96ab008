#include "score/arranging/temperament.hpp"

#include <algorithm>
#include <cmath>

namespace tone65 {
namespace {

double semitonesIn(double ratio) { return 12 * std::log2(ratio); }

// A temperament is the part of a comma by which each fifth is narrowed, from E flat up to G sharp.
// The twelfth fifth takes what is left.
struct ChainOfFifths {
  std::string_view name;
  double comma = 1;
  std::array<double, 11> narrowing{};  // Eb-Bb Bb-F F-C C-G G-D D-A A-E E-B B-F# F#-C# C#-G#
};

constexpr double kPythagoreanComma = 531441.0 / 524288;
constexpr double kSyntonicComma = 81.0 / 80;
constexpr double kSchisma = 1 / 11.008;  // of the syntonic comma
constexpr double kTwelfth = 1.0 / 12;
constexpr double kSixth = 1.0 / 6;

constexpr auto kChains = std::to_array<ChainOfFifths>({
    {"equal",
     kPythagoreanComma,
     {kTwelfth, kTwelfth, kTwelfth, kTwelfth, kTwelfth, kTwelfth, kTwelfth, kTwelfth, kTwelfth,
      kTwelfth, kTwelfth}},
    {"pythagorean"},
    {"meantone", kSyntonicComma, {.25, .25, .25, .25, .25, .25, .25, .25, .25, .25, .25}},
    {"werckmeister", kPythagoreanComma, {0, 0, 0, .25, .25, .25, 0, 0, .25, 0, 0}},
    {"kirnberger", kSyntonicComma, {0, 0, 0, .25, .25, .25, .25, 0, 0, kSchisma, 0}},
    {"vallotti",
     kPythagoreanComma,
     {0, 0, kSixth, kSixth, kSixth, kSixth, kSixth, kSixth, 0, 0, 0}},
    {"young", kPythagoreanComma, {0, 0, 0, kSixth, kSixth, kSixth, kSixth, kSixth, kSixth, 0, 0}},
});

constexpr std::string_view kJust = "just";
constexpr std::array kJustRatios{1.0,       16.0 / 15, 9.0 / 8, 6.0 / 5, 5.0 / 4, 4.0 / 3,
                                 45.0 / 32, 3.0 / 2,   8.0 / 5, 5.0 / 3, 9.0 / 5, 15.0 / 8};

std::optional<Temperament> temperamentOnC(std::string_view name) {
  Temperament steps{};
  if (name == kJust) {
    for (int key = 0; key < 12; ++key) steps.at(key) = semitonesIn(kJustRatios.at(key)) - key;
    return steps;
  }
  const auto* chain = std::ranges::find(kChains, name, &ChainOfFifths::name);
  if (chain == kChains.end()) return {};
  int key = 3;
  for (const double narrowing : chain->narrowing) {
    const double excess = semitonesIn(1.5) - narrowing * semitonesIn(chain->comma) - 7;
    steps.at((key + 7) % 12) = steps.at(key) + excess;
    key = (key + 7) % 12;
  }
  return steps;
}

}  // namespace

std::vector<std::string> temperamentNames() {
  std::vector<std::string> names;
  names.reserve(kChains.size() + 1);
  for (const ChainOfFifths& chain : kChains) names.emplace_back(chain.name);
  names.emplace(names.begin() + 1, kJust);
  return names;
}

std::optional<Temperament> temperamentNamed(std::string_view name, int tonic) {
  constexpr int kA = 9;
  std::optional<Temperament> steps = temperamentOnC(name);
  if (!steps) return {};
  std::rotate(steps->begin(), steps->end() - tonic, steps->end());
  const double a = steps->at(kA);
  // Rounded, so that equal temperament is exactly 0.
  for (double& step : *steps) step = std::round((step - a) * 1e6) / 1e6;
  return steps;
}

}  // namespace tone65
