#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/graphics/chart.hpp"
#include "app/inspect/inspection.hpp"

namespace tone65::inspect {
namespace {

constexpr double kLeft = 84;
constexpr double kWidth = Views::kColumns;
constexpr double kRight = 96;
constexpr double kBetween = 80;  // one chart's labels and the next one's title
constexpr double kLineHeight = 20;
constexpr double kWaveformHeight = 150;
constexpr double kBottomHeight = 200;
constexpr std::size_t kMostFindings = 12;
constexpr double kSpectrogramRange = 90;

constexpr Colour kPeak = 0x3F8FD6;
constexpr Colour kBody = 0x8CCBFF;
constexpr Colour kSteady = 0x62D6A0;
constexpr Colour kAccent = 0xFBB04A;

Axis timeAxis(double from, double to) { return {"Time (s)", from, std::max(to, from + 1e-6)}; }

Axis frequencyAxis(int rate) {
  return {"Frequency (Hz)", Views::kLowestHertz, rate / 2.0, Axis::Scale::logarithmic};
}

Axis amplitudeAxis(double peak) {
  double reach = peak > 0 ? 1.08 * std::max(peak, 1e-5) : 1;
  return {"Level (full scale 1)", -reach, reach};
}

// The next multiple of ten above the strongest.
double ceilingOf(const std::vector<double>& levels) {
  return 10 * std::ceil(std::max(*std::max_element(levels.begin(), levels.end()), -120.0) / 10);
}

// Over enough columns to span a low note's period, or the envelope would ripple.
Level levelAround(const std::vector<Views::Column>& columns, std::size_t at, std::size_t reach) {
  double sum = 0, squares = 0, weights = 0;
  for (std::size_t near = at - std::min(at, reach); near <= at + reach && near < columns.size();
       ++near) {
    const Level& level = columns[near].level;
    double weight = reach + 1 - std::abs(1.0 * near - at);
    sum += weight * level.mean;
    squares += weight * (level.rms * level.rms + level.mean * level.mean);
    weights += weight;
  }
  double mean = sum / weights;
  return {0, mean, std::sqrt(std::max(squares / weights - mean * mean, 0.0))};
}

void drawWaveform(Canvas& canvas, Rect area, const Inspection& inspection) {
  const Survey& survey = inspection.survey;
  double start = inspection.fromSeconds;
  Chart chart{"Waveform", area, timeAxis(start, inspection.toSeconds),
              amplitudeAxis(survey.level.peak)};
  chart.drawFrame(canvas);
  canvas.clip(area);

  // Where a column is shorter than a period, its RMS says nothing, and the samples make a curve.
  constexpr double kShortestEnvelope = 2;
  constexpr double kSmoothingSeconds = 0.02;
  double seconds = inspection.toSeconds - start;
  bool isEnvelope = seconds > kShortestEnvelope;
  const std::vector<Views::Column>& columns = survey.views.waveform;
  auto height = [&](double level) { return chart.at(start, level).y; };
  std::vector<Point> curve;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    const Views::Column& column = columns[at];
    double x = area.x + area.width * at / columns.size();
    auto bar = [&](double low, double high, Colour colour) {
      canvas.fillRect({x, height(high) - 0.5, 1, height(low) - height(high) + 1}, colour);
    };
    bar(column.lowest, column.highest, kPeak);
    if (isEnvelope) {
      Level level =
          levelAround(columns, at, std::lround(kSmoothingSeconds / seconds * columns.size()));
      bar(std::max<double>(level.mean - level.rms, column.lowest),
          std::min<double>(level.mean + level.rms, column.highest), kBody);
    }
    curve.push_back({x + 0.5, height(column.level.mean)});
  }
  if (!isEnvelope) canvas.polyline(curve, kPeak, 1.2);
  canvas.unclip();

  if (!survey.tone) return;
  double from = chart.at(start + survey.tone->fromSeconds, 0).x,
         to = chart.at(start + survey.tone->toSeconds, 0).x;
  canvas.fillRect({from, area.y, std::max(to - from, 2.0), 3}, kSteady);
  canvas.text({area.right(), area.y - 10}, "green: the measured tone",
              {.colour = kSteady, .align = Align::right});
}

void drawColourKey(Canvas& canvas, Rect area, double top) {
  Axis axis{"", top - kSpectrogramRange, top};
  for (int row = 0; row < area.height; ++row) {
    canvas.fillRect({area.x, area.y + row, area.width, 1}, heatColour(1 - row / area.height));
  }
  for (const Axis::Tick& tick : axis.ticks(6)) {
    canvas.text({area.right() + 6, area.bottom() - axis.share(tick.value) * area.height},
                tick.label, {.colour = Chart::kLabel, .anchor = Anchor::middle});
  }
  canvas.text({area.right() + 54, area.centre().y}, "Level (dB)",
              {.colour = Chart::kLabel, .align = Align::centre, .upward = true});
}

void drawSpectrogram(Canvas& canvas, Rect area, const Inspection& inspection) {
  Chart{"Spectrogram", area, timeAxis(inspection.fromSeconds, inspection.toSeconds),
        frequencyAxis(inspection.survey.rate)}
      .drawFrame(canvas);
  const std::vector<std::vector<double>>& columns = inspection.survey.views.spectrogram;
  double top = -60;
  for (const std::vector<double>& column : columns) top = std::max(top, ceilingOf(column));
  Picture heat = Picture::filled(static_cast<int>(columns.size()), Views::kRows);
  for (int x = 0; x < heat.width; ++x) {
    for (int y = 0; y < heat.height; ++y) {
      heat.at(x, heat.height - 1 - y) = heatColour(1 + (columns[x][y] - top) / kSpectrogramRange);
    }
  }
  canvas.drawPicture(heat, area);
  drawColourKey(canvas, {area.right() + 14, area.y, 12, area.height}, top);
}

void drawSpectrum(Canvas& canvas, Rect area, const Survey& survey) {
  const std::vector<double>& levels = survey.views.spectrum;
  std::vector<double> sorted = levels;
  std::sort(sorted.begin(), sorted.end());
  double top = ceilingOf(levels) + 5;
  double bottom =
      std::clamp(10 * std::floor(sorted[sorted.size() / 20] / 10) - 10, top - 165, top - 65);
  Chart chart{"Mean spectrum", area, frequencyAxis(survey.rate), {"Level (dB)", bottom, top}};
  chart.drawFrame(canvas);

  std::vector<Point> curve;
  curve.reserve(levels.size());
  for (std::size_t at = 0; at < levels.size(); ++at) {
    curve.push_back({area.x + area.width * (at + 0.5) / levels.size(), chart.at(1, levels[at]).y});
  }
  canvas.clip(area);
  canvas.polyline(curve, kBody, 1.1);
  curve.insert(curve.end(), {{area.right(), area.bottom()}, {area.x, area.bottom()}});
  canvas.fillPolygon(curve, {kPeak, 0.25});
  canvas.unclip();
}

void drawCloseUp(Canvas& canvas, Rect area, const Inspection& inspection) {
  constexpr double kRoomForDots = 5;
  const Survey& survey = inspection.survey;
  const std::vector<float>& samples = survey.views.closeUp;
  double millisecondsEach = 1000.0 / survey.rate;
  Chart chart{
      fmt::format("Close-up at {:.3f} s", inspection.fromSeconds + survey.views.closeUpSeconds),
      area,
      {"Time (ms)", 0, std::max(samples.size() - 1.0, 1.0) * millisecondsEach},
      amplitudeAxis(levelOf(samples).peak)};
  chart.drawFrame(canvas);
  std::vector<Point> curve(samples.size());
  for (std::size_t at = 0; at < samples.size(); ++at)
    curve[at] = chart.at(at * millisecondsEach, samples[at]);
  canvas.polyline(curve, survey.tone ? kSteady : kBody, 1.4);
  if (area.width < kRoomForDots * samples.size()) return;
  for (Point point : curve) canvas.fillCircle(point, 2, Chart::kText);
}

// Counts are on a logarithmic scale, so that one late write in a million shows. A few long
// pauses would squeeze everything else into one bar, so the far ones are only counted.
void drawGaps(Canvas& canvas, Rect area, const Gaps& gaps) {
  std::int64_t longest = gaps.usual, most = 1, beyond = 0;
  for (auto [gap, count] : gaps.counts) {
    bool rare = gap > 1.25 * gaps.usual && count * 100 < gaps.writes;
    if (!rare) longest = gap;
    most = std::max(most, count);
  }
  for (auto [gap, count] : gaps.counts) beyond += gap > longest ? count : 0;

  double margin = 2.5 + (longest - gaps.shortest) * 0.05;
  Chart chart{beyond > 0 ? fmt::format("Write gaps ({} longer)", beyond) : "Write gaps",
              area,
              {"Gap (cycles)", gaps.shortest - margin, longest + margin, Axis::Scale::whole},
              {"Writes", 0.5, 2.0 * most, Axis::Scale::logarithmic}};
  chart.drawFrame(canvas);
  double width = std::max(0.7 * area.width / (chart.x.to - chart.x.from), 2.0);
  for (auto [gap, count] : gaps.counts) {
    if (gap > longest) break;
    Point top = chart.at(gap, count);
    canvas.fillRect({top.x - width / 2, top.y, width, area.bottom() - top.y}, kAccent);
  }
}

}  // namespace

Picture plotOf(const Inspection& inspection) {
  std::vector<Finding> findings = findingsOf(inspection);
  findings.resize(std::min(findings.size(), kMostFindings));
  Rect waveform{kLeft, 100 + kLineHeight * findings.size(), kWidth, kWaveformHeight};
  Rect spectrogram{kLeft, waveform.bottom() + kBetween, kWidth, Views::kRows};
  Rect row{kLeft, spectrogram.bottom() + kBetween, kWidth, kBottomHeight};
  Canvas canvas(kLeft + kWidth + kRight, static_cast<int>(row.bottom()) + 60, Chart::kPage);

  std::string name = inspection.path.substr(inspection.path.rfind('/') + 1);
  canvas.text({kLeft, 42}, name, {.size = 17, .colour = Chart::kText, .bold = true});
  double y = 72;
  for (const Finding& finding : findings) {
    canvas.text({kLeft, y}, finding.label, {.size = 11, .colour = Chart::kLabel});
    canvas.text({kLeft + 72, y}, finding.text, {.size = 11, .colour = Chart::kText});
    y += kLineHeight;
  }

  drawWaveform(canvas, waveform, inspection);
  drawSpectrogram(canvas, spectrogram, inspection);
  auto part = [&](double from, double width) {
    return Rect{row.x + from, row.y, width, row.height};
  };
  if (const DacChannel* dac = inspection.surveyedDac()) {
    drawSpectrum(canvas, part(0, 420), inspection.survey);
    drawCloseUp(canvas, part(500, 280), inspection);
    drawGaps(canvas, part(860, 240), dac->gaps);
  } else {
    drawSpectrum(canvas, part(0, 640), inspection.survey);
    drawCloseUp(canvas, part(730, 370), inspection);
  }
  return std::move(canvas.picture());
}

}  // namespace tone65::inspect
