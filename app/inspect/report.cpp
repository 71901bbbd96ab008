#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/inspect/inspection.hpp"
#include "support/strings.hpp"

namespace tone65::inspect {
namespace {

constexpr std::size_t kMostGapsInWords = 6;
constexpr std::size_t kMostGapsInJson = 100;

// Never a negative zero.
double rounded(double value, int places) {
  double scale = std::pow(10, places);
  return std::round(value * scale) / scale + 0.0;
}

// Commonest first.
std::vector<std::pair<std::int64_t, std::int64_t>> commonGaps(const Gaps& gaps, std::size_t most) {
  std::vector<std::pair<std::int64_t, std::int64_t>> counts(gaps.counts.begin(), gaps.counts.end());
  std::stable_sort(counts.begin(), counts.end(),
                   [](auto a, auto b) { return a.second > b.second; });
  counts.resize(std::min(counts.size(), most));
  return counts;
}

std::string inWords(const Level& level) {
  if (level.peak == 0) return "silence";
  return fmt::format("peak {:.2f} dB, RMS {:.2f} dB, DC offset {:+.4f}",
                     rounded(decibels(level.peak), 2), rounded(decibels(level.rms), 2),
                     rounded(level.mean, 4));
}

void addTone(std::vector<Finding>& findings, const Tone& tone, double start) {
  NearestNote note = nearestNote(tone.hertz);
  findings.push_back(
      {"pitch", fmt::format("{:.3f} Hz, {} {:+.2f} cents, steady from {:.3f} to {:.3f} s",
                            tone.hertz, note.name, rounded(note.cents, 2), start + tone.fromSeconds,
                            start + tone.toSeconds)});
  const Purity& purity = tone.purity;
  findings.push_back({"noise", fmt::format("SNR {:.1f} dB, SINAD {:.1f} dB, THD {:.1f} dB, "
                                           "worst spur {:.1f} dB at {:.0f} Hz (up to {:.0f} Hz)",
                                           purity.signalToNoise, purity.sinad, purity.distortion,
                                           decibels(purity.worstSpur.amplitude),
                                           purity.worstSpur.hertz, tone.bandHertz)});
  std::vector<std::string> partials;
  partials.reserve(tone.partials.size());
  for (const Partial& partial : tone.partials) {
    partials.push_back(
        fmt::format("{:.1f} ({:.0f})", partial.hertz, rounded(decibels(partial.amplitude), 0)));
  }
  findings.push_back({"partials", "Hz (dB): " + join(partials, ", ")});
}

void addWrites(std::vector<Finding>& findings, const DacChannel& dac, double clockHertz) {
  const Gaps& gaps = dac.gaps;
  findings.push_back(
      {"writes",
       fmt::format("{} to channel {}, at {:.2f} Hz; values {} to {}, read as {} bits", gaps.writes,
                   dac.number, dac.rate(clockHertz), dac.lowest, dac.highest, dac.bits)});
  if (gaps.counts.empty()) return;
  if (gaps.counts.size() == 1) {
    findings.push_back({"gaps", fmt::format("always {} cycles; no jitter", gaps.usual)});
    return;
  }
  std::vector<std::string> counts;
  for (auto [gap, count] : commonGaps(gaps, kMostGapsInWords))
    counts.push_back(fmt::format("{} x {}", count, gap));
  if (gaps.counts.size() > counts.size()) counts.emplace_back("...");
  findings.push_back(
      {"gaps", fmt::format("{} to {} cycles, mean {:.3f}, jitter {:.3f} RMS: {}", gaps.shortest,
                           gaps.longest, gaps.mean, gaps.jitter, join(counts, ", "))});
}

Json::Object toJson(const Level& level) {
  return {{"peak_db", rounded(decibels(level.peak), 3)},
          {"rms_db", rounded(decibels(level.rms), 3)},
          {"dc", rounded(level.mean, 8)}};
}

Json::Object toJson(const Partial& partial) {
  return {{"hertz", rounded(partial.hertz, 3)}, {"db", rounded(decibels(partial.amplitude), 2)}};
}

Json::Object toJson(const Tone& tone, double start) {
  NearestNote note = nearestNote(tone.hertz);
  Json::Array partials;
  for (const Partial& partial : tone.partials) partials.emplace_back(toJson(partial));
  return {
      {"hertz", rounded(tone.hertz, 6)},          {"note", note.name},
      {"cents", rounded(note.cents, 4)},          {"from", rounded(start + tone.fromSeconds, 6)},
      {"to", rounded(start + tone.toSeconds, 6)}, {"partials", partials}};
}

Json::Object toJson(const Purity& purity, double bandHertz) {
  return {{"snr_db", rounded(purity.signalToNoise, 2)},
          {"sinad_db", rounded(purity.sinad, 2)},
          {"thd_db", rounded(purity.distortion, 2)},
          {"worst_spur", toJson(purity.worstSpur)},
          {"band_hertz", rounded(bandHertz, 3)}};
}

Json::Object toJson(const DacChannel& dac, double clockHertz) {
  Json::Array counts;
  for (auto [gap, count] : commonGaps(dac.gaps, kMostGapsInJson)) {
    counts.emplace_back(Json::Object{{"cycles", gap}, {"count", count}});
  }
  return {{"channel", dac.number},
          {"count", dac.gaps.writes},
          {"rate", rounded(dac.rate(clockHertz), 6)},
          {"min_gap", dac.gaps.shortest},
          {"max_gap", dac.gaps.longest},
          {"usual_gap", dac.gaps.usual},
          {"mean_gap", rounded(dac.gaps.mean, 6)},
          {"jitter", rounded(dac.gaps.jitter, 6)},
          {"gaps", counts},
          {"min_value", dac.lowest},
          {"max_value", dac.highest},
          {"bits", dac.bits}};
}

}  // namespace

std::vector<Finding> findingsOf(const Inspection& inspection) {
  std::vector<Finding> findings = {{"format", inspection.format}};
  std::size_t channels = inspection.soundChannels.size();
  std::string range =
      fmt::format("{:.3f} to {:.3f} s", inspection.fromSeconds, inspection.toSeconds);
  if (!inspection.channel) {
    range += fmt::format(", the mean of {} channels", channels);
  } else if (channels + inspection.dacChannels.size() > 1) {
    range += fmt::format(", channel {}", *inspection.channel);
  }
  findings.push_back({"range", range});

  for (std::size_t number = 0; number < channels; ++number) {
    const SoundChannel& channel = inspection.soundChannels[number];
    std::string text = inWords(channel.level);
    if (channel.clipped > 0) text += fmt::format(", samples at full scale: {}", channel.clipped);
    findings.push_back({channels > 1 ? fmt::format("level {}", number) : "level", text});
  }
  if (channels == 0) findings.push_back({"level", inWords(inspection.survey.level)});

  if (inspection.survey.tone) {
    addTone(findings, *inspection.survey.tone, inspection.fromSeconds);
  } else {
    findings.push_back({"pitch", "no steady tone"});
  }
  for (const DacChannel& dac : inspection.dacChannels)
    addWrites(findings, dac, inspection.clockHertz);
  return findings;
}

Json::Object jsonOf(const Inspection& inspection) {
  Json::Array channels;
  for (const SoundChannel& channel : inspection.soundChannels) {
    Json::Object members = toJson(channel.level);
    members.insert(members.begin(), {"channel", channels.size()});
    members.push_back({"clipped", channel.clipped});
    channels.emplace_back(std::move(members));
  }
  for (const DacChannel& dac : inspection.dacChannels)
    channels.emplace_back(toJson(dac, inspection.clockHertz));

  const std::optional<Tone>& tone = inspection.survey.tone;
  const DacChannel* dac = inspection.surveyedDac();
  return {{"file", inspection.path},
          {"format", inspection.format},
          {"rate",
           dac ? Json(rounded(dac->rate(inspection.clockHertz), 6)) : Json(inspection.survey.rate)},
          {"from", rounded(inspection.fromSeconds, 6)},
          {"to", rounded(inspection.toSeconds, 6)},
          {"seconds", rounded(inspection.toSeconds - inspection.fromSeconds, 6)},
          {"channel", inspection.channel ? Json(*inspection.channel) : Json()},
          {"level", toJson(inspection.survey.level)},
          {"pitch", tone ? Json(toJson(*tone, inspection.fromSeconds)) : Json()},
          {"noise", tone ? Json(toJson(tone->purity, tone->bandHertz)) : Json()},
          {"writes", dac ? Json(toJson(*dac, inspection.clockHertz)) : Json()},
          {"channels", channels}};
}

}  // namespace tone65::inspect
