#pragma once

#include <string>
#include <vector>

#include "app/lua/script.hpp"
#include "support/program.hpp"

namespace tone65::lua {

// The arguments of m:load and m:assemble, for any processor that the assembler knows.
Program programFromFiles(Script& script, const Arguments& arguments, const std::string& cpu);
Program programFromText(Script& script, const Arguments& arguments, const std::string& cpu);

// The names and lines of both. Those of `later` replace any that it covers.
Program overlay(Program earlier, const Program& later);

// A symbol with an optional offset, or hex with its prefix. Throws Error.
Word addressNamed(const std::string& text, const std::vector<Symbol>& symbols);

// As "tone.s:12", or "" for a place that is not known.
std::string fileAndLine(const Place& place);

}  // namespace tone65::lua
