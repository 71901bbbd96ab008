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
  kInstrumentName = 0x04,
  kLyric = 0x05,
  kDeviceName = 0x09,
  kPort = 0x21,
  kEndOfTrack = 0x2F,
  kTempo = 0x51,
  kMeter = 0x58,
  kKey = 0x59,
};

enum Controller : Byte {
  kBank = 0,
  kModulation = 1,
  kDataHigh = 6,
  kVolume = 7,
  kPan = 10,
  kExpression = 11,
  kDataLow = 38,
  kSustain = 64,
  kSostenuto = 66,
  kOtherParameterLow = 98,
  kOtherParameterHigh = 99,
  kParameterLow = 100,
  kParameterHigh = 101,
  kAllSoundOff = 120,
  kResetControllers = 121,
  kAllNotesOff = 123,  // the mode changes above it do the same
};

enum Parameter {
  kBendRange,
  kFineTuning,
  kCoarseTuning,
  kTuningProgram,
  kTuningBank,
  kModulationRange,
  kNoParameter = 0x3FFF,
  kUnregistered = 0x4000,  // a flag of ours
};

// The first byte of a universal system exclusive message, and its third and fourth.
enum Universal {
  kUniversal = 0x7E,
  kRealTime = 0x7F,
  kMasterVolume = 0x0401,
  kMasterFineTuning = 0x0403,
  kMasterCoarseTuning = 0x0404,
  kTuningDump = 0x0801,
  kKeyTuning = 0x0802,
  kBankTuningDump = 0x0804,
  kBankKeyTuning = 0x0807,
  kScaleTuning = 0x0808,
  kFineScaleTuning = 0x0809,
};

constexpr int kDrumChannel = 9;
constexpr int kCentre = 0x2000;  // of a 14-bit value
constexpr int kUsualBendRange = 2;
constexpr unsigned kSmpteDivision = 0x8000;  // and above

}  // namespace tone65::midi
