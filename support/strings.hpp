#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/bytes.hpp"

namespace tone65 {

// Case changes touch ASCII letters only.
std::string lowerCase(std::string_view text);
std::string upperCase(std::string_view text);

std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
// Takes the first word, and the blanks after it, off a trimmed line.
std::string_view takeWord(std::string_view& line);
// Takes the first line off the text, and gives it without its end. Unlike split, it needs no
// memory.
std::string_view takeLine(std::string_view& text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

// The whole text must be the number.
std::optional<std::int64_t> parseInteger(std::string_view text, int base = 10);

// Hex, written as 200, $200 or 0x200.
std::optional<Word> parseAddress(std::string_view text);

// The candidate that `name` is most likely a misspelling of, if any is close.
std::optional<std::string> closestName(std::string_view name,
                                       const std::vector<std::string>& candidates);

}  // namespace tone65
