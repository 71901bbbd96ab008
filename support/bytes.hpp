#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace tone65 {

using Byte = std::uint8_t;
using Word = std::uint16_t;
using Bytes = std::vector<Byte>;
using ByteView = std::span<const Byte>;

constexpr Byte lowByte(unsigned value) { return static_cast<Byte>(value); }
constexpr Byte highByte(unsigned value) { return static_cast<Byte>(value >> 8); }
constexpr Word makeWord(Byte low, Byte high) { return static_cast<Word>(low | high << 8); }

inline ByteView asBytes(std::string_view text) {
  return {reinterpret_cast<const Byte*>(text.data()), text.size()};
}

inline std::string_view asText(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// The lowest `count` bytes of the value, low byte first.
void appendBytes(Bytes& bytes, std::int64_t value, int count);
// The same, high byte first.
void appendBigEndian(Bytes& bytes, std::uint64_t value, int count);

// The CRC-32 of zip and PNG. Pass an earlier result as `previous` to continue it.
std::uint32_t crc32(ByteView bytes, std::uint32_t previous = 0);

}  // namespace tone65
