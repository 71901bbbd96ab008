#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "score/synth/tables.hpp"
#include "support/bytes.hpp"
#include "support/error.hpp"

// The commands that roms/lib/synth/sequencer.inc obeys, and the plan of its data bank.
namespace tone65::synth {

// As in roms/lib/synth/synthesizer.inc, and tested against it.
constexpr Byte kStoreBank = 2;
constexpr Word kDeckAddress = 0x0A00;
constexpr std::size_t kDeckBytes = 0x1000;
constexpr int kHeapStart = 0x1A02;
constexpr int kHeapEnd = 0xFF00;
constexpr int kBlockSamples = 170;

class MemoryFull : public Error {
 public:
  MemoryFull();
};

using tone65::appendBytes;  // programs also know it as synth::appendBytes

class DeckWriter {
 public:
  // Computes the blocks before this one.
  void advanceTo(std::int64_t block);

  // What is placed from now on is kept until this block has been computed.
  void keepUntil(std::int64_t block) { lastBlock_ = block; }

  // Each returns the address, or throws MemoryFull.
  Word store(const Bytes& bytes);
  Word storeZeros(std::size_t count);
  Word storeFunction(const SharedTable& table);

  // Changes what has been placed, just before a block to come is computed.
  void storeBefore(std::int64_t block, Word address, Bytes bytes);

  void startVoice(Word address);

  // Ends the sound after this many samples.
  std::vector<Bytes> finish(std::int64_t samples);

 private:
  struct Holding {
    int end = 0;
    std::int64_t lastBlock = 0;
    SharedTable table;
  };

  Word allocate(std::size_t size, int alignment);
  void computeTo(std::int64_t block);
  std::optional<Word> findGap(std::size_t size, int alignment) const;
  void write(Word address, const Bytes& bytes);
  void command(const Bytes& bytes);

  std::vector<Bytes> decks_{1};
  std::map<int, Holding> held_;
  std::multimap<std::int64_t, std::pair<Word, Bytes>> changes_;  // by their blocks
  std::size_t changeBytes_ = 0;                                  // of all that there have been
  std::int64_t block_ = 0;
  std::int64_t lastBlock_ = 0;
};

}  // namespace tone65::synth
