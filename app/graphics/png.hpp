#pragma once

#include <string>

#include "support/bytes.hpp"
#include "support/picture.hpp"

namespace tone65 {

// The same picture gives the same bytes. Failures throw Error.
Bytes encodePng(const Picture& picture);
void writePng(const std::string& path, const Picture& picture);

// Adds a tEXt chunk to what encodePng gave.
Bytes withPngComment(Bytes png, const std::string& comment);

Picture readPng(const std::string& path);

}  // namespace tone65
