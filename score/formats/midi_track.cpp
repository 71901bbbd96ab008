#include "score/formats/midi_track.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "score/formats/midi_codes.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65::midi {
namespace {

constexpr const char* kCutShort = "is cut short";
constexpr std::array<Byte, 3> kEndMark{kMeta, kEndOfTrack, 0};

std::string nameFrom(ByteView bytes) {
  while (!bytes.empty() && bytes.back() == 0) bytes = bytes.first(bytes.size() - 1);
  try {
    return std::string(trim(decodeText(bytes, "").content));
  } catch (const Error&) {
    return "";  // A garbled name is no reason to refuse the music.
  }
}

std::optional<std::size_t> fixedSizeOf(Byte meta) {
  if (meta == kPort) return 1;
  if (meta == kKey) return 2;
  if (meta == kTempo) return 3;
  if (meta == kMeter) return 4;
  return {};
}

}  // namespace

bool isTrackAt(ByteView bytes, std::size_t at) {
  return at <= bytes.size() && asText(bytes).substr(at).starts_with("MTrk");
}

std::size_t TrackReader::read(const TrackPlace& place, ScoreTick start) {
  place_ = place;
  at_ = place.begin;
  firstEvent_ = file_.events.size();
  running_ = 0;
  port_.reset();
  hasPortNumber_ = false;
  instrument_.clear();
  Track& track = file_.tracks.emplace_back(Track{.end = start});

  // A track may lack its end mark. Then what follows its stated end is something else.
  struct Boundary {
    std::size_t events = 0;
    ScoreTick tick = 0;
    int dataBytesMended = 0;
  };
  std::optional<Boundary> stated;
  std::size_t event = at_;
  try {
    do {
      event = at_;
      if (at_ == place.statedEnd) stated = {file_.events.size(), track.end, dataBytesMended_};
    } while (!isTrackAt(bytes_, at_) && readEvent());
  } catch (const Fault& fault) {
    const bool runsOn = stated && lacksOnlyItsEnd(event) && isEventAt(place.statedEnd);
    if (stated && !runsOn) {
      file_.events.resize(stated->events);
      track.end = stated->tick;
      dataBytesMended_ = stated->dataBytesMended;
      at_ = place.statedEnd;
    } else if (lacksOnlyItsEnd(event)) {
      at_ = place.limit;
    } else {
      refuse(fault);
    }
  }
  if (track.name.empty()) track.name = instrument_;
  return at_;
}

// Running status is carried across meta events, since some sequencers count on it.
bool TrackReader::readEvent() {
  if (file_.events.size() > kMostEvents) {
    throw Error({name_}, fmt::format("more than {} events (at byte {})", kMostEvents, at_));
  }
  file_.tracks.back().end += variableNumber();
  if (at_ == place_.limit) throw Fault{kCutShort};
  const Byte status = bytes_[at_] < 0x80 ? running_ : bytes_[at_++];
  if (status == kMeta) return readMeta();
  if (status == kSysex || status == kEscape) {
    readSysex(status);
  } else if (status > kSysex) {  // Clock and other system messages, left in by a recorder.
    take(status == 0xF2 ? 2 : status == 0xF1 || status == 0xF3 ? 1 : 0);
  } else if (status == 0) {
    throw Fault{"is damaged: an event has no status byte"};
  } else {
    running_ = status;
    const Byte kind = status & 0xF0;
    const Byte first = data();
    add(kind, first, kind == kProgram || kind == kPressure ? 0 : data(), {});
    file_.events.back().channel += status & 15;
  }
  return true;
}

bool TrackReader::readMeta() {
  const Byte type = take(1)[0];
  if (type == kEndOfTrack) return endTrack();
  const std::size_t stated = variableNumber();
  std::size_t size = stated;
  if (!isEventAt(at_ + stated)) {
    const std::optional<std::size_t> fixed = fixedSizeOf(type);
    if (fixed && isEventAt(at_ + *fixed)) size = *fixed;
    // Under running status, the next event rightly has no status byte.
    for (const int slip : {-1, 1, -2, 2}) {
      const bool isOpen = running_ == 0 && size == stated && std::cmp_greater_equal(stated, -slip);
      if (isOpen && at_ + stated != place_.statedEnd && isEventAt(at_ + stated + slip))
        size += slip;
    }
  }
  lengthsMended_ += size != stated;
  const ByteView body = take(size);

  Track& track = file_.tracks.back();
  if (type == kTrackName && track.name.empty()) track.name = nameFrom(body);
  if (type == kInstrumentName && instrument_.empty()) instrument_ = nameFrom(body);
  if (type == kDeviceName && !hasPortNumber_) {
    choosePort(devices_.try_emplace(std::string(asText(body)), devices_.size()).first->second %
               256);
  }
  if (type == kPort && !body.empty()) {
    if (!std::exchange(hasPortNumber_, true)) port_.reset();
    choosePort(body[0]);
  }
  add(kMeta, type, 0, body);
  return true;
}

// An end mark is passed over if the track plainly goes on to another.
bool TrackReader::endTrack() {
  if (at_ < bytes_.size() && !isTrackAt(bytes_, at_)) ++at_;
  const std::size_t end = place_.statedEnd;
  return at_ + kEndMark.size() < end && end <= bytes_.size() && isEventAt(at_) &&
         std::ranges::equal(bytes_.first(end).last(kEndMark.size()), kEndMark);
}

void TrackReader::readSysex(Byte status) {
  std::size_t size = variableNumber();
  const ByteView reach = bytes_.subspan(at_, std::min(size + 1, place_.limit - at_));
  const bool isClosed = size > 0 && size <= reach.size() && reach[size - 1] == kEscape;
  const auto closing = std::ranges::find(reach, kEscape);
  if (status == kSysex && !isClosed && closing != reach.end()) {
    size = closing - reach.begin() + 1;
    ++lengthsMended_;
  }
  const ByteView body = take(size);
  if (status == kSysex) add(kSysex, 0, 0, body);
}

// The first port holds for the settings that stand before it, too.
void TrackReader::choosePort(int port) {
  if (!port_) {
    for (Event& event : std::span(file_.events).subspan(firstEvent_)) {
      if (event.tick == file_.tracks.back().end) event.channel = 16 * port + event.channel % 16;
    }
  }
  port_ = port;
}

// A time of up to four bytes, and then a status byte.
bool TrackReader::isEventAt(std::size_t at) const {
  const std::size_t last = std::min(at + 4, place_.limit);
  while (at < last && bytes_[at] >= 0x80) ++at;
  return at < last && at + 1 < place_.limit && bytes_[at + 1] >= 0x80;
}

// The track stops within what must be its end mark, or just where that would begin.
bool TrackReader::lacksOnlyItsEnd(std::size_t event) const {
  if (place_.statedEnd > place_.limit + 1 + kEndMark.size()) return false;
  ByteView rest = bytes_.first(place_.limit).subspan(event);
  const auto time = std::ranges::find_if(rest, [](Byte byte) { return byte < 0x80; });
  if (time == rest.end()) return rest.size() < 4;
  rest = {time + 1, rest.end()};
  return rest.empty() || (rest.size() == 1 && rest[0] == kMeta);
}

void TrackReader::refuse(const Fault& fault) const {
  const std::size_t number = file_.tracks.size();
  if (place_.statedEnd > bytes_.size()) {
    throw Error({name_},
                fmt::format("the MIDI file is truncated: track {} needs {} bytes, and {} remain",
                            number, place_.statedEnd - place_.begin, bytes_.size() - place_.begin));
  }
  throw Error({name_}, fmt::format("track {} {} (at byte {})", number, fault.cause, at_));
}

ByteView TrackReader::take(std::size_t count) {
  if (at_ + count > place_.limit) throw Fault{kCutShort};
  at_ += count;
  return bytes_.subspan(at_ - count, count);
}

std::uint32_t TrackReader::variableNumber() {
  std::uint32_t value = 0;
  for (int size = 0; size < 4; ++size) {
    const Byte byte = take(1)[0];
    value = value << 7 | (byte & 0x7F);
    if (byte < 0x80) return value;
  }
  throw Fault{"is damaged: a number runs past four bytes"};
}

Byte TrackReader::data() {
  const Byte byte = take(1)[0];
  dataBytesMended_ += byte >= 0x80;
  return std::min<Byte>(byte, 0x7F);
}

void TrackReader::add(Byte status, Byte first, Byte second, ByteView body) {
  file_.events.push_back({file_.tracks.back().end, static_cast<int>(file_.tracks.size()) - 1,
                          16 * port_.value_or(0), status, first, second, body});
}

}  // namespace tone65::midi
