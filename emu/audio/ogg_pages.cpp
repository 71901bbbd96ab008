#include "emu/audio/ogg_pages.hpp"

#include <cstdint>
#include <numeric>

namespace tone65 {
namespace {

// A page's header, by RFC 3533.
constexpr std::size_t kOggSerialAt = 14;
constexpr std::size_t kOggChecksumAt = 22;
constexpr std::size_t kOggHeaderBytes = 27;  // the last counts the segments, whose sizes follow
constexpr std::uint32_t kOggPolynomial = 0x04C11DB7;
constexpr std::uint32_t kOggSerial = 6502;

void putOggNumber(std::span<Byte> page, std::size_t at, std::uint32_t value) {
  for (std::size_t index = 0; index < 4; ++index) page[at + index] = lowByte(value >> 8 * index);
}

std::uint32_t oggChecksumOf(ByteView page) {
  std::uint32_t sum = 0;
  for (const Byte byte : page) {
    sum ^= std::uint32_t{byte} << 24;
    for (int bit = 0; bit < 8; ++bit) sum = sum << 1 ^ (sum >> 31) * kOggPolynomial;
  }
  return sum;
}

// 0 unless the bytes hold all of the page.
std::size_t sizeOfOggPage(ByteView bytes) {
  if (bytes.size() < kOggHeaderBytes) return 0;
  const std::size_t segments = bytes[kOggHeaderBytes - 1];
  if (bytes.size() < kOggHeaderBytes + segments) return 0;
  const ByteView sizes = bytes.subspan(kOggHeaderBytes, segments);
  const std::size_t size = std::accumulate(sizes.begin(), sizes.end(), kOggHeaderBytes + segments);
  return size <= bytes.size() ? size : 0;
}

}  // namespace

Bytes OggPages::renumber(ByteView piece) {
  waiting_.insert(waiting_.end(), piece.begin(), piece.end());
  Bytes pages;
  while (const std::size_t size = sizeOfOggPage(waiting_)) {
    const std::span<Byte> page = std::span(waiting_).first(size);
    putOggNumber(page, kOggSerialAt, kOggSerial);
    putOggNumber(page, kOggChecksumAt, 0);
    putOggNumber(page, kOggChecksumAt, oggChecksumOf(page));
    pages.insert(pages.end(), page.begin(), page.end());
    waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<std::ptrdiff_t>(size));
  }
  return pages;
}

}  // namespace tone65
