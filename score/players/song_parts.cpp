#include "score/players/song_parts.hpp"

#include <map>
#include <optional>
#include <utility>

#include "score/players/refrains.hpp"

namespace tone65 {
namespace {

enum Code : Byte { kStop, kJump, kCall, kReturn };
constexpr int kJumpSize = 3;

void appendAddressed(Bytes& bytes, Code code, std::size_t address) {
  bytes.insert(bytes.end(), {code, lowByte(address), highByte(address)});
}

std::vector<Refrain> refrainsOf(std::span<const SongEvent> events) {
  constexpr std::size_t kShortestWorthCalling = 2;
  std::map<std::pair<std::size_t, Bytes>, std::uint64_t> numbers;
  std::vector<std::uint64_t> items;
  for (const SongEvent& event : events) {
    items.push_back(numbers.try_emplace({event.kind, event.bytes}, numbers.size()).first->second);
  }
  return findRefrains(items, kShortestWorthCalling);
}

// The main line, a stop or a jump to `next`, and then the refrains.
SongPart layOut(std::span<const SongEvent> events, const std::vector<Refrain>& refrains,
                Word address, std::optional<Word> next) {
  std::map<std::size_t, std::size_t> refrainAt;
  for (std::size_t index = 0; index < refrains.size(); ++index) {
    for (std::size_t start : refrains[index].starts) refrainAt[start] = index;
  }
  Bytes bytes;
  const auto append = [&](const SongEvent& event) {
    bytes.insert(bytes.end(), event.bytes.begin(), event.bytes.end());
  };
  std::vector<std::vector<std::size_t>> calls(refrains.size());
  for (std::size_t at = 0; at < events.size();) {
    const auto call = refrainAt.find(at);
    if (call == refrainAt.end()) {
      append(events[at++]);
      continue;
    }
    calls[call->second].push_back(bytes.size());
    appendAddressed(bytes, kCall, 0);
    at += refrains[call->second].length;
  }
  next ? appendAddressed(bytes, kJump, *next) : bytes.push_back(kStop);
  for (std::size_t index = 0; index < refrains.size(); ++index) {
    for (std::size_t call : calls[index]) {
      bytes[call + 1] = lowByte(address + bytes.size());
      bytes[call + 2] = highByte(address + bytes.size());
    }
    const Refrain& refrain = refrains[index];
    for (const SongEvent& event : events.subspan(refrain.starts[0], refrain.length)) append(event);
    bytes.push_back(kReturn);
  }
  return {address, std::move(bytes), events.front().firstSample, static_cast<int>(refrains.size())};
}

}  // namespace

std::vector<SongPart> layOutSong(std::span<const SongEvent> events, Word address, int size,
                                 Refrains refrains) {
  const auto partOf = [&](std::span<const SongEvent> some, Word at, std::optional<Word> next) {
    return layOut(some, refrains == Refrains::yes ? refrainsOf(some) : std::vector<Refrain>{}, at,
                  next);
  };
  std::vector<SongPart> parts{partOf(events, address, {})};
  if (std::ssize(parts.front().bytes) <= size) return parts;

  parts.clear();
  const std::size_t half = size / 2;
  while (!events.empty()) {
    std::size_t count = 0;
    for (std::size_t used = kJumpSize; count < events.size(); ++count) {
      used += events[count].bytes.size();
      if (used > half) break;
    }
    const std::size_t side = parts.size() % 2;
    std::optional<Word> next;
    if (count < events.size()) next = address + (1 - side) * half;
    parts.push_back(partOf(events.first(count), address + side * half, next));
    events = events.subspan(count);
  }
  return parts;
}

}  // namespace tone65
