#include "app/analyze/analysis_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "app/graphics/chart.hpp"

namespace tone65::analyze {
namespace {

constexpr std::array<Colour, 8> kHarmonicInks = {0x5AB4FF, 0xFFB347, 0x6FDC8C, 0xFF7B8A,
                                                 0xC49BFF, 0x4DD9D0, 0xF2E36B, 0xB8C2CF};

// The silence after a short sound is left out.
int slicesShown(const Analysis& analysis) {
  constexpr int kFewest = 8;
  int slices = layout().slices;
  while (slices > kFewest && std::ranges::max(analysis.amplitudes[slices - 2]) == 0) --slices;
  return slices;
}

void drawAmplitudes(Canvas& canvas, Rect area, const Axis& time, const Analysis& analysis,
                    const Tuning& tuning) {
  const int slices = slicesShown(analysis);
  const int harmonics = layout().harmonics;
  constexpr double kRange = 48;  // dB
  const double spacing = 1 / tuning.sliceSeconds();
  const Chart chart{fmt::format("Measured: {} slices of {} harmonics", slices, harmonics),
                    area,
                    time,
                    {"Frequency (Hz)", spacing / 2, spacing * (harmonics + 0.5)}};
  chart.drawFrame(canvas);
  Picture cells = Picture::filled(slices, harmonics);
  for (int slice = 0; slice < slices; ++slice) {
    for (int index = 0; index < harmonics; ++index) {
      const double level = 20 * std::log10(std::max<double>(analysis.amplitudes[slice][index], 1));
      cells.pixels[(harmonics - 1 - index) * slices + slice] = heatColour(level / kRange);
    }
  }
  canvas.drawPicture(cells, area);
}

void drawSegments(Canvas& canvas, Rect area, const Axis& time, const Analysis& analysis,
                  const Tuning& tuning) {
  constexpr double kLabelledAbove = 20;
  const Chart chart{fmt::format("Fitted: {} harmonics in {} bytes", analysis.harmonics.size(),
                                analysis.segmentBytes),
                    area,
                    time,
                    {"Amplitude", 0, 270}};
  chart.drawFrame(canvas);
  std::vector<Point> labels;
  for (const Instrument::Harmonic& harmonic : analysis.harmonics) {
    const Colour ink = kHarmonicInks.at((harmonic.number - 1) % kHarmonicInks.size());
    auto place = [&](const Instrument::Point& point) {
      return chart.at((point.wave + 0.5) * tuning.sliceSeconds(), point.amplitude);
    };
    std::vector<Point> corners;
    for (const Instrument::Point& point : harmonic.points) corners.push_back(place(point));
    canvas.polyline(corners, ink, 1.4);
    for (Point corner : corners) canvas.fillCircle(corner, 2.2, ink);
    const auto top = std::ranges::max(harmonic.points, {}, &Instrument::Point::amplitude);
    const Point label{place(top).x + 5, place(top).y - 4};
    auto isNear = [&](Point other) {
      return std::abs(other.x - label.x) < 16 && std::abs(other.y - label.y) < 10;
    };
    if (top.amplitude < kLabelledAbove || std::ranges::any_of(labels, isNear)) continue;
    labels.push_back(label);
    canvas.text(label, std::to_string(harmonic.number), {.size = 8, .colour = ink});
  }
}

}  // namespace

Picture plotAnalysis(const Analysis& analysis, const Tuning& tuning) {
  Canvas canvas(1060, 490, Chart::kPage);
  const Axis time{"Time (s)", 0, slicesShown(analysis) * tuning.sliceSeconds()};
  drawAmplitudes(canvas, {76, 44, 384, 384}, time, analysis, tuning);
  drawSegments(canvas, {546, 44, 490, 384}, time, analysis, tuning);
  return canvas.picture();
}

}  // namespace tone65::analyze
