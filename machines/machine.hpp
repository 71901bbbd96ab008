#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "emu/audio/sound_line.hpp"
#include "emu/chips/mos6502.hpp"
#include "emu/core/bus.hpp"
#include "emu/core/part.hpp"
#include "machines/media_links.hpp"
#include "machines/mos6502_processor.hpp"
#include "machines/setup.hpp"
#include "support/random.hpp"

namespace tone65 {

// A CPU, its bus, and the parts on it. A kind of machine derives from this and adds its parts in
// its constructor; boards add theirs afterwards. buildMachine (catalog.hpp) does both.
class Machine {
 public:
  Machine(MachineSetup setup, Clock clock);
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;
  virtual ~Machine();

  const MachineSetup& setup() const { return setup_; }
  const Clock& clock() const { return clock_; }
  virtual Cycles now() const { return processor().now(); }

  // The first keeps the machine's time. Any others are on its boards.
  const std::vector<Processor*>& processors() const { return processors_; }
  Processor& processor() const { return *processors_.front(); }
  // Null if the machine has none of that name.
  Processor* findProcessor(std::string_view name) const;

  // These are processor()'s.
  virtual Word pc() const { return processor().pc(); }
  virtual void addBreakpoint(Word address) { processor().addBreakpoint(address); }
  virtual void removeBreakpoint(Word address) { processor().removeBreakpoint(address); }

  // On a machine with no 6502, cpu() and bus() lie unused.
  virtual bool has6502() const { return &processor() == &mos6502_; }
  Bus& bus() { return bus_; }
  Mos6502& cpu() { return cpu_; }

  // --- Putting it together

  // Parts are saved, reset and searched in the order in which they are added.
  template <class SomePart, class... Arguments>
  SomePart& add(Arguments&&... arguments) {
    auto part = std::make_unique<SomePart>(std::forward<Arguments>(arguments)...);
    SomePart& added = *part;
    adopt(std::move(part));
    return added;
  }

  SoundLine& addSound(SoundLine::Setup setup);

  // Memory that is not yet mapped. RAM holds noise from the seed.
  std::span<Byte> addRam(std::size_t size);
  std::span<Byte> addRom(const Program& firmware, Word first, std::size_t size);

  // How boards reach the address space. A banked machine puts them in the right bank.
  virtual void mapMemory(Word first, std::span<Byte> memory,
                         MemoryMap::Access access = MemoryMap::Access::readWrite);
  virtual void mapDevice(Word first, Word last, Device& device);
  virtual void unmapDevice(Word first, Word last);

  // Replaces the ROM at those addresses, or puts ROM there.
  virtual void overlayRom(const Block& image);

  // A stream of its own for each purpose, so that adding a board changes no other part's choices.
  Random randomFor(std::string_view purpose) const;

  // Called once the boards and ROMs are in, before the first reset.
  virtual void completeWiring() {}

  // --- Using it

  // The first part that is a Thing, such as a Screen (emu/core/controls.hpp); null if none is.
  template <class Thing>
  Thing* find() {
    std::vector<Thing*> things = findAll<Thing>();
    return things.empty() ? nullptr : things.front();
  }

  template <class Thing>
  std::vector<Thing*> findAll() {
    std::vector<Thing*> things;
    for (const std::unique_ptr<Part>& part : parts_) {
      if (auto* thing = dynamic_cast<Thing*>(part.get())) things.push_back(thing);
    }
    return things;
  }

  // The files that no part keeps track of; see machines/media.hpp.
  MediaLinks& links() { return links_; }

  std::vector<const SoundLine*> sounds() const;
  std::vector<Count> counts() const;

  // Looking disturbs nothing. A poke is a write as the CPU would make it; false if it met ROM or
  // nothing at all.
  Byte peek(Word address) const { return bus_.direct->peek(address, now()); }
  bool poke(Word address, Byte value);

  // Throws Error if the block does not lie in RAM.
  virtual void load(const Block& block);
  // As load(), but a 7720's image goes to the machine's 7720. Throws UsageError if it has none.
  void loadBlock(const Block& block);

  // Leaves the machine as its firmware would before it runs a program, in no emulated time.
  // Called before anything is loaded, when the run will begin with start().
  virtual void skipBoot() {}
  virtual bool hasFirmware() const { return true; }

  // Enters a program with S at FF and decimal mode off.
  virtual void start(Word address);
  virtual void reset();

  // One slice: the processor runs and the parts catch up. Runner (runner.hpp) calls these.
  virtual Processor::Halt run(Cycles until);
  void retireSounds();
  void finish();

  void serialize(Archive& archive);

 protected:
  // For a machine with no 6502: the processor of one of its parts takes that one's place.
  void keepTimeBy(Processor& own);

 private:
  void adopt(std::unique_ptr<Part> part);

  MachineSetup setup_;
  Clock clock_;
  Bus bus_;
  Mos6502 cpu_{bus_};
  Mos6502Processor mos6502_{cpu_, bus_, [this](const Block& block) { load(block); }};
  std::vector<Processor*> processors_{&mos6502_};
  Random ramNoise_;
  MediaLinks links_;
  std::vector<std::unique_ptr<Bytes>> roms_;
  std::vector<std::unique_ptr<SoundLine>> sounds_;
  std::vector<std::unique_ptr<Part>> parts_;
};

[[noreturn]] void refuseForLackOf(const Machine& machine, std::string_view what);

// One of the controls of emu/core/controls.hpp. `what` names it if the machine has none.
template <class Control>
Control& requireControl(Machine& machine, std::string_view what) {
  if (auto* control = machine.find<Control>()) return *control;
  refuseForLackOf(machine, what);
}

}  // namespace tone65
