#include "score/formats/midi_keyboard.hpp"

#include <limits>

namespace tone65::midi {
namespace {

constexpr ScoreTick kForEver = std::numeric_limits<ScoreTick>::max();

}  // namespace

void Keyboard::strike(int track, int key, const Note& note) {
  Key& state = keys_[{track, key}];
  const bool overlaps =
      state.down || (state.awaitsUntil != kForEver && note.start <= state.awaitsUntil);
  if (overlaps) lift(state, note.start);
  damp(state, note.start);
  state = {.note = notes_.size(),
           .down = true,
           .caught = state.caught,
           .overlapFrom = overlaps ? notes_[state.note].start : -1};
  notes_.push_back(note);
  latest_.at(key) = &state;
  struck_.push_back(&state);
}

// A release in another track counts, unless the key's own track sends one after all.
void Keyboard::release(int track, int key, ScoreTick now) {
  const auto found = keys_.find({track, key});
  Key* own = found == keys_.end() ? nullptr : &found->second;
  if (own != nullptr && (own->down || now <= own->awaitsUntil)) {
    lift(*own, now);
    const ScoreTick from = std::exchange(own->overlapFrom, -1);
    own->awaitsUntil = from < 0 ? -1 : now + 2 * (now - from);
  } else if (Key* other = latest_.at(key); other != nullptr && other->down) {
    lift(*other, now);
    other->awaitsUntil = kForEver;
  }
}

void Keyboard::releaseAll(ScoreTick now) {
  for (Key* key : std::exchange(struck_, {})) {
    if (key->down) lift(*key, now);
    key->awaitsUntil = -1;
  }
}

void Keyboard::setSustain(bool down, ScoreTick now) {
  sustain_ = down;
  if (down) return;
  for (Key* key : std::exchange(sustained_, {})) {
    if (!key->caught) damp(*key, now);
  }
}

void Keyboard::setSostenuto(bool down, ScoreTick now) {
  if (std::exchange(sostenuto_, down) == down) return;
  if (down) {
    for (Key* key : latest_) {
      if (key == nullptr || !key->down) continue;
      key->caught = true;
      caught_.push_back(key);
    }
    return;
  }
  for (Key* key : std::exchange(caught_, {})) {
    key->caught = false;
    sustain_ ? sustained_.push_back(key) : damp(*key, now);
  }
}

void Keyboard::finish(ScoreTick now, const std::function<void(int, Note&)>& end) {
  setSostenuto(false, now);
  setSustain(false, now);
  for (const auto& [id, key] : keys_) {
    if (key.down) end(id.first, notes_[key.note]);
  }
}

void Keyboard::lift(Key& key, ScoreTick now) {
  Note& note = notes_[key.note];
  note.length = now - note.start;
  note.pedal = 0;
  key.down = false;
  key.ringing = sustain_ || key.caught;
  if (sustain_) sustained_.push_back(&key);
}

void Keyboard::damp(Key& key, ScoreTick now) {
  if (!std::exchange(key.ringing, false)) return;
  Note& note = notes_[key.note];
  note.pedal = now - note.end();
}

}  // namespace tone65::midi
