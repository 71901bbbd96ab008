#pragma once

#include <functional>
#include <string>

#include "emu/audio/sound_line.hpp"
#include "emu/boards/dsp_processor.hpp"
#include "emu/chips/upd7720.hpp"
#include "emu/core/part.hpp"
#include "support/random.hpp"

// What every board around a 7720 has: a sample clock on INT, and a 16-bit DAC on the serial output.
//
// Each tick lowers SOEN, so a word that waits in SO leaves at 2 Mbit/s, and the DAC takes it as its
// last bit arrives. Without one the DAC holds its level. All times here are the 7720's cycles.
namespace tone65 {

class DspCircuit : public Part {
 public:
  static constexpr int kUsualRate = 32'000;

  // `speed` is the number of the 7720's cycles in one of the machine's.
  static SoundLine::Setup soundSetup(std::string name, int rate, int speed);

  Upd7720& chip() { return chip_; }
  const Upd7720& chip() const { return chip_; }
  Processor* processor() override { return &processor_; }
  int rate() const { return rate_; }

  // Throws Error unless the block is part of an upd7720::Image.
  void load(const Block& block);

  // `mayProceed` is asked before each instruction; if it says no, it should also stop the run. A
  // board then keeps its 7720 in step with the 6502, which is slower.
  virtual void watch(std::function<bool()> mayProceed);
  // If set, it is given the address of each instruction that has run. Waiting then takes time.
  std::function<void(Word)> onInstruction;

  std::vector<Count> counts() const override;
  // One sentence on how the program kept up; empty if it has not begun.
  std::string summary() const;

  void reset(Cycles now) override;
  void serialize(Archive& archive) override;

 protected:
  DspCircuit(SoundLine& line, int rate, Random noise);

  // False if it stopped short, for a break.
  bool runTo(Cycles until) { return run(until) == Processor::Halt::timeUp; }
  void restTo(Cycles until);
  bool isWatched() const { return mayProceed_ || processor_.isWatched(); }
  virtual void onWatchChanged() {}

  // Before the tick's edge on INT. It may say that the program has lost a sample, or that no sample
  // is due.
  enum class Beat { kept, missed, held };
  virtual Beat onTick() { return Beat::kept; }
  virtual void onRequest() {}

 private:
  friend class DspProcessor;

  struct State {
    std::int64_t tick = 0;            // the number of the next
    std::int64_t latchTime = kNever;  // on the sound line, of the word that is on its way
    std::int16_t shifted = 0;

    // What the program has been seen to do since its reset. Until it has begun, it is setting up.
    bool hasBegun = false;
    bool takesInterrupts = false;
    bool sendsOutput = false;
    Cycles waitedAtTick = 0;
    Cycles workAtTick = 0;
    Cycles workAtOutput = 0;
    Cycles longestBetweenOutputs = 0;

    std::int64_t samples = 0;
    Cycles worst = 0;
    std::int64_t lostInputs = 0;
    std::int64_t lostInterrupts = 0;
    std::int64_t lateOutputs = 0;
    std::int64_t firstMissed = 0;

    template <class Cereal>
    void serialize(Cereal& archive, std::uint32_t /*version*/) {
      archive(tick, latchTime, shifted, hasBegun, takesInterrupts, sendsOutput);
      archive(waitedAtTick, workAtTick, workAtOutput, longestBetweenOutputs);
      archive(samples, worst, lostInputs, lostInterrupts, lateOutputs, firstMissed);
    }
  };

  Processor::Halt run(Cycles until);
  Processor::Halt runChip(Cycles until);
  bool mayBeginInstruction();
  void findTick();
  Cycles work() const { return chip_.now() - chip_.state().waited; }
  std::int64_t missed() const;
  Cycles worst() const;
  Upd7720::Halt traceInstruction();
  void latchDac();
  void tick();
  void sendToDac();
  void noteOutput();

  SoundLine& line_;
  int rate_;
  Upd7720 chip_;
  DspProcessor processor_{*this, chip_};
  State state_;
  std::int64_t tickTime_ = 0;  // of the next, on the sound line
  std::function<bool()> mayProceed_;
};

}  // namespace tone65
