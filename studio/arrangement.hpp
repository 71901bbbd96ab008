#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "score/formats/formats.hpp"
#include "score/parts.hpp"
#include "studio/host.hpp"

// What a musician changes in a score before it is played or converted. Failures throw Error.
namespace tone65 {

struct Arrangement {
  static constexpr int kMostSemitones = 60;
  static constexpr double kSlowest = 5;  // percent
  static constexpr double kFastest = 2000;
  static constexpr double kLowestA4 = 220;
  static constexpr double kHighestA4 = 880;

  std::vector<std::string> solo;  // as findParts takes them
  std::vector<std::string> mute;
  std::optional<int> transpose;
  std::optional<double> tempo;  // percent
  std::optional<double> from;   // seconds into the result
  std::optional<std::string> measures;
  std::optional<double> tuning;            // of A4, in hertz
  std::optional<std::string> temperament;  // NAME[:TONIC]
  std::optional<int> stem;                 // the one part that is not silenced

  // The key of a setting that is given, for a message. Only sound has the second kind.
  std::optional<std::string_view> anySetting() const;
  std::optional<std::string_view> anySettingOfSound() const;
};

// `name` is for messages. The host is told what the score's reader mended.
Score arrange(Music music, const Arrangement& arrangement, const std::string& name, Host& host);

// For music that stays written. It takes the parts, the measures, the key and the tempo.
void arrange(notation::Sheet& sheet, const Arrangement& arrangement, const std::string& name,
             Host& host);

// The parts that a setting's text names. Throws UsageError if it names none.
std::vector<int> requireParts(const std::vector<PartSummary>& parts, const std::string& text,
                              std::string_view setting, const Host& host);

// "5", "5-8" or "5-", counted from 1, as a range from 0 that leaves out its end.
std::pair<int, int> countedRange(std::string_view text, std::string_view setting, std::size_t count,
                                 const Host& host);

}  // namespace tone65
