#include "app/json.hpp"

#include <cstdio>

#include "studio/result.hpp"

namespace tone65 {

void printJson(const Json::Object& object) { std::puts(jsonText(object).c_str()); }

}  // namespace tone65
