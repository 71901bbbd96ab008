#include "score/synth/arrangement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "score/drums.hpp"
#include "score/synth/followers.hpp"
#include "score/synth/headroom.hpp"
#include "support/strings.hpp"

namespace tone65::synth {
namespace {

constexpr double kHighestShare = 0.4;  // of the rate, where the player's filter starts
constexpr int kLowestKey = kKeyOfOctaveZero - 12;
constexpr double kLowestBentKey = 0;  // a plucked string needs memory for its whole period
constexpr double kWidestVibrato = 3;  // semitones
constexpr double kShortestSeconds = 0.02;
constexpr double kTrialAmplitude = 1000;  // of a note at full loudness, until the peak is known

constexpr double kFinestGrain = 0.005;
constexpr double kCoarsestFaithfulGrain = 0.05;
constexpr std::size_t kMostChanges = 4'000'000;  // in all the notes together

// The General MIDI programs that stand for NOTRAN's waves, as for the instrument player.
constexpr std::array kProgramOfWave{20, 74, 72, 57, 25, 15, 1, 49};

// The last instrument that lists it; for a program, or else the first of all.
std::optional<std::size_t> patchFor(const Piece& piece, const Note& note, bool isDrum) {
  const int program =
      note.wave > 0 ? kProgramOfWave.at((note.wave - 1) % kProgramOfWave.size()) : note.program + 1;
  std::optional<std::size_t> chosen;
  for (std::size_t index = 0; index < piece.patches.size(); ++index) {
    const Patch& patch = piece.patches[index];
    if (patch.number == 0) continue;
    if (isDrum ? patch.drums.contains(note.pitch) : !chosen || patch.programs.contains(program)) {
      chosen = index;
    }
  }
  return chosen;
}

// Plays the instrument that each card brings. Partials seldom peak together, so it makes them
// louder, to match the orchestra. Its number is one that no orchestra can have.
Patch additivePatch(const Spot& spot) {
  Patch patch{.number = 10000, .name = "chosen", .spot = spot};
  for (const auto& [name, text] : {std::pair{"length", "seconds + release(\"\") + 0.002"},
                                   {"sound", "ADDITIVE(0.35 * db(P3), pitch(P5), \"\") * 4"},
                                   {"", "SEND(sound)"},
                                   {"", "PAN(sound, P4)"}}) {
    patch.body.push_back({name, Scanner(spot, text).expression()});
  }
  return patch;
}

// A note that will be heard.
struct Entry {
  const Note* note = nullptr;
  bool isDrum = false;
  NoteCard card;
  std::vector<Inflection> course;
};

class Arranger {
 public:
  Arranger(const Score& score, Piece& piece, double rate, const ArrangementOptions& options)
      : score_(score),
        piece_(piece),
        options_(options),
        context_{rate, Random{}, options.loadInstrument},
        highestKey_(69 + 12 * std::log2(kHighestShare * rate / pitchFrequency(69))),
        result_{score.seconds()} {}

  Arrangement arrange() {
    choosePatches();
    while (!readCourses()) grain_ *= 2;
    wirePatches();
    for (const Entry& entry : entries_) {
      if (!entry.isDrum) loudest_ = std::max(loudest_, extentOf(entry.course).loudest);
    }
    for (Entry& entry : entries_) piece_.notes.push_back(cardOf(std::move(entry)));
    if (piece_.notes.empty() && result_.silent > 0) {
      throw Error({piece_.name}, "all the score's notes are at volume 0");
    }
    setLevels();
    tellChanges();
    piece_.title = score_.title;
    piece_.seconds = score_.seconds();
    return result_;
  }

 private:
  void choosePatches() {
    const Spot spot{std::make_shared<Place>(Place{piece_.name})};
    std::vector<std::shared_ptr<const Instrument>> instruments;
    instruments.reserve(options_.chosen.instruments.size());
    for (const Instrument& instrument : options_.chosen.instruments) {
      instruments.push_back(std::make_shared<Instrument>(instrument));
    }
    const std::vector<double> peaks = peakLoudnesses(score_);
    for (std::size_t index = 0; index < score_.notes.size(); ++index) {
      const Note& note = score_.notes[index];
      const ScorePart& part = score_.parts[note.part];
      result_.drums += part.drums;
      if ((part.drums ? note.loudness() : peaks[index]) == 0) {
        result_.silent += !part.drums;
        continue;
      }
      const bool isChosen = options_.chosen.instrumentOf(index) != nullptr;
      const std::optional<std::size_t> patch =
          isChosen ? piece_.patches.size() : patchFor(piece_, note, part.drums);
      if (!patch) {
        ++(part.drums ? result_.shortfall.drums : unplayed_);
        continue;
      }
      const double start = score_.tempo.seconds(note.start);
      const double held = score_.tempo.seconds(note.end() + note.pedal) - start;
      entries_.push_back(
          {&note,
           part.drums,
           {.spot = spot,
            .patch = *patch,
            .start = start,
            .seconds = std::max(kShortestSeconds, held),
            .functions = piece_.functions,
            .instrument = isChosen ? instruments[options_.chosen.ofNote[index]] : nullptr,
            .silenced = part.silenced}});
    }
    if (!instruments.empty()) piece_.patches.push_back(additivePatch(spot));
  }

  // False if the changes are too many at this grain.
  bool readCourses() {
    std::size_t changes = 0;
    for (auto& [note, isDrum, card, course] : entries_) {
      course = isDrum
                   ? std::vector<Inflection>{{.seconds = card.start, .loudness = note->loudness()}}
                   : inflectionsOf(score_, *note, card.start,
                                   score_.tempo.seconds(note->end() + note->pedal), grain_);
      changes += course.size() - 1;
      if (changes > kMostChanges) return false;
    }
    // A flash of volume may have been passed over.
    result_.silent += static_cast<int>(std::erase_if(
        entries_, [](const Entry& entry) { return extentOf(entry.course).loudest == 0; }));
    return true;
  }

  struct Extent {
    double lowest = HUGE_VAL, highest = -HUGE_VAL;  // bends
    double vibrato = 0;
    double softest = HUGE_VAL, loudest = 0;

    bool movesPitch() const { return lowest < highest || vibrato > 0; }
    bool movesLevel() const { return softest < loudest; }
  };

  static Extent extentOf(const std::vector<Inflection>& course) {
    Extent all;
    for (const Inflection& at : course) {
      all = {std::min(all.lowest, at.bend), std::max(all.highest, at.bend),
             std::max(all.vibrato, at.vibrato), std::min(all.softest, at.loudness),
             std::max(all.loudest, at.loudness)};
    }
    return all;
  }

  struct Abilities {
    bool tunes = false, bends = false, swells = false, hasDynamics = false, pans = false;
  };

  void wirePatches() {
    std::set<std::size_t> played;
    for (const Entry& entry : entries_) {
      const Extent extent = extentOf(entry.course);
      played.insert(entry.card.patch);
      piece_.patches[entry.card.patch].followsPitch |= extent.movesPitch();
      piece_.patches[entry.card.patch].followsLevel |= extent.movesLevel();
    }
    circuits_.resize(piece_.patches.size());
    abilities_.resize(piece_.patches.size());
    for (std::size_t patch : played) {
      const Circuit& circuit = circuits_[patch] = wireUp(piece_, piece_.patches[patch], context_);
      abilities_[patch] = {usesPitch(circuit), circuit.uses(kFollowPitch),
                           circuit.uses(kFollowLevel), usesField(circuit, kDecibelsField),
                           piece_.channels == 2 && usesField(circuit, kSideField)};
    }
  }

  // Leaves in the course what the note's instrument can follow, and returns the note's key.
  int fit(Entry& entry) {
    const Abilities& can = abilities_[entry.card.patch];
    const Extent wanted = extentOf(entry.course);
    const double firstBend = can.tunes ? entry.course.front().bend : 0;
    const double top = can.bends ? wanted.highest : firstBend;
    int key = entry.note->pitch;
    while (key + top < kLowestKey) key += 12;
    while (!entry.isDrum && key + top > highestKey_) key -= 12;

    double bendLost = 0, vibratoLost = 0;
    for (Inflection& at : entry.course) {
      const Inflection played{at.seconds,
                              can.bends ? std::max(at.bend, kLowestBentKey - key) : firstBend,
                              can.bends ? std::min(at.vibrato, kWidestVibrato) : 0,
                              can.swells ? at.loudness : wanted.loudest};
      bendLost = std::max(bendLost, std::abs(at.bend - played.bend));
      vibratoLost = std::max(vibratoLost, at.vibrato - played.vibrato);
      at = played;
    }
    const bool isCoarse = grain_ > kCoarsestFaithfulGrain;
    if (isCoarse) bendLost = std::max(bendLost, wanted.highest - wanted.lowest);
    Shortfall& lost = result_.shortfall;
    lost.bends += bendLost > kAudibleSemitones;
    lost.vibratos += vibratoLost > kAudibleSemitones;
    lost.swells += (!can.swells || isCoarse) && wanted.loudest > kAudibleSwell * wanted.softest;
    lost.dynamics += !can.hasDynamics && loudest_ > kAudibleDynamic * wanted.loudest;
    lost.pans += !can.pans && std::abs(entry.note->pan - 64) > kAudiblePan;
    result_.moved += !entry.isDrum && key != entry.note->pitch;
    return key;
  }

  // The card has the note's highest pitch, so that its instrument allows for that in avoiding
  // aliases.
  NoteCard cardOf(Entry entry) {
    const int key = fit(entry);
    const Extent extent = extentOf(entry.course);
    const int written = std::max(key, 0);
    const int octave = written / 12 - kKeyOfOctaveZero / 12;
    NoteCard card = std::move(entry.card);
    card.fields = {Number{static_cast<double>(piece_.patches[card.patch].number)},
                   Number{card.seconds},
                   Number{20 * std::log10(kTrialAmplitude * extent.loudest * extent.loudest)},
                   Number{std::max(-1.0, (entry.note->pan - 64) / 63.0)},
                   Number{octave + std::copysign(written % 12 / 100.0, octave), written % 12,
                          key - written + extent.highest}};
    if (std::optional<Drum> drum = entry.isDrum ? drumOf(entry.note->pitch) : std::nullopt) {
      while (drum->hertz > kHighestShare * context_.rate) drum->hertz /= 2;
      card.fields.insert(card.fields.end(),
                         {Number{drum->hertz}, Number{drum->seconds}, Number{drum->level}});
    }
    if (extent.movesPitch() || extent.movesLevel()) {
      card.motion =
          std::make_shared<Motion>(motionOf(entry.course, extent.highest, extent.loudest));
    }
    return card;
  }

  void setLevels() {
    const Headroom headroom = headroomOf(piece_, circuits_, context_);
    const double usual = std::min(headroom.inMix, headroom.inVoices);
    const double scale = std::min(usual, headroom.inVoices / options_.gain);
    for (NoteCard& card : piece_.notes) {
      card.fields[kDecibelsField - 1].value().value += 20 * std::log10(scale);
    }
    if (scale == usual) return;
    piece_.warnings.push_back(
        {Severity::warning,
         {piece_.name},
         fmt::format("the gain is held to {:.1f} dB, at which the loudest note reaches full scale",
                     20 * std::log10(headroom.inVoices / usual))});
  }

  void tellChanges() {
    std::vector<std::string> clauses;
    if (unplayed_ > 0) {
      clauses.push_back(fmt::format(
          "notes that the orchestra has no instrument for are left out: {}", unplayed_));
    }
    if (result_.moved > 0) {
      clauses.push_back(fmt::format("{} note{} moved by octaves into {}-{}", result_.moved,
                                    result_.moved == 1 ? "" : "s", pitchName(kLowestKey),
                                    pitchName(static_cast<int>(highestKey_))));
    }
    const std::string lost = describe({.silent = result_.silent}, {}, result_.shortfall);
    if (!lost.empty()) clauses.push_back(lost);
    if (clauses.empty()) return;
    piece_.warnings.push_back({Severity::note, {piece_.name}, join(clauses, "; ")});
  }

  const Score& score_;
  Piece& piece_;
  const ArrangementOptions& options_;
  FormulaContext context_;
  double highestKey_;
  Arrangement result_;
  std::vector<Entry> entries_;
  std::vector<Circuit> circuits_;  // by patch, as are the abilities
  std::vector<Abilities> abilities_;
  double grain_ = kFinestGrain;
  double loudest_ = 0;
  int unplayed_ = 0;
};

}  // namespace

Arrangement arrange(const Score& score, Piece& piece, double rate,
                    const ArrangementOptions& options) {
  if (!piece.notes.empty()) {
    piece.notes[0].spot.fail("an orchestra for another score can have no notes of its own");
  }
  return Arranger(score, piece, rate, options).arrange();
}

}  // namespace tone65::synth
