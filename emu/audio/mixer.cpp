#include "emu/audio/mixer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "emu/audio/step_kernel.hpp"
#include "support/error.hpp"

namespace tone65 {
namespace {

// Work is done in blocks that lie on the absolute grid, which is why slices leave no trace.
constexpr int kBlock = Mixer::kBatchFrames;
using Block = std::array<double, kBlock>;

// A filter that has died away to this is stopped, long before its numbers turn denormal.
constexpr double kInaudible = 1e-20;

// Places ticks on the grid of frames, exactly.
class Grid {
 public:
  struct Position {
    std::int64_t frame = 0;
    double fraction = 0;
  };

  Grid(const Clock& clock, int ticksPerCycle, int rate)
      : frames_(clock.seconds * rate),
        ticks_(clock.cycles * ticksPerCycle),
        perTick_(1 / static_cast<double>(ticks_)) {}

  Position place(std::int64_t tick) const {
    auto product = static_cast<__int128>(tick) * frames_;
    auto low = static_cast<std::int64_t>(product);
    auto frame = product == low ? low / ticks_ : static_cast<std::int64_t>(product / ticks_);
    auto remainder = static_cast<std::int64_t>(product - static_cast<__int128>(frame) * ticks_);
    return {frame, static_cast<double>(remainder) * perTick_};
  }

 private:
  std::int64_t frames_;  // so many frames pass in
  std::int64_t ticks_;   // so many ticks
  double perTick_;
};

struct Stage {
  StepKernel::Poles poles;
  double previous = 0;
  double beforeThat = 0;

  double next(double input) {
    double output = input + poles.beforeThat * beforeThat + poles.previous * previous;
    beforeThat = previous;
    return previous = output;
  }

  bool stopIfFaint() {
    if (std::abs(previous) + std::abs(beforeThat) > kInaudible) return false;
    previous = beforeThat = 0;
    return true;
  }
};

// Each stage waits for its own last result, so several run in the time of one.
template <class... Stages>
void runTogether(double* frames, Stages&... stages) {
  [&](Stages... local) {
    for (int at = 0; at < kBlock; ++at) {
      double value = frames[at];
      ((value = local.next(value)), ...);
      frames[at] = value;
    }
    ((stages = local), ...);
  }(stages...);
}

void run(double* frames, std::span<Stage> stages) {
  for (; stages.size() >= 4; stages = stages.subspan(4)) {
    runTogether(frames, stages[0], stages[1], stages[2], stages[3]);
  }
  for (; stages.size() >= 2; stages = stages.subspan(2)) runTogether(frames, stages[0], stages[1]);
  if (!stages.empty()) runTogether(frames, stages[0]);
}

void addScaled(double* __restrict sums, const double* __restrict frames, double gain) {
  for (int at = 0; at < kBlock; ++at) sums[at] += frames[at] * gain;
}

}  // namespace

// One line on its way to the output. It works on the line's distance from its earliest level,
// so it starts at rest, as if that level had always been there.
class Mixer::Track {
 public:
  Track(const SoundLine& line, const Clock& clock, const Settings& settings)
      : line_(&line),
        filter_(settings.filter ? line.setup().filter : AnalogFilter{}),
        rate_(settings.rate),
        lead_(StepKernel::lookAhead(rate_) - 1),
        grid_(clock, line.setup().ticksPerCycle, rate_),
        waiting_(line.stepsFrom(0)),
        level_(line.earliestLevel()),
        offset_(filter_.couplingHertz > 0 ? 0 : level_) {}

  double offset(int channel) const { return offset_ * pan(channel); }

  std::optional<std::int64_t> nextStepsFirstFrame() const {
    if (waiting_.empty()) return std::nullopt;
    return grid_.place(waiting_.front().tick).frame - lead_;
  }

  void takeSteps() { waiting_ = line_->stepsFrom(nextStep_); }
  void keepPlace() { nextStep_ = line_->stepCount() - ssize(waiting_); }

  void mixBlock(std::int64_t start, std::span<Block> channels) {
    while (addSteps(start)) continue;
    if (atRest_ && start >= burstsEnd_) return;

    run(bursts_.data(), stages_);
    atRest_ = true;
    for (Stage& stage : stages_) atRest_ &= stage.stopIfFaint();
    for (int channel = 0; channel < ssize(channels); ++channel) {
      addScaled(channels[channel].data(), bursts_.data(), kernel_->gain() * pan(channel));
    }
    std::fill(std::copy(bursts_.begin() + kBlock, bursts_.end(), bursts_.begin()), bursts_.end(),
              0);
  }

 private:
  double pan(int channel) const {
    return channel == 0 ? line_->setup().left : line_->setup().right;
  }

  // Returns true if the batch was full, so that the block may have more.
  bool addSteps(std::int64_t start) {
    std::array<StepKernel::Step, StepKernel::kLargestBatch> batch;
    std::size_t count = 0;
    for (; !waiting_.empty() && count < batch.size(); waiting_ = waiting_.subspan(1)) {
      const SoundLine::Step& step = waiting_.front();
      Grid::Position position = grid_.place(step.tick);
      std::int64_t first = std::max<std::int64_t>(position.frame - lead_ - start, 0);
      if (first >= kBlock) break;
      batch[count] = {static_cast<int>(first), position.fraction, step.level - level_};
      count += step.level != level_;
      level_ = step.level;
    }
    if (count == 0) return false;
    if (!kernel_) design();
    kernel_->add(bursts_.data(), std::span(batch).first(count));
    burstsEnd_ = start + batch[count - 1].first + kernel_->width();
    return count == batch.size();
  }

  // Put off until the first step, since most machines have lines that never make a sound.
  void design() {
    kernel_.emplace(filter_, rate_);
    for (const StepKernel::Poles& poles : kernel_->poles()) stages_.push_back({poles});
    bursts_.resize(kBlock + kernel_->width());
  }

  const SoundLine* line_;
  AnalogFilter filter_;
  int rate_;
  int lead_;
  Grid grid_;
  std::span<const SoundLine::Step> waiting_;
  std::int64_t nextStep_ = 0;
  double level_;
  double offset_;

  std::optional<StepKernel> kernel_;
  std::vector<Stage> stages_;
  std::vector<double> bursts_;  // this block, and what spills into the next ones
  std::int64_t burstsEnd_ = -kNever;
  bool atRest_ = true;
};

Mixer::Mixer(const Clock& clock, const std::vector<const SoundLine*>& lines,
             const Settings& settings)
    : clock_(clock), rate_(settings.rate) {
  if (rate_ < kLowestRate || rate_ > kHighestRate) {
    throw UsageError(fmt::format("the sample rate must be from {} to {} Hz, not {}", kLowestRate,
                                 kHighestRate, rate_));
  }
  lookAhead_ = StepKernel::lookAhead(rate_);
  nextFrame_ = frameAt(settings.start);
  nextBlock_ = nextFrame_ - lookAhead_;
  for (const SoundLine* line : lines) {
    if (line->setup().left != line->setup().right) channels_ = 2;
    const Track& track = tracks_.emplace_back(*line, clock, settings);
    nextBlock_ = std::min(nextBlock_, track.nextStepsFirstFrame().value_or(nextBlock_));
  }
  nextBlock_ &= -kBlock;
}

Mixer::Mixer(Mixer&&) noexcept = default;
Mixer& Mixer::operator=(Mixer&&) noexcept = default;
Mixer::~Mixer() = default;

std::span<const float> Mixer::render(Cycles now) {
  return mixUpTo((frameAt(now) - lookAhead_) & -kBlock);
}

std::span<const float> Mixer::finish(Cycles now) { return mixUpTo(frameAt(now)); }

// The first frame that is not before `time`.
std::int64_t Mixer::frameAt(Cycles time) const {
  Grid::Position position = Grid(clock_, 1, rate_).place(time);
  return position.frame + (position.fraction > 0);
}

std::span<const float> Mixer::mixUpTo(std::int64_t end) {
  std::array<double, 2> offsets{};
  for (Track& track : tracks_) {
    track.takeSteps();
    for (int channel = 0; channel < channels_; ++channel) offsets[channel] += track.offset(channel);
  }

  frames_.clear();
  std::array<Block, 2> sums;
  std::array<float, 2 * kBlock> samples;
  for (; nextBlock_ < end; nextBlock_ += kBlock) {
    for (int channel = 0; channel < channels_; ++channel) sums[channel].fill(offsets[channel]);
    for (Track& track : tracks_) track.mixBlock(nextBlock_, std::span(sums).first(channels_));

    std::int64_t from = nextFrame_ - nextBlock_;
    std::int64_t to = std::min<std::int64_t>(end - nextBlock_, kBlock);
    if (from >= to) continue;
    if (channels_ == 1) {
      for (int at = 0; at < kBlock; ++at) samples[at] = static_cast<float>(sums[0][at]);
    } else {
      for (int at = 0; at < kBlock; ++at) {
        samples[2 * at] = static_cast<float>(sums[0][at]);
        samples[2 * at + 1] = static_cast<float>(sums[1][at]);
      }
    }
    frames_.insert(frames_.end(), samples.data() + from * channels_,
                   samples.data() + to * channels_);
    nextFrame_ = nextBlock_ + to;
  }
  for (Track& track : tracks_) track.keepPlace();
  return frames_;
}

}  // namespace tone65
