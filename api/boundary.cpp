#include "api/boundary.hpp"

#include <algorithm>
#include <array>

#include "api/tone65.h"

namespace tone65::api {
namespace {

// Of a fixed size, so that even running out of memory can be reported.
thread_local std::array<char, 4096> lastError{};

locale_t plainLocale() {
  static auto* const kPlain = newlocale(LC_ALL_MASK, "C", nullptr);
  return kPlain;
}

}  // namespace

void setLastError(std::string_view text) noexcept {
  if (text.ends_with('\n')) text.remove_suffix(1);
  std::size_t size = std::min(text.size(), lastError.size() - 1);
  const auto splitsCharacter = [&] { return size < text.size() && (text[size] & 0xC0) == 0x80; };
  while (size > 0 && splitsCharacter()) --size;
  *std::copy_n(text.begin(), size, lastError.begin()) = '\0';
}

PlainLocale::PlainLocale() : former_(uselocale(plainLocale())) {}

PlainLocale::~PlainLocale() { uselocale(former_); }

}  // namespace tone65::api

const char* t65_last_error() { return tone65::api::lastError.data(); }
