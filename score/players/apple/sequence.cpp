#include "score/players/apple/sequence.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>
#include <utility>

namespace tone65::apple {
namespace {

constexpr double kHurrySeconds = 0.004;
constexpr double kLongestRamp = 0.25;  // a slope is too coarse to be held for longer
constexpr double kStaleSeconds = 0.02;
constexpr double kHopelessSeconds = 0.06;
constexpr double kRingOutSeconds = 0.02;

struct Order {
  Cue cue;  // a ramp's value is the level that is to have been reached
  bool isRamp = false;
  double stale = HUGE_VAL;  // from then on, a later order makes it needless
  std::optional<std::size_t> offset;
  std::int64_t pass = 0;
};

struct Channel {
  Job job;
  std::vector<Order> orders;
  std::size_t next = 0;
  std::int64_t lastRampPass = -1;

  bool isDone() const { return next == orders.size(); }
};

class SequenceWriter {
 public:
  using Jobs = std::function<std::optional<Job>(int)>;

  SequenceWriter(const Symbols& symbols, double cyclesPerSecond, int channels, const Jobs& jobs)
      : jobs_(jobs),
        cyclesPerSecond_(cyclesPerSecond),
        entryCycles_(symbols("ENTRY_CYCLES")),
        passCycles_(symbols("PASS_CYCLES")),
        ramp_(symbols("SEQUENCE_RAMP")),
        hush_(symbols("SEQUENCE_HUSH")),
        rest_(symbols("SEQUENCE_REST")),
        stop_(symbols("SEQUENCE_STOP")),
        channels_(channels) {}

  Sequence write(double seconds) {
    for (int number = 0; number < std::ssize(channels_); ++number) takeJob(number);
    add(rest_, 0);
    for (;;) {
      const auto soonest = std::ranges::min_element(
          channels_, {}, [this](const Channel& channel) { return dueOf(channel); });
      if (soonest->isDone()) break;
      // The ramps stand still between passes, so entries take half the time, or more when late.
      const int share = now() > dueOf(*soonest) + kHurrySeconds ? 3 : 1;
      if (entriesInARow_ * entryCycles_ >= share * passCycles_ || awaitsPass(*soonest)) {
        pass(1);
      } else if (!waitUntil(dueOf(*soonest))) {
        carryOut(static_cast<int>(soonest - channels_.begin()));
      }
    }
    const double end = std::max(seconds, now() + kRingOutSeconds);
    while (waitUntil(end)) continue;
    add(stop_, 0);
    return {std::move(bytes_), latest_, static_cast<int>(skipped_.size()),
            static_cast<int>(thinned_.size())};
  }

 private:
  double now() const { return static_cast<double>(cycle_) / cyclesPerSecond_ - kLeadInSeconds; }

  // A ramp must have had a pass before the next takes over.
  bool awaitsPass(const Channel& channel) const {
    return channel.orders[channel.next].isRamp && channel.lastRampPass == passes_;
  }

  double dueOf(const Channel& channel) const {
    if (channel.isDone()) return HUGE_VAL;
    const double due = channel.orders[channel.next].cue.due;
    return awaitsPass(channel) ? std::max(due, now()) : due;
  }

  void add(int code, int value) {
    appendEntry(bytes_, code, value);
    cycle_ += entryCycles_;
    ++entriesInARow_;
  }

  void pass(std::int64_t count) {
    if (bytes_.back() == kLongestCount) add(rest_, 0);
    count = std::min<std::int64_t>(count, kLongestCount - bytes_.back());
    bytes_.back() += count;
    passes_ += count;
    cycle_ += count * passCycles_;
    entriesInARow_ = 0;
  }

  // Goes some or all of the way. False if the time has come.
  bool waitUntil(double seconds) {
    const std::int64_t count = std::llround((seconds - now()) * cyclesPerSecond_ / passCycles_);
    if (count > 0) pass(count);
    return count > 0;
  }

  void takeJob(int number) {
    Channel& channel = channels_[number];
    channel.orders.clear();
    channel.next = 0;
    std::optional<Job> job = jobs_(number);
    for (; job && now() > job->levels.front().seconds + kHopelessSeconds; job = jobs_(number)) {
      skipped_.insert(job->note);
    }
    if (!job) return;
    channel.job = std::move(*job);
    channel.orders = ordersOf(channel.job, number);
  }

  std::vector<Order> ordersOf(const Job& job, int number) const {
    std::vector<Order> orders;
    orders.reserve(job.cues.size() + job.levels.size());
    for (const Cue& cue : job.cues) orders.push_back({cue});
    for (std::size_t at = 0; at + 1 < job.levels.size(); ++at) {
      const Point& from = job.levels[at];
      const Point& to = job.levels[at + 1];
      const double span = to.seconds - from.seconds;
      const int pieces = from.value == to.value ? 1 : 1 + static_cast<int>(span / kLongestRamp);
      for (int piece = 0; piece < pieces; ++piece) {
        const double level = from.value + (to.value - from.value) * piece / pieces;
        const int value = job.silenced || level == 0 ? 0 : static_cast<int>((level + 0.5) * 0x100);
        orders.push_back({{from.seconds + span * piece / pieces, ramp_ + number, value}, true});
      }
    }
    orders.push_back({{job.levels.back().seconds, hush_ + number}, true});
    std::ranges::stable_sort(orders, {}, [](const Order& order) { return order.cue.due; });

    std::map<int, Order*> latest;
    for (Order& order : orders) {
      Order* before = std::exchange(latest[order.cue.code], &order);
      if (before == nullptr || before->cue.due <= job.levels.front().seconds) continue;
      before->stale = std::max(order.cue.due, before->cue.due + kStaleSeconds);
    }
    return orders;
  }

  // An attack that starts late ends as late, since a steeper one would click.
  void noteOnset(Channel& channel, double late) {
    latest_ = std::max(latest_, late);
    const auto rest = std::span(channel.orders).subspan(channel.next);
    const auto peak = std::ranges::find_if(rest, &Order::isRamp);
    if (peak != rest.end() && late > 0) peak->cue.due += late;
  }

  void carryOut(int number) {
    Channel& channel = channels_[number];
    Order& order = channel.orders[channel.next++];
    if (now() > order.stale) {
      thinned_.insert(channel.job.note);
      return;
    }
    if (order.isRamp) {
      channel.lastRampPass = passes_;
      if (order.cue.due == channel.job.levels.front().seconds)
        noteOnset(channel, now() - order.cue.due);
    }
    order.offset = bytes_.size();
    order.pass = passes_;
    order.cue.cycle = cycle_;
    add(order.cue.code, 0);
    if (!channel.isDone()) return;
    std::erase_if(channel.orders, [](const Order& some) { return !some.offset; });
    settleRamps(channel);
    settleCues(channel);
    takeJob(number);
  }

  void setValue(const Order& order, std::int64_t value) {
    bytes_[*order.offset + 1] = lowByte(value);
    bytes_[*order.offset + 2] = highByte(value);
  }

  // Slopes are rounded towards 0, so that no level overshoots and wraps round.
  void settleRamps(const Channel& channel) {
    const Order* last = nullptr;
    std::int64_t level = 0;
    for (const Order& order : channel.orders) {
      if (!order.isRamp) continue;
      if (last != nullptr) {
        const std::int64_t passes = order.pass - last->pass;
        const std::int64_t slope = (order.cue.value - level) / passes;
        setValue(*last, slope);
        level += slope * passes;
      }
      last = &order;
    }
  }

  void settleCues(const Channel& channel) {
    std::vector<Cue> cues;
    for (const Order& order : channel.orders) {
      if (!order.isRamp) cues.push_back(order.cue);
    }
    if (channel.job.settle) channel.job.settle(cues);
    auto cue = cues.begin();
    for (const Order& order : channel.orders) {
      if (!order.isRamp) setValue(order, (cue++)->value);
    }
  }

  const Jobs& jobs_;
  double cyclesPerSecond_;
  int entryCycles_, passCycles_;
  int ramp_, hush_, rest_, stop_;
  std::vector<Channel> channels_;
  Bytes bytes_;
  std::int64_t cycle_ = 0;
  std::int64_t passes_ = 0;
  int entriesInARow_ = 0;
  double latest_ = 0;
  std::set<std::size_t> skipped_, thinned_;
};

}  // namespace

void appendEntry(Bytes& sequence, int code, int value, int count) {
  sequence.insert(sequence.end(), {lowByte(code), lowByte(value), highByte(value), lowByte(count)});
}

Sequence writeSequence(const Symbols& symbols, double cyclesPerSecond, int channels,
                       const std::function<std::optional<Job>(int channel)>& nextJob,
                       double seconds) {
  return SequenceWriter(symbols, cyclesPerSecond, channels, nextJob).write(seconds);
}

}  // namespace tone65::apple
