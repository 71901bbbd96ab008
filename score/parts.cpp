#include "score/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr std::array<std::string_view, 128> kProgramNames{"Acoustic Grand Piano",
                                                          "Bright Acoustic Piano",
                                                          "Electric Grand Piano",
                                                          "Honky-tonk Piano",
                                                          "Electric Piano 1",
                                                          "Electric Piano 2",
                                                          "Harpsichord",
                                                          "Clavinet",
                                                          "Celesta",
                                                          "Glockenspiel",
                                                          "Music Box",
                                                          "Vibraphone",
                                                          "Marimba",
                                                          "Xylophone",
                                                          "Tubular Bells",
                                                          "Dulcimer",
                                                          "Drawbar Organ",
                                                          "Percussive Organ",
                                                          "Rock Organ",
                                                          "Church Organ",
                                                          "Reed Organ",
                                                          "Accordion",
                                                          "Harmonica",
                                                          "Tango Accordion",
                                                          "Nylon Guitar",
                                                          "Steel Guitar",
                                                          "Jazz Guitar",
                                                          "Clean Guitar",
                                                          "Muted Guitar",
                                                          "Overdriven Guitar",
                                                          "Distortion Guitar",
                                                          "Guitar Harmonics",
                                                          "Acoustic Bass",
                                                          "Fingered Bass",
                                                          "Picked Bass",
                                                          "Fretless Bass",
                                                          "Slap Bass 1",
                                                          "Slap Bass 2",
                                                          "Synth Bass 1",
                                                          "Synth Bass 2",
                                                          "Violin",
                                                          "Viola",
                                                          "Cello",
                                                          "Contrabass",
                                                          "Tremolo Strings",
                                                          "Pizzicato Strings",
                                                          "Harp",
                                                          "Timpani",
                                                          "String Ensemble 1",
                                                          "String Ensemble 2",
                                                          "Synth Strings 1",
                                                          "Synth Strings 2",
                                                          "Choir Aahs",
                                                          "Voice Oohs",
                                                          "Synth Voice",
                                                          "Orchestra Hit",
                                                          "Trumpet",
                                                          "Trombone",
                                                          "Tuba",
                                                          "Muted Trumpet",
                                                          "French Horn",
                                                          "Brass Section",
                                                          "Synth Brass 1",
                                                          "Synth Brass 2",
                                                          "Soprano Sax",
                                                          "Alto Sax",
                                                          "Tenor Sax",
                                                          "Baritone Sax",
                                                          "Oboe",
                                                          "English Horn",
                                                          "Bassoon",
                                                          "Clarinet",
                                                          "Piccolo",
                                                          "Flute",
                                                          "Recorder",
                                                          "Pan Flute",
                                                          "Blown Bottle",
                                                          "Shakuhachi",
                                                          "Whistle",
                                                          "Ocarina",
                                                          "Square Lead",
                                                          "Sawtooth Lead",
                                                          "Calliope Lead",
                                                          "Chiff Lead",
                                                          "Charang Lead",
                                                          "Voice Lead",
                                                          "Fifths Lead",
                                                          "Bass and Lead",
                                                          "New Age Pad",
                                                          "Warm Pad",
                                                          "Polysynth Pad",
                                                          "Choir Pad",
                                                          "Bowed Pad",
                                                          "Metallic Pad",
                                                          "Halo Pad",
                                                          "Sweep Pad",
                                                          "Rain",
                                                          "Soundtrack",
                                                          "Crystal",
                                                          "Atmosphere",
                                                          "Brightness",
                                                          "Goblins",
                                                          "Echoes",
                                                          "Sci-fi",
                                                          "Sitar",
                                                          "Banjo",
                                                          "Shamisen",
                                                          "Koto",
                                                          "Kalimba",
                                                          "Bagpipe",
                                                          "Fiddle",
                                                          "Shanai",
                                                          "Tinkle Bell",
                                                          "Agogo",
                                                          "Steel Drums",
                                                          "Woodblock",
                                                          "Taiko Drum",
                                                          "Melodic Tom",
                                                          "Synth Drum",
                                                          "Reverse Cymbal",
                                                          "Guitar Fret Noise",
                                                          "Breath Noise",
                                                          "Seashore",
                                                          "Bird Tweet",
                                                          "Telephone Ring",
                                                          "Helicopter",
                                                          "Applause",
                                                          "Gunshot"};

std::string soundOf(const Note& note, bool isDrum) {
  if (isDrum) return "Drums";
  return note.wave > 0 ? fmt::format("Wave {}", note.wave) : std::string(programName(note.program));
}

template <class Test>
std::vector<int> partsThat(const std::vector<PartSummary>& parts, Test test) {
  std::vector<int> numbers;
  for (const PartSummary& part : parts) {
    if (test(part)) numbers.push_back(part.number);
  }
  return numbers;
}

std::vector<int> findPartsByItem(const std::vector<PartSummary>& parts, std::string_view text) {
  const std::size_t dash = text.find('-');
  const std::optional<std::int64_t> first = parseInteger(text.substr(0, dash));
  const std::optional<std::int64_t> last = parseInteger(text.substr(dash + 1));
  if (first && last) {
    return partsThat(parts, [&](const PartSummary& part) {
      return part.number >= *first && part.number <= *last;
    });
  }
  const std::string wanted = lowerCase(text);
  if (wanted.empty()) return {};
  for (const bool isWhole : {true, false}) {
    for (const auto field : {&PartSummary::name, &PartSummary::sound}) {
      std::vector<int> found = partsThat(parts, [&](const PartSummary& part) {
        const std::string words = lowerCase(part.*field);
        return isWhole ? words == wanted : words.find(wanted) != std::string::npos;
      });
      if (!found.empty()) return found;
    }
  }
  return {};
}

}  // namespace

int numberOfPart(const Score& score, int index) {
  const int number = score.parts[index].number;
  return number > 0 ? number : index + 1;
}

std::vector<PartSummary> summarizeParts(const Score& score) {
  std::map<int, PartSummary> byNumber;
  for (int index = 0; index < std::ssize(score.parts); ++index) {
    const ScorePart& part = score.parts[index];
    const int number = numberOfPart(score, index);
    byNumber.try_emplace(number, PartSummary{number, part.name, "", part.channel + 1, part.drums});
  }
  for (const Note& note : score.notes) {
    PartSummary& part = byNumber[numberOfPart(score, note.part)];
    if (part.notes++ == 0) {
      part.sound = soundOf(note, score.parts[note.part].drums);
      part.lowest = note.pitch;
    }
    part.lowest = std::min(part.lowest, note.pitch);
    part.highest = std::max(part.highest, note.pitch);
  }
  std::vector<PartSummary> parts;
  for (auto& [number, part] : byNumber) {
    if (part.name.empty()) part.name = part.sound;
    parts.push_back(std::move(part));
  }
  return parts;
}

std::vector<int> findParts(const std::vector<PartSummary>& parts, std::string_view text) {
  std::vector<int> numbers = findPartsByItem(parts, trim(text));
  if (!numbers.empty()) return numbers;
  for (const std::string_view item : split(text, ',')) {
    const std::vector<int> more = findPartsByItem(parts, trim(item));
    if (more.empty()) return {};
    numbers.insert(numbers.end(), more.begin(), more.end());
  }
  return numbers;
}

std::string nameParts(const std::vector<PartSummary>& parts) {
  constexpr std::size_t kMostNamed = 20;
  std::vector<std::string> names;
  for (const PartSummary& part : parts) {
    if (names.size() == kMostNamed) {
      return fmt::format("{} and {} more", join(names, ", "), parts.size() - kMostNamed);
    }
    names.push_back(fmt::format("{} {}", part.number, part.name));
  }
  return join(names, ", ");
}

std::string_view programName(int program) { return kProgramNames.at(program); }

}  // namespace tone65
