#include "app/lua/pattern.hpp"

#include <lua.hpp>

#include <algorithm>
#include <cctype>

namespace tone65::lua {
namespace {

constexpr int kDeepestPattern = 200;

// What follows a '%': the letter of a class, or a character that stands for itself.
bool isInClass(unsigned char name, unsigned char c) {
  int found = 0;
  switch (name | 0x20) {
    case 'a': found = std::isalpha(c); break;
    case 'c': found = std::iscntrl(c); break;
    case 'd': found = std::isdigit(c); break;
    case 'g': found = std::isgraph(c); break;
    case 'l': found = std::islower(c); break;
    case 'p': found = std::ispunct(c); break;
    case 's': found = std::isspace(c); break;
    case 'u': found = std::isupper(c); break;
    case 'w': found = std::isalnum(c); break;
    case 'x': found = std::isxdigit(c); break;
    case 'z': found = c == 0; break;
    default: return name == c;
  }
  return (found != 0) == (name >= 'a');
}

// `set` is ".", "c", "%c" or "[...]".
bool isInSet(std::string_view set, unsigned char c) {
  if (set.size() == 1) return set[0] == '.' || static_cast<unsigned char>(set[0]) == c;
  if (set[0] == '%') return isInClass(set[1], c);
  const bool wanted = set[1] != '^';
  for (std::size_t at = wanted ? 1 : 2; at + 1 < set.size(); ++at) {
    const unsigned char first = set[at];
    if (first == '%') {
      if (isInClass(set[++at], c)) return wanted;
      continue;
    }
    if (set[at + 1] == '-' && at + 3 < set.size()) at += 2;
    if (first <= c && c <= static_cast<unsigned char>(set[at])) return wanted;
  }
  return !wanted;
}

// %b, %f and %1 are not sets, and cannot be repeated.
bool startsWithEscape(std::string_view rest) {
  return rest.size() > 1 && rest[0] == '%' &&
         (rest[1] == 'b' || rest[1] == 'f' || (rest[1] >= '0' && rest[1] <= '9'));
}

}  // namespace

std::optional<std::size_t> PatternMatcher::matchAt(std::size_t start) {
  start_ = start;
  captureCount_ = 0;
  return matches(start, pattern_, 0) ? std::optional(end_) : std::nullopt;
}

bool PatternMatcher::matches(std::size_t at, std::string_view rest, int depth) {
  if (depth > kDeepestPattern) luaL_error(lua_, "pattern too complex");
  while (!rest.empty() && rest != "$") {
    if (rest[0] == '(') return matchesCapture(at, rest.substr(1), depth + 1);
    if (rest[0] == ')') return matchesClosing(at, rest.substr(1), depth + 1);
    if (startsWithEscape(rest)) {
      const std::optional<std::size_t> next = afterEscape(at, rest);
      if (!next) return false;
      at = *next;
      continue;
    }
    const std::string_view set = takeSet(rest);
    const char count = rest.empty() ? '\0' : rest[0];
    const bool mayBeAbsent = count == '*' || count == '-' || count == '?';
    if (!holds(set, at)) {
      if (!mayBeAbsent) return false;
      rest.remove_prefix(1);
    } else if (count == '?') {
      rest.remove_prefix(1);
      if (matches(at + 1, rest, depth + 1)) return true;
    } else if (mayBeAbsent || count == '+') {
      return matchesRepeated(at, set, rest, depth + 1);
    } else {
      ++at;
    }
  }
  end_ = at;
  return rest.empty() || at == text_.size();
}

bool PatternMatcher::matchesCapture(std::size_t at, std::string_view rest, int depth) {
  if (captureCount_ == std::ssize(captures_)) luaL_error(lua_, "too many captures");
  const bool isPosition = rest.starts_with(')');
  captures_[captureCount_++] = {isPosition ? Capture::Kind::position : Capture::Kind::open, at, at};
  if (matches(at, rest.substr(isPosition ? 1 : 0), depth)) return true;
  --captureCount_;
  return false;
}

bool PatternMatcher::matchesClosing(std::size_t at, std::string_view rest, int depth) {
  for (int number = captureCount_; number-- > 0;) {
    Capture& capture = captures_[number];
    if (capture.kind != Capture::Kind::open) continue;
    capture = {Capture::Kind::text, capture.start, at};
    if (matches(at, rest, depth)) return true;
    capture.kind = Capture::Kind::open;
    return false;
  }
  return luaL_error(lua_, "invalid pattern capture") != 0;
}

// `rest` starts with '*', '+' or '-'.
bool PatternMatcher::matchesRepeated(std::size_t at, std::string_view set, std::string_view rest,
                                     int depth) {
  const char count = rest[0];
  rest.remove_prefix(1);
  if (count == '-') {
    while (!matches(at, rest, depth)) {
      if (!holds(set, at++)) return false;
    }
    return true;
  }
  const std::size_t shortest = count == '+' ? at + 1 : at;
  while (holds(set, at)) ++at;
  while (!matches(at, rest, depth)) {
    if (at-- == shortest) return false;
  }
  return true;
}

std::optional<std::size_t> PatternMatcher::afterEscape(std::size_t at, std::string_view& rest) {
  const char kind = rest[1];
  rest.remove_prefix(2);
  if (kind == 'b') {
    if (rest.size() < 2) luaL_error(lua_, "malformed pattern (missing arguments to '%%b')");
    const char opener = rest[0], closer = rest[1];
    rest.remove_prefix(2);
    return afterBalanced(at, opener, closer);
  }
  if (kind == 'f') {
    if (!rest.starts_with('[')) luaL_error(lua_, "missing '[' after '%%f' in pattern");
    const std::string_view set = takeSet(rest);
    watchdog_.countSteps(lua_, set.size());
    const bool enters = !isInSet(set, at == 0 ? '\0' : text_[at - 1]) &&
                        isInSet(set, at == text_.size() ? '\0' : text_[at]);
    return enters ? std::optional(at) : std::nullopt;
  }
  const int number = kind - '1';
  if (number < 0 || number >= captureCount_ || captures_[number].kind == Capture::Kind::open) {
    luaL_error(lua_, "invalid capture index %%%d", number + 1);
  }
  const Capture& capture = captures_[number];
  const std::string_view earlier = text_.substr(capture.start, capture.end - capture.start);
  watchdog_.countSteps(lua_, 1 + earlier.size());
  const bool repeats = capture.kind == Capture::Kind::text && text_.substr(at).starts_with(earlier);
  return repeats ? std::optional(at + earlier.size()) : std::nullopt;
}

std::optional<std::size_t> PatternMatcher::afterBalanced(std::size_t at, char opener, char closer) {
  watchdog_.countSteps(lua_);
  if (!text_.substr(at).starts_with(opener)) return std::nullopt;
  for (std::size_t open = 1; ++at < text_.size();) {
    watchdog_.countSteps(lua_);
    if (text_[at] != closer) {
      open += text_[at] == opener;
    } else if (--open == 0) {
      return at + 1;
    }
  }
  return std::nullopt;
}

std::string_view PatternMatcher::takeSet(std::string_view& rest) const {
  std::size_t size = rest[0] == '%' ? 2 : 1;
  if (size > rest.size()) luaL_error(lua_, "malformed pattern (ends with '%%')");
  if (rest[0] == '[') {
    // The first member may be a ']'.
    const std::size_t first = rest.starts_with("[^") ? 2 : 1;
    size = first;
    while (size < rest.size() && (size == first || rest[size] != ']')) {
      size += rest[size] == '%' ? 2 : 1;
    }
    if (size++ >= rest.size()) luaL_error(lua_, "malformed pattern (missing ']')");
  }
  const std::string_view set = rest.substr(0, size);
  rest.remove_prefix(size);
  return set;
}

bool PatternMatcher::holds(std::string_view set, std::size_t at) {
  watchdog_.countSteps(lua_, set.size());
  return at < text_.size() && isInSet(set, text_[at]);
}

void PatternMatcher::pushCapture(int number) const {
  const Capture capture =
      captureCount_ == 0 ? Capture{Capture::Kind::text, start_, end_} : captures_[number];
  if (capture.kind == Capture::Kind::open) luaL_error(lua_, "unfinished capture");
  if (capture.kind == Capture::Kind::position) {
    lua_pushinteger(lua_, static_cast<lua_Integer>(capture.start) + 1);
  } else {
    lua_pushlstring(lua_, text_.data() + capture.start, capture.end - capture.start);
  }
}

int PatternMatcher::pushCaptures() const {
  const int count = std::max(captureCount_, 1);
  luaL_checkstack(lua_, count, "too many captures");
  for (int number = 0; number < count; ++number) pushCapture(number);
  return count;
}

}  // namespace tone65::lua
