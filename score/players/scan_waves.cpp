#include "score/players/scan_waves.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "score/players/wave_walk.hpp"

namespace tone65 {
namespace {

constexpr std::size_t kScanMostWaves = 14;
constexpr std::size_t kScanFewWaves = 8;  // more would leave too few pages for their sizes
constexpr std::size_t kScanMostHarmonics = 12;

// Amplitudes of harmonics 1 to 8, for NOTRAN's waves 1 to 4: organ, flute, reed and a full tone.
// All are in sine phase, so every wave starts at its middle.
constexpr std::array<std::array<int, 8>, 4> kScanTimbres{{{255, 190, 50, 110, 0, 30, 0, 45},
                                                          {255, 25, 60, 0, 20, 0, 0, 0},
                                                          {255, 130, 150, 90, 100, 70, 55, 35},
                                                          {255, 130, 85, 50, 20, 0, 0, 0}}};
// For a score that names no waves: a melody that carries, and a bass that small speakers can hint.
constexpr std::array<std::size_t, 4> kScanUsualTimbres{3, 1, 1, 0};

// Each harmonic's mean power through the attack and a second more.
SineSpectrum steadySpectrumOf(const Instrument& instrument) {
  constexpr int kLooks = 200;
  const std::vector<SineSpectrum> spectra = sineSpectraOf(instrument);
  const double seconds = secondsOf(instrument.attack) + (instrument.sustain.empty() ? 0 : 1);
  SineSpectrum steady(spectra.front().size());
  for (int look = 0; look < kLooks; ++look) {
    const double wave = waveWhileHeld(instrument, seconds * (look + 0.5) / kLooks);
    std::ranges::transform(steady, spectra[std::lround(wave)], steady.begin(),
                           [](double sum, double more) { return std::hypot(sum, more); });
  }
  return steady;
}

// The strongest of the harmonics that would not fold back as aliases at that pitch.
WaveSpectrum scanWaveOf(SineSpectrum spectrum, int cents, double sampleRate) {
  const auto fitting = static_cast<std::size_t>(
      std::clamp(sampleRate / 2 / pitchFrequency(cents / 100.0), 1.0, 128.0));
  spectrum.resize(std::min(spectrum.size(), fitting));
  const double strongest = std::ranges::max(spectrum);
  if (strongest == 0) return {{1, 255}};
  WaveSpectrum wave;
  for (int number = 1; number <= std::ssize(spectrum); ++number) {
    const auto amplitude = static_cast<int>(std::lround(255 * spectrum[number - 1] / strongest));
    if (amplitude > 0) wave.push_back({number, amplitude});
  }
  while (wave.size() > kScanMostHarmonics) {
    wave.erase(std::ranges::min_element(wave, {}, &Harmonic::amplitude));
  }
  return wave;
}

// The notes that share a wave. The player's own timbres go by voice, and instruments by octave.
struct ScanGroup {
  std::size_t place = 0;
  std::size_t timbre = 0;  // the player's own, and then the orchestra's

  auto operator<=>(const ScanGroup&) const = default;
};

class ScanWaveChooser {
 public:
  ScanWaveChooser(const Score& score, const Orchestra& orchestra, double sampleRate)
      : score_(score), orchestra_(orchestra), sampleRate_(sampleRate) {
    for (const auto& timbre : kScanTimbres) timbres_.emplace_back(timbre.begin(), timbre.end());
    for (const Instrument& one : orchestra.instruments) timbres_.push_back(steadySpectrumOf(one));
  }

  void choose(std::vector<ScanChord>& chords, bool byOctave, SongTable& table) const {
    std::map<ScanGroup, int> highest;
    visit(chords, byOctave, [&](ScanGroup group, const ScanVoice& voice) {
      int& cents = highest[group];
      cents = std::max(cents, voice.cents);
    });
    table.waves.clear();
    table.dulled = false;
    std::map<ScanGroup, std::size_t> waves;
    for (const auto& [group, cents] : highest) {
      WaveSpectrum wave = scanWaveOf(timbres_[group.timbre], cents, sampleRate_);
      if (table.waves.size() + 1 >= kScanMostWaves && std::ranges::count(table.waves, wave) == 0) {
        wave = {{1, 255}};
        table.dulled = true;
      }
      waves[group] = std::ranges::find(table.waves, wave) - table.waves.begin();
      if (waves[group] == table.waves.size()) table.waves.push_back(wave);
    }
    visit(chords, byOctave,
          [&](ScanGroup group, ScanVoice& voice) { voice.wave = lowByte(waves[group]); });
  }

 private:
  void visit(std::vector<ScanChord>& chords, bool byOctave, const auto& action) const {
    for (ScanChord& chord : chords) {
      for (std::size_t at = 0; at < chord.voices.size(); ++at) {
        ScanVoice& voice = chord.voices.at(at);
        if (voice.tone != nullptr) action(groupOf(*voice.tone, at, byOctave), voice);
      }
    }
  }

  ScanGroup groupOf(const Tone& tone, std::size_t voice, bool byOctave) const {
    if (orchestra_.instrumentOf(tone.note) != nullptr) {
      return {byOctave ? static_cast<std::size_t>(tone.pitch - 1) / 12 : 0,
              kScanTimbres.size() + orchestra_.ofNote[tone.note]};
    }
    const int wave = score_.notes[tone.note].wave;
    return {voice, wave == 0 ? kScanUsualTimbres.at(voice) : (wave - 1) % kScanTimbres.size()};
  }

  const Score& score_;
  const Orchestra& orchestra_;
  double sampleRate_;
  std::vector<SineSpectrum> timbres_;
};

}  // namespace

void chooseScanWaves(const Score& score, const Orchestra& orchestra, double sampleRate,
                     std::vector<ScanChord>& chords, SongTable& table) {
  const ScanWaveChooser chooser(score, orchestra, sampleRate);
  chooser.choose(chords, true, table);
  if (table.waves.size() > kScanFewWaves) chooser.choose(chords, false, table);
}

}  // namespace tone65
