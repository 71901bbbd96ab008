#pragma once

#include <string>
#include <string_view>

namespace tone65 {

// In lower case, with its dot; empty if there is none.
std::string extensionOf(std::string_view path);

}  // namespace tone65
