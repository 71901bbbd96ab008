#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "score/notation/sheet.hpp"

// MusicXML's names, in the order of our enumerations.
namespace tone65::notation::xml {

constexpr std::string_view kLetters = "CDEFGAB";

constexpr int kLongestType = -3;
inline constexpr std::array kTypes{"maxima",  "long",   "breve", "whole", "half",
                                   "quarter", "eighth", "16th",  "32nd",  "64th",
                                   "128th",   "256th",  "512th", "1024th"};

inline constexpr std::array kDynamics{"ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "sfz"};

inline constexpr std::array kOrnamentNames{"staccato",   "accent",  "tenuto",           "fermata",
                                           "trill-mark", "mordent", "inverted-mordent", "turn"};

struct ClefName {
  const char* sign;
  int line;
};

inline constexpr std::array<ClefName, kClefs> kClefNames{
    {{"G", 2}, {"F", 4}, {"C", 1}, {"C", 2}, {"C", 3}, {"C", 4}, {"G", 2}}};

constexpr double kMicrosecondsAMinute = 60e6;

// A velocity of 90, which is forte, is 100%.
constexpr double kVelocityOfPercent = 0.9;

// In a <miscellaneous-field> of this name, our own files say that they leave nothing to be guessed.
constexpr const char* kLiteralField = "tone65-literal";

// The name of the <bookmark> that opens a movement.
constexpr const char* kMovementBookmark = "movement";

// The first few runs of ASCII letters and digits, in lower case and with single spaces between.
std::string plainWords(std::string_view text);

template <class Names>
std::optional<int> indexOf(const Names& names, std::string_view name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return {};
  return static_cast<int>(found - names.begin());
}

}  // namespace tone65::notation::xml
