#pragma once

#include "app/run/options.hpp"
#include "studio/engine.hpp"

namespace tone65 {

constexpr int kInterruptedStatus = 130;

// Says how a run ended, in words or as --json with `extra` keys. Returns the exit status.
int reportResult(const Engine& engine, const RunOptions& options, Stop stop, Json::Object extra);

}  // namespace tone65
