#pragma once

#include <cstddef>

#include "support/bytes.hpp"

// The numbers of a Standard MIDI File.
namespace tone65::midi {

constexpr std::size_t kMostEvents = 4'000'000;  // in a file that is read or written

enum Status : Byte {
  kNoteOff = 0x80,
  kNoteOn = 0x90,
  kControl = 0xB0,
  kProgram = 0xC0,
  kPressure = 0xD0,
  kBend = 0xE0,
  kSysex = 0xF0,
  kEscape = 0xF7,
  kMeta = 0xFF,
};

enum Meta : Byte {
  kText = 0x01,
  kTrackName = 0x03,
  kPort = 0x21,
  kEndOfTrack = 0x2F,
  kTempo = 0x51,
  kMeter = 0x58,
  kKey = 0x59,
};

enum Controller : Byte {
  kModulation = 1,
  kVolume = 7,
  kPan = 10,
  kExpression = 11,
  kSustain = 64,
  kAllSoundOff = 120,
  kResetControllers = 121,
  kAllNotesOff = 123,  // the mode changes above it do the same
};

constexpr int kDrumChannel = 9;

}  // namespace tone65::midi
