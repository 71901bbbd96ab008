#include "score/synth/contour.hpp"

#include <algorithm>
#include <cmath>

#include "score/interpolation.hpp"
#include "score/synth/deck.hpp"

namespace tone65::synth {
namespace {

constexpr std::int64_t kLongestSegment = 1 << 24;
constexpr std::size_t kMostSustainSweeps = 24;
constexpr int kPartialsForNoise = 6;
constexpr double kJoinSeconds = 0.002;

void appendSegment(Bytes& bytes, double from, double slope, std::int64_t frames) {
  for (std::int64_t done = 0; done < frames; done += kLongestSegment) {
    for (int index = 0; index < 4; ++index) {
      appendBytes(bytes, std::llround(slope) >> 8 * index, 1);
      appendBytes(bytes, std::llround(from + slope * static_cast<double>(done)) >> 8 * index, 1);
    }
    const std::int64_t rest = std::min(kLongestSegment, frames - done) - 1;
    for (int index = 0; index < 3; ++index) appendBytes(bytes, (rest >> 8 * index) + 1, 1);
  }
}

// The wave that sounds at each time.
Contour wavePath(const Instrument& instrument, double held) {
  Contour path;
  double now = 0;
  auto follow = [&](double from, double to, double seconds) {
    path.push_back({path.empty() ? 0 : now + std::min(kJoinSeconds, seconds / 2), from});
    path.push_back({now += seconds, to});
  };
  auto hold = [&](const Instrument::Sweep& sweep) {
    const double part = std::min(1.0, (held - now) / sweep.seconds);
    if (part <= 0) return;
    follow(sweep.from, sweep.from + (sweep.to - sweep.from) * part, sweep.seconds * part);
  };
  for (const Instrument::Sweep& sweep : instrument.attack) hold(sweep);
  for (std::size_t pass = 0; pass < kMostSustainSweeps && !instrument.sustain.empty(); ++pass) {
    hold(instrument.sustain[pass % instrument.sustain.size()]);
  }
  const double wave = path.empty() ? 0 : path.back().value;
  path.push_back({now = held, wave});

  auto joinOf = [&](const Instrument::Sweep& sweep) {
    return std::clamp<double>(wave, std::min(sweep.from, sweep.to), std::max(sweep.from, sweep.to));
  };
  const auto first = std::ranges::min_element(
      instrument.release, {}, [&](const auto& sweep) { return std::abs(joinOf(sweep) - wave); });
  for (auto sweep = first; sweep != instrument.release.end(); ++sweep) {
    const double from = sweep == first ? joinOf(*sweep) : sweep->from;
    const double part =
        sweep->to == sweep->from ? 1 : (sweep->to - from) / (sweep->to - sweep->from);
    follow(from, sweep->to, sweep->seconds * part);
  }
  return path;
}

Contour amplitudeAlong(const Contour& path, const Instrument::Envelope& envelope) {
  Contour contour{{0, amplitudeAt(envelope, path[0].value)}};
  for (std::size_t at = 1; at < path.size(); ++at) {
    const Corner from = path[at - 1], to = path[at];
    const std::size_t first = contour.size();
    for (const Instrument::Point& point : envelope) {
      const double way = (point.wave - from.value) / (to.value - from.value);
      if (!(way > 0 && way < 1)) continue;
      contour.push_back({from.seconds + way * (to.seconds - from.seconds), point.amplitude});
    }
    if (to.value < from.value) std::reverse(contour.begin() + first, contour.end());
    contour.push_back({to.seconds, amplitudeAt(envelope, to.value)});
  }
  contour.push_back({contour.back().seconds + kJoinSeconds, 0});
  return contour;
}

}  // namespace

double valueAt(const Contour& contour, double seconds) { return interpolate(contour, seconds); }

void curveTo(Contour& contour, Corner end) {
  const Corner start = contour.back();
  const double ratio = end.value / start.value;
  const int pieces = static_cast<int>(std::clamp(8 * std::abs(std::log2(ratio)) + 1, 1.0, 32.0));
  for (int piece = 1; piece <= pieces; ++piece) {
    const double way = static_cast<double>(piece) / pieces;
    contour.push_back(
        {std::lerp(start.seconds, end.seconds, way), start.value * std::pow(ratio, way)});
  }
}

Bytes encodeSegments(const Contour& contour, double rate, std::int64_t frames) {
  Bytes bytes;
  std::int64_t now = 0;
  for (std::size_t at = 1; at < contour.size() && now < frames; ++at) {
    const double length = std::round(contour[at].seconds * rate) - static_cast<double>(now);
    if (length < 1) continue;
    const auto heard = static_cast<std::int64_t>(std::min<double>(length, frames - now));
    const double from = contour[at - 1].value;
    // Rounded towards the start, so that a line to full scale cannot pass it.
    appendSegment(bytes, from, std::trunc((contour[at].value - from) / length), heard);
    now += heard;
  }
  appendSegment(bytes, contour.back().value, 0, frames - now);
  return bytes;
}

std::int64_t framesOfSegment(ByteView segment) {
  std::int64_t rest = 0;
  for (int index = 1; index <= 3; ++index) {
    rest = rest << 8 | lowByte(segment[kSegmentBytes - index] - 1);
  }
  return rest + 1;
}

std::vector<PartialPlan> planPartials(const Instrument& instrument, double hertz, double highest,
                                      double seconds, Random& random) {
  struct Source {
    double ratio;
    double share;
    const Instrument::Envelope* envelope;
  };
  std::vector<Source> sources;
  sources.reserve(instrument.harmonics.size());
  for (const Instrument::Harmonic& harmonic : instrument.harmonics) {
    sources.push_back({harmonic.ratio.value_or(harmonic.number), 1, &harmonic.points});
  }
  for (const Instrument::Noise& noise : instrument.noises) {
    const double width = noise.highest - noise.lowest + 1;
    for (int index = 0; index < kPartialsForNoise; ++index) {
      const double within = (index + random.fraction()) / kPartialsForNoise;
      sources.push_back({noise.lowest - 0.5 + width * within, std::sqrt(width / kPartialsForNoise),
                         &noise.points});
    }
  }
  double loudest = 1;
  for (int wave = 0; wave < instrument.waves; ++wave) {
    double sum = 0;
    for (const Source& source : sources) sum += source.share * amplitudeAt(*source.envelope, wave);
    loudest = std::max(loudest, sum);
  }

  const Contour path = wavePath(instrument, seconds);
  const double fundamental = hertz * std::exp2(instrument.transpose / 12.0);
  std::vector<PartialPlan> plans;
  for (const Source& source : sources) {
    if (std::abs(fundamental * source.ratio) >= highest) continue;
    plans.push_back({fundamental * source.ratio, amplitudeAlong(path, *source.envelope)});
    for (Corner& corner : plans.back().amplitude) {
      corner.value *= source.share * instrument.level / loudest;
    }
  }
  if (plans.empty()) plans.push_back({0, {{0, 0}}});
  return plans;
}

}  // namespace tone65::synth
