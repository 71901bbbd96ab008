#pragma once

#include "score/score.hpp"
#include "support/text.hpp"

// The NOTRAN music language of 1977 (docs/formats/notran.md).
namespace tone65 {

// Whether the text has a line that only NOTRAN would have.
bool resemblesNotran(const Text& text);

// Throws one Error with all the faults found, each at its line and column.
Score readNotran(const Text& text, const ScoreOptions& options = {});

}  // namespace tone65
