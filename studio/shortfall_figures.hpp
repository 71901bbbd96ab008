#pragma once

#include "score/shortfall.hpp"
#include "support/json.hpp"

namespace tone65 {

inline Json::Object figuresOf(const Shortfall& shortfall) {
  return {{"drums_dropped", shortfall.drums},       {"bends_dropped", shortfall.bends},
          {"vibratos_dropped", shortfall.vibratos}, {"swells_dropped", shortfall.swells},
          {"dynamics_dropped", shortfall.dynamics}, {"pans_dropped", shortfall.pans}};
}

}  // namespace tone65
