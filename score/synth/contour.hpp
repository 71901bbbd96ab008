#pragma once

#include <cstdint>
#include <vector>

#include "score/instruments/instrument.hpp"
#include "support/bytes.hpp"
#include "support/random.hpp"

// Values that move in straight lines, as roms/lib/synth/envelopes.inc follows them.
namespace tone65::synth {

constexpr int kSegmentBytes = 11;  // tested against its SEGMENT_SIZE

struct Corner {
  double seconds = 0;
  double value = 0;
};

// It starts at time 0, and keeps its last value.
using Contour = std::vector<Corner>;

double valueAt(const Contour& contour, double seconds);

// Adds an exponential from the last corner, as a few straight lines.
void curveTo(Contour& contour, Corner end);

// Segments that cover `frames` samples. The values are those of a four-byte number.
Bytes encodeSegments(const Contour& contour, double rate, std::int64_t frames);

// How many samples one of those segments lasts.
std::int64_t framesOfSegment(ByteView segment);

struct PartialPlan {
  double hertz = 0;
  Contour amplitude;
};

// The partials below `highest` Hz of a note that is held for `seconds`. Their amplitudes add up to
// the instrument's level at most.
std::vector<PartialPlan> planPartials(const Instrument& instrument, double hertz, double highest,
                                      double seconds, Random& random);

}  // namespace tone65::synth
