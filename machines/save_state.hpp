#pragma once

#include <memory>
#include <string>

#include "machines/machine.hpp"

// A save state is the text "tone65 state" and a Ctrl-Z, then three little-endian 32-bit numbers
// (the format's version, the length of the rest, and its CRC-32), then the set-up and the machine
// in cereal's portable binary form. In version 2, the host's part follows them to the end. In
// version 3, the links to the machine's files come between, and the host's part may be empty.
namespace tone65 {

Bytes encodeState(Machine& machine);

// `name` is for messages. Throws Error if the state is foreign, damaged or too new.
std::unique_ptr<Machine> decodeState(ByteView bytes, const std::string& name);

// The host's part is whatever the host still had to do, such as loading the rest of a song. A state
// is written in the oldest version that holds it. Decoding opens none of the linked files;
// rejoinMedia (machines/rejoining.hpp) does.
struct SavedState {
  std::unique_ptr<Machine> machine;
  Bytes hostPart;
  MediaLinks links;
};

// `path` is where the state will be kept, if that is known.
Bytes encodeWholeState(Machine& machine, ByteView hostPart, const std::string& path = "");
SavedState decodeWholeState(ByteView bytes, const std::string& name);

}  // namespace tone65
