#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "score/notation/sheet.hpp"

namespace tone65::notation {

// The played notes that are tied to whatever comes next. Times are as played, so a tie follows a
// repeat or jump. strikeNote, in roms/lib/manuscript/perform_notes.inc, has the same rules.
class OpenTies {
 public:
  void add(Tick end, const Line& line, const Head& head, int key, std::size_t note);

  // The note that this head carries on, if any. `key` is the head's without a tie.
  std::optional<std::size_t> take(Tick time, const Line& line, const Head& head, int key);

  std::vector<std::size_t> notesEndingAt(Tick time, const Line& line);

  // How many ties have been looked at, which a limit on effort must count.
  std::size_t visits() const { return visits_; }

 private:
  struct Tie {
    std::size_t note = 0;
    int key = 0;
    int position = -1;
  };

  using Ties = std::multimap<std::tuple<Tick, int, int>, Tie>;  // by end, staff and voice

  template <class Fits>
  std::optional<std::size_t> takeFirst(Ties::iterator from, Ties::iterator end, Fits fits);

  Ties ties_;
  std::size_t visits_ = 0;
};

}  // namespace tone65::notation
