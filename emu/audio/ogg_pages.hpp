#pragma once

#include "support/bytes.hpp"

namespace tone65 {

// libsndfile gives an Ogg stream a random serial number. This gives its pages a fixed one, so that
// the same sound is the same bytes.
class OggPages {
 public:
  // Takes the stream in any pieces, and returns the pages that are now whole.
  Bytes renumber(ByteView piece);
  std::ptrdiff_t bytesWaiting() const { return std::ssize(waiting_); }

 private:
  Bytes waiting_;
};

}  // namespace tone65
