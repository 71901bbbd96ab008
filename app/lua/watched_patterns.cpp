// string.find, match, gmatch and gsub. Lua's own can backtrack for years, and cannot be stopped.
#include <lua.hpp>

#include <algorithm>
#include <cstring>

#include "app/lua/pattern.hpp"

namespace tone65::lua {
namespace {

struct Match {
  std::size_t start;
  std::size_t end;
};

std::string_view stringAt(lua_State* lua, int index) {
  std::size_t size = 0;
  const char* text = luaL_checklstring(lua, index, &size);
  return {text, size};
}

// The optional third argument, which counts from 1, or from the end if it is negative.
std::size_t firstOffset(lua_State* lua, std::string_view text) {
  const lua_Integer given = luaL_optinteger(lua, 3, 1);
  return std::max<lua_Integer>(given < 0 ? std::ssize(text) + given : given - 1, 0);
}

bool takeAnchor(std::string_view& pattern) {
  if (!pattern.starts_with('^')) return false;
  pattern.remove_prefix(1);
  return true;
}

// The first that starts from `first` to `last`. It may not end where the one before it did.
std::optional<Match> search(PatternMatcher& matcher, std::size_t first, std::size_t last,
                            std::optional<std::size_t> formerEnd = {}) {
  for (std::size_t start = first; start <= last; ++start) {
    const std::optional<std::size_t> end = matcher.matchAt(start);
    if (end && end != formerEnd) return Match{start, *end};
  }
  return std::nullopt;
}

int pushRange(lua_State* lua, std::optional<Match> match) {
  if (!match) {
    lua_pushnil(lua);
    return 1;
  }
  lua_pushinteger(lua, static_cast<lua_Integer>(match->start) + 1);
  lua_pushinteger(lua, static_cast<lua_Integer>(match->end));
  return 2;
}

// Unlike string_view::find, memmem takes linear time.
std::optional<Match> searchPlain(std::string_view text, std::string_view part, std::size_t first) {
  const void* found = memmem(text.data() + first, text.size() - first, part.data(), part.size());
  if (!found) return std::nullopt;
  const std::size_t start = static_cast<const char*>(found) - text.data();
  return Match{start, start + part.size()};
}

template <bool kGivesRange>
int findFirst(lua_State* lua) {
  const std::string_view text = stringAt(lua, 1);
  std::string_view pattern = stringAt(lua, 2);
  const std::size_t first = firstOffset(lua, text);
  if (first > text.size()) return pushRange(lua, {});
  if (kGivesRange && (lua_toboolean(lua, 4) || pattern.find_first_of("^$*+?.([%-") == text.npos)) {
    return pushRange(lua, searchPlain(text, pattern, first));
  }
  const std::size_t last = takeAnchor(pattern) ? first : text.size();
  PatternMatcher matcher(lua, text, pattern);
  const std::optional<Match> match = search(matcher, first, last);
  if (!match) return pushRange(lua, {});
  const int results = kGivesRange ? pushRange(lua, match) : 0;
  return kGivesRange && matcher.captureCount() == 0 ? results : results + matcher.pushCaptures();
}

// The upvalues are the text, the pattern, the offset, and whether a match has ended there.
int nextMatch(lua_State* lua) {
  const std::string_view text = stringAt(lua, lua_upvalueindex(1));
  PatternMatcher matcher(lua, text, stringAt(lua, lua_upvalueindex(2)));
  const std::size_t at = lua_tointeger(lua, lua_upvalueindex(3));
  const std::optional<Match> match =
      search(matcher, at, text.size(),
             lua_toboolean(lua, lua_upvalueindex(4)) ? std::optional(at) : std::nullopt);
  if (!match) return 0;
  lua_pushinteger(lua, static_cast<lua_Integer>(match->end));
  lua_replace(lua, lua_upvalueindex(3));
  lua_pushboolean(lua, 1);
  lua_replace(lua, lua_upvalueindex(4));
  return matcher.pushCaptures();
}

int eachMatch(lua_State* lua) {
  const std::string_view text = stringAt(lua, 1);
  stringAt(lua, 2);
  const std::size_t first = firstOffset(lua, text);
  lua_settop(lua, 2);
  lua_pushinteger(lua, static_cast<lua_Integer>(first));
  lua_pushboolean(lua, 0);
  lua_pushcclosure(lua, nextMatch, 4);
  return 1;
}

void addText(luaL_Buffer& result, std::string_view text) {
  luaL_addlstring(&result, text.data(), text.size());
}

void addFromTemplate(lua_State* lua, luaL_Buffer& result, const PatternMatcher& matcher,
                     std::string_view matched) {
  std::string_view rest = stringAt(lua, 3);
  Watchdog::of(lua).countSteps(lua, rest.size());
  for (std::size_t mark = 0; (mark = rest.find('%')) != rest.npos; rest.remove_prefix(mark + 2)) {
    addText(result, rest.substr(0, mark));
    const char code = mark + 1 < rest.size() ? rest[mark + 1] : '\0';
    if (code == '%' || code == '0') {
      addText(result, code == '%' ? "%" : matched);
    } else if (code < '1' || code > '9') {
      luaL_error(lua, "invalid use of '%%' in replacement string");
    } else if (code - '0' > std::max(matcher.captureCount(), 1)) {
      luaL_error(lua, "invalid capture index %%%c", code);
    } else {
      matcher.pushCapture(code - '1');
      luaL_addvalue(&result);
    }
  }
  addText(result, rest);
}

// The third argument says what replaces a match.
void addReplacement(lua_State* lua, luaL_Buffer& result, const PatternMatcher& matcher,
                    std::string_view matched) {
  if (lua_isstring(lua, 3)) return addFromTemplate(lua, result, matcher, matched);
  if (lua_istable(lua, 3)) {
    matcher.pushCapture(0);
    lua_gettable(lua, 3);
  } else {
    lua_pushvalue(lua, 3);
    lua_call(lua, matcher.pushCaptures(), 1);
  }
  if (lua_isstring(lua, -1)) return luaL_addvalue(&result);
  if (lua_toboolean(lua, -1)) {
    luaL_error(lua, "invalid replacement value (a %s)", luaL_typename(lua, -1));
  }
  lua_pop(lua, 1);
  addText(result, matched);
}

int substitute(lua_State* lua) {
  const std::string_view text = stringAt(lua, 1);
  std::string_view pattern = stringAt(lua, 2);
  lua_Integer most = luaL_optinteger(lua, 4, LUA_MAXINTEGER);
  luaL_argexpected(lua, lua_isstring(lua, 3) || lua_istable(lua, 3) || lua_isfunction(lua, 3), 3,
                   "string/function/table");
  const bool isAnchored = takeAnchor(pattern);
  if (isAnchored) most = std::min<lua_Integer>(most, 1);

  PatternMatcher matcher(lua, text, pattern);
  luaL_Buffer result;
  luaL_buffinit(lua, &result);
  lua_Integer count = 0;
  std::size_t at = 0;
  for (; count < most; ++count) {
    const std::optional<Match> match = search(matcher, at, isAnchored ? 0 : text.size(),
                                              count > 0 ? std::optional(at) : std::nullopt);
    if (!match) break;
    Watchdog::of(lua).countSteps(lua);
    addText(result, text.substr(at, match->start - at));
    addReplacement(lua, result, matcher, text.substr(match->start, match->end - match->start));
    at = match->end;
  }
  addText(result, text.substr(at));
  luaL_pushresult(&result);
  lua_pushinteger(lua, count);
  return 2;
}

}  // namespace

void watchPatterns(lua_State* lua) {
  replace(lua, "string", "find", findFirst<true>);
  replace(lua, "string", "match", findFirst<false>);
  replace(lua, "string", "gmatch", eachMatch);
  replace(lua, "string", "gsub", substitute);
}

}  // namespace tone65::lua
