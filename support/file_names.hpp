#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace tone65 {

// In lower case, with its dot; empty if there is none.
std::string extensionOf(std::string_view path);
bool hasExtension(std::string_view path, std::initializer_list<std::string_view> extensions);

// The name of a page or a volume: OUT.png for the first, OUT-2.png for the second.
std::string numberedPath(std::string first, int number);

}  // namespace tone65
