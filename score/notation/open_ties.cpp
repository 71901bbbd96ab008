#include "score/notation/open_ties.hpp"

namespace tone65::notation {

void OpenTies::add(Tick end, const Line& line, const Head& head, int key, std::size_t note) {
  ties_.insert({{end, line.staff, line.voice}, {note, key, head.position}});
}

template <class Fits>
std::optional<std::size_t> OpenTies::takeFirst(Ties::iterator from, Ties::iterator end, Fits fits) {
  for (; from != end; ++from, ++visits_) {
    if (fits(from->second)) return ties_.extract(from).mapped().note;
  }
  return {};
}

std::optional<std::size_t> OpenTies::take(Tick time, const Line& line, const Head& head, int key) {
  // In MANUSCRIPT a tie gives its pitch to a note on its line or space, unless an accidental makes
  // that another note, which takes the line over.
  const auto inLine = [&](Tie& tie) {
    if (tie.position < 0 || tie.position != head.position) return false;
    tie.position = -1;
    return tie.key == key || !head.showsAccidental;
  };
  const auto inUnison = [&](const Tie& tie) { return tie.key == key; };
  const auto [own, others] = ties_.equal_range({time, line.staff, line.voice});
  if (const auto note = takeFirst(own, others, inLine)) return note;
  if (const auto note = takeFirst(own, others, inUnison)) return note;
  // MusicXML lets a tie pass to another voice, and says so where it ends.
  if (!head.continues) return {};
  return takeFirst(ties_.lower_bound({time, line.staff - 1, 0}),
                   ties_.lower_bound({time, line.staff + 2, 0}), inUnison);
}

std::vector<std::size_t> OpenTies::notesEndingAt(Tick time, const Line& line) {
  std::vector<std::size_t> notes;
  for (auto [tie, end] = ties_.equal_range({time, line.staff, line.voice}); tie != end; ++tie)
    notes.push_back(tie->second.note);
  visits_ += notes.size();
  return notes;
}

}  // namespace tone65::notation
