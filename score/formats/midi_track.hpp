#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "score/formats/midi_file.hpp"

// One track's events. They say where it ends more surely than its stated length does.
namespace tone65::midi {

struct TrackPlace {
  std::size_t begin = 0;
  std::size_t statedEnd = 0;  // may lie beyond the file
  std::size_t limit = 0;      // the next track's tag after that, or the end of the file
};

class TrackReader {
 public:
  TrackReader(ByteView bytes, const std::string& name, File& file)
      : bytes_(bytes), name_(name), file_(file) {}

  // Adds the track and its events to the file, and returns where it really ends. Throws Error.
  std::size_t read(const TrackPlace& place, ScoreTick start);

  int dataBytesMended() const { return dataBytesMended_; }
  int lengthsMended() const { return lengthsMended_; }

 private:
  struct Fault {
    const char* cause = nullptr;
  };

  bool readEvent();
  bool readMeta();
  void readSysex(Byte status);
  bool endTrack();
  void choosePort(int port);
  bool isEventAt(std::size_t at) const;
  bool lacksOnlyItsEnd(std::size_t event) const;
  [[noreturn]] void refuse(const Fault& fault) const;

  ByteView take(std::size_t count);
  std::uint32_t variableNumber();
  Byte data();
  void add(Byte status, Byte first, Byte second, ByteView body);

  ByteView bytes_;
  const std::string& name_;
  File& file_;
  std::map<std::string, int> devices_;  // named ports, numbered as they appear
  int dataBytesMended_ = 0;
  int lengthsMended_ = 0;

  TrackPlace place_;
  std::size_t at_ = 0;
  std::size_t firstEvent_ = 0;
  Byte running_ = 0;
  std::optional<int> port_;
  bool hasPortNumber_ = false;
  std::string instrument_;
};

// Whether the track's tag, MTrk, stands there.
bool isTrackAt(ByteView bytes, std::size_t at);

}  // namespace tone65::midi
