#include "support/bytes.hpp"

#include <array>

namespace tone65 {

void appendBytes(Bytes& bytes, std::int64_t value, int count) {
  for (int index = 0; index < count; ++index)
    bytes.push_back(static_cast<Byte>(value >> 8 * index));
}

void appendBigEndian(Bytes& bytes, std::uint64_t value, int count) {
  while (count-- > 0) bytes.push_back(static_cast<Byte>(value >> 8 * count));
}

std::uint32_t crc32(ByteView bytes, std::uint32_t previous) {
  static constexpr auto kTable = [] {
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t index = 0; index < table.size(); ++index) {
      std::uint32_t value = index;
      for (int bit = 0; bit < 8; ++bit) value = value >> 1 ^ (value & 1 ? 0xEDB88320 : 0);
      table[index] = value;
    }
    return table;
  }();
  std::uint32_t crc = ~previous;
  for (Byte byte : bytes) crc = kTable[lowByte(crc ^ byte)] ^ crc >> 8;
  return ~crc;
}

}  // namespace tone65
