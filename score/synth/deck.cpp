#include "score/synth/deck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tone65::synth {
namespace {

// As in roms/lib/synth/sequencer.inc, and tested against it.
enum DeckCommand : Byte { kNextDeck, kStoreBytes, kClearBytes, kStartVoice, kCompute, kEndSound };

constexpr std::size_t kLongestRun = 255;
constexpr int kPageBytes = 256;
constexpr std::size_t kMostDecks = 65536;

[[noreturn]] void refuseSize() {
  throw Error(fmt::format("the score compiles to over {} MB", kMostDecks * kDeckBytes >> 20));
}

}  // namespace

MemoryFull::MemoryFull()
    : Error(fmt::format("the voices, functions, envelopes and delay lines in use at once need more "
                        "than the synthesizer's {}K",
                        (kHeapEnd - kHeapStart) / 1024)) {}

void DeckWriter::command(const Bytes& bytes) {
  if (decks_.back().size() + bytes.size() >= kDeckBytes) {
    if (decks_.size() == kMostDecks) refuseSize();
    decks_.back().push_back(kNextDeck);
    decks_.emplace_back();
  }
  decks_.back().insert(decks_.back().end(), bytes.begin(), bytes.end());
}

void DeckWriter::computeTo(std::int64_t block) {
  while (block_ < block) {
    const std::int64_t run = std::min<std::int64_t>(block - block_, kLongestRun);
    command({kCompute, lowByte(run)});
    block_ += run;
  }
}

void DeckWriter::advanceTo(std::int64_t block) {
  for (; !changes_.empty() && changes_.begin()->first <= block; changes_.erase(changes_.begin())) {
    const auto& [due, change] = *changes_.begin();
    computeTo(due);
    write(change.first, change.second);
  }
  computeTo(block);
  std::erase_if(held_,
                [&](auto& item) { return item.second.lastBlock < block && !item.second.table; });
}

std::optional<Word> DeckWriter::findGap(std::size_t size, int alignment) const {
  auto aligned = [&](int address) { return (address + alignment - 1) / alignment * alignment; };
  std::int64_t start = aligned(kHeapStart);
  for (const auto& [address, holding] : held_) {
    if (start + static_cast<std::int64_t>(size) <= address) break;
    start = aligned(holding.end);
  }
  if (start + static_cast<std::int64_t>(size) > kHeapEnd) return {};
  return static_cast<Word>(start);
}

// Functions that no voice uses stay until their room is needed.
Word DeckWriter::allocate(std::size_t size, int alignment) {
  std::optional<Word> address = findGap(size, alignment);
  if (!address) {
    std::erase_if(held_, [&](auto& item) { return item.second.lastBlock < block_; });
    address = findGap(size, alignment);
  }
  if (!address) throw MemoryFull();
  held_[*address] = {*address + static_cast<int>(size), lastBlock_};
  return *address;
}

void DeckWriter::write(Word address, const Bytes& bytes) {
  for (std::size_t at = 0; at < bytes.size(); at += kLongestRun) {
    const std::size_t count = std::min(kLongestRun, bytes.size() - at);
    Bytes run{kStoreBytes, lowByte(address + at), highByte(address + at), lowByte(count)};
    for (Byte byte : ByteView(bytes).subspan(at, count)) run.push_back(byte);
    command(run);
  }
}

Word DeckWriter::store(const Bytes& bytes) {
  if (bytes.empty()) return kHeapStart;
  const Word address = allocate(bytes.size(), 1);
  write(address, bytes);
  return address;
}

Word DeckWriter::storeZeros(std::size_t count) {
  const Word address = allocate(count, 1);
  for (std::size_t at = 0; at < count; at += kLongestRun) {
    command({kClearBytes, lowByte(address + at), highByte(address + at),
             lowByte(std::min(kLongestRun, count - at))});
  }
  return address;
}

Word DeckWriter::storeFunction(const SharedTable& table) {
  for (auto& [address, holding] : held_) {
    if (holding.table != table) continue;
    holding.lastBlock = std::max(holding.lastBlock, lastBlock_);
    return address;
  }
  Bytes pages(2 * kFunctionPoints);
  for (int point = 0; point < kFunctionPoints; ++point) {
    const auto value = static_cast<Word>(std::lround((*table)[point] * 32767));
    const int at = point % 2 * kPageBytes + point / 2;
    pages[at] = lowByte(value);
    pages[at + kFunctionPoints] = highByte(value);
  }
  const Word address = allocate(pages.size(), kPageBytes);
  held_[address].table = table;
  write(address, pages);
  return address;
}

void DeckWriter::storeBefore(std::int64_t block, Word address, Bytes bytes) {
  changeBytes_ += bytes.size();
  if (changeBytes_ > kMostDecks * kDeckBytes) refuseSize();
  changes_.emplace(block, std::pair(address, std::move(bytes)));
}

void DeckWriter::startVoice(Word address) {
  command({kStartVoice, lowByte(address), highByte(address)});
}

std::vector<Bytes> DeckWriter::finish(std::int64_t samples) {
  advanceTo((samples + kBlockSamples - 1) / kBlockSamples);
  command({kEndSound, lowByte(block_ * kBlockSamples - samples)});
  return std::move(decks_);
}

}  // namespace tone65::synth
