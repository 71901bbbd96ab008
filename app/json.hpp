#pragma once

#include "support/json.hpp"

namespace tone65 {

// Writes the object, on one line, to standard output, once the command's files have appeared.
void printJson(const Json::Object& object);

}  // namespace tone65
