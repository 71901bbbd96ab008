#pragma once

#include <string>

#include "score/notation/playing_order.hpp"
#include "score/notation/sheet.hpp"

namespace tone65::notation {

// The sheet as it is heard, with a part for each voice. Its warnings are the sheet's, and then
// one for any measures that are never played. `name` is for messages. Throws Error.
Score perform(const Sheet& sheet, const std::string& name);

}  // namespace tone65::notation
