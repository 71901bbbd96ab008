#pragma once

#include <optional>
#include <string>

#include "studio/engine.hpp"

// How a run stands, for any caller to show.
namespace tone65 {

// The time, the stop, the registers, the displays and the parts' counts, then `more`, whose keys
// replace any of those.
Json::Object figuresOf(const Engine& engine, std::optional<Stop> stop, Json::Object more);

// A JAM, and whatever the parts count as failure, such as samples that came too late.
Diagnostics failuresOf(const Engine& engine, std::optional<Stop> stop);

// On one line. Bytes that are not UTF-8 are replaced.
std::string jsonText(const Json::Object& object);

}  // namespace tone65
