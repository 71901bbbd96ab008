#include "score/formats/midi_module.hpp"

#include <algorithm>
#include <cmath>

#include "score/formats/midi_codes.hpp"

namespace tone65::midi {
namespace {

constexpr int kAny = -1;
constexpr int kXgParts = 64;

enum Bank { kGm2Drums = 120, kGm2Melody = 121, kXgEffects = 126, kXgDrums = 127 };

enum GsAddress {
  kGsMode = 0x00'00'7F,
  kGsTune = 0x40'00'00,  // four nibbles
  kGsVolume = 0x40'00'04,
  kGsKeyShift = 0x40'00'05,
  kGsReset = 0x40'00'7F,
  kGsPart = 0x40'10'00,  // + 0x100 for each
  kGsPartRhythm = 0x15,
  kGsPartKeyShift = 0x16,
  kGsPartScale = 0x40,
};

enum XgAddress {
  kXgTune = 0x00'00'00,  // four nibbles
  kXgVolume = 0x00'00'04,
  kXgKeyShift = 0x00'00'06,
  kXgReset = 0x00'00'7E,
  kXgPart = 0x08'00'00,  // + 0x100 for each
  kXgPartBank = 0x01,
  kXgPartMode = 0x07,
  kXgPartKeyShift = 0x08,
  kXgPartScale = 0x41,
};

// What follows the pattern, if the message starts with it.
std::optional<ByteView> after(ByteView message, std::initializer_list<int> pattern) {
  if (message.size() < pattern.size()) return {};
  const auto matches = [](int wanted, Byte byte) { return wanted == kAny || wanted == byte; };
  if (!std::equal(pattern.begin(), pattern.end(), message.begin(), matches)) return {};
  return message.subspan(pattern.size());
}

ByteView withoutClosing(ByteView message) {
  return !message.empty() && message.back() == kEscape ? message.first(message.size() - 1)
                                                       : message;
}

// A run of bytes for the module's memory.
struct Write {
  int address = 0;
  ByteView values;
};

std::optional<Write> writeIn(std::optional<ByteView> data, std::size_t checksumBytes) {
  if (!data || data->size() <= 3 + checksumBytes) return {};
  return Write{(*data)[0] << 16 | (*data)[1] << 8 | (*data)[2],
               data->subspan(3, data->size() - 3 - checksumBytes)};
}

std::optional<Write> gsWriteIn(ByteView message) {
  return writeIn(after(message, {0x41, kAny, 0x42, 0x12}), 1);
}

std::optional<Write> xgWriteIn(ByteView message) {
  return writeIn(after(message, {0x43, kAny, 0x4C}), 0);
}

double fineSemitones(int high, int low) { return ((high << 7 | low) - kCentre) / double{kCentre}; }

}  // namespace

std::optional<Module::Standard> Module::standardSetBy(ByteView message) {
  if (after(message, {kUniversal, kAny, 9, 1})) return Standard::gm;
  if (after(message, {kUniversal, kAny, 9, 3})) return Standard::gm2;
  const std::optional<Write> gs = gsWriteIn(message);
  if (gs && (gs->address == kGsReset || gs->address == kGsMode)) return Standard::gs;
  const std::optional<Write> xg = xgWriteIn(message);
  if (xg && xg->address == kXgReset) return Standard::xg;
  return {};
}

bool Module::isReset(ByteView message) {
  return standardSetBy(withoutClosing(message)).has_value();
}

bool Module::receive(int port, ByteView message) {
  message = withoutClosing(message);
  if (const std::optional<Standard> standard = standardSetBy(message)) {
    standard_ = *standard;
    parts_.erase(parts_.lower_bound(16 * port), parts_.lower_bound(16 * (port + 1)));
    volume_ = 1;
    coarse_ = 0;
    fine_ = 0;
    return true;
  }
  const std::optional<Write> gs = gsWriteIn(message);
  const std::optional<Write> write = gs ? gs : xgWriteIn(message);
  if (!write) return receiveUniversal(port, message);
  bool isKnown = false;
  int address = write->address;
  for (const Byte value : write->values.first(std::min<std::size_t>(write->values.size(), 128))) {
    isKnown |= gs ? writeGs(port, address, value) : writeXg(port, address, value);
    ++address;
  }
  return isKnown;
}

bool Module::receiveUniversal(int port, ByteView message) {
  constexpr std::size_t kNameBytes = 16;
  if (message.size() < 6 || (message[0] != kUniversal && message[0] != kRealTime)) return false;
  const int kind = message[2] << 8 | message[3];
  ByteView data = message.subspan(4);
  if (kind == kMasterVolume) {
    volume_ = std::min(data[1], Byte{127}) / 127.0;
  } else if (kind == kMasterFineTuning) {
    fine_ = fineSemitones(data[1], data[0]);
  } else if (kind == kMasterCoarseTuning) {
    coarse_ = data[1] - 64;
  } else if (kind == kScaleTuning || kind == kFineScaleTuning) {
    return receiveScale(port, data, kind == kScaleTuning ? 1 : 2);
  } else if (kind == kKeyTuning || kind == kBankKeyTuning) {
    if (kind == kBankKeyTuning) data = data.subspan(1);
    for (std::size_t at = 2; at + 4 <= data.size(); at += 4) {
      tuneKey(data[0], data[at], data.subspan(at + 1, 3));
    }
  } else if (kind == kTuningDump || kind == kBankTuningDump) {
    if (kind == kBankTuningDump) data = data.subspan(1);
    for (std::size_t key = 0, at = 1 + kNameBytes; key < 128 && at + 3 <= data.size(); at += 3) {
      tuneKey(data[0], static_cast<int>(key++), data.subspan(at, 3));
    }
  } else {
    return false;
  }
  return true;
}

bool Module::receiveScale(int port, ByteView data, std::size_t bytesAStep) {
  if (data.size() < 3 + 12 * bytesAStep) return false;
  const int channels = data[0] << 14 | data[1] << 7 | data[2];
  for (int channel = 0; channel < 16; ++channel) {
    if ((channels >> channel & 1) == 0) continue;
    std::size_t at = 3;
    for (double& step : parts_[16 * port + channel].scale) {
      step = bytesAStep == 1 ? (data[at] - 64) / 100.0 : fineSemitones(data[at], data[at + 1]);
      at += bytesAStep;
    }
  }
  return true;
}

void Module::tuneKey(int program, int key, ByteView pitch) {
  if (std::ranges::count(pitch, 0x7F) == 3) return;  // no change
  keyPitches_[{program, key}] = pitch[0] + (pitch[1] << 7 | pitch[2]) / 16384.0;
}

bool Module::writeGs(int port, int address, int value) {
  const int block = (address - kGsPart) >> 8;
  const int item = address & 0xFF;
  if (address >= kGsTune && address < kGsVolume) {
    setTuneNibble(address - kGsTune, value);
  } else if (address == kGsVolume) {
    volume_ = std::min(value, 127) / 127.0;
  } else if (address == kGsKeyShift) {
    coarse_ = value - 64;
  } else if (block >= 0 && block < 16) {
    // The drum channel's block comes first.
    Part& part = parts_[16 * port + (block == 0 ? kDrumChannel : block - (block <= kDrumChannel))];
    if (item == kGsPartRhythm) {
      part.drumsByMode = value != 0;
    } else if (item == kGsPartKeyShift) {
      part.keyShift = value - 64;
    } else if (item >= kGsPartScale && item < kGsPartScale + 12) {
      part.scale.at(item - kGsPartScale) = (value - 64) / 100.0;
    } else {
      return false;
    }
  } else {
    return false;
  }
  return true;
}

bool Module::writeXg(int port, int address, int value) {
  const int block = (address - kXgPart) >> 8;
  const int item = block >= 0 && block < kXgParts ? address & 0xFF : -1;
  const int channel = 16 * port + block;
  if (address < kXgVolume) {
    setTuneNibble(address - kXgTune, value);
  } else if (address == kXgVolume) {
    volume_ = std::min(value, 127) / 127.0;
  } else if (address == kXgKeyShift) {
    coarse_ = value - 64;
  } else if (item == kXgPartBank) {
    selectBank(channel, value);
  } else if (item == kXgPartMode) {
    parts_[channel].drumsByMode = value != 0;
  } else if (item == kXgPartKeyShift) {
    parts_[channel].keyShift = value - 64;
  } else if (item >= kXgPartScale && item < kXgPartScale + 12) {
    parts_[channel].scale.at(item - kXgPartScale) = (value - 64) / 100.0;
  } else {
    return false;
  }
  return true;
}

// Together they count tenths of a cent from 0x400.
void Module::setTuneNibble(int index, int value) {
  const int shift = 12 - 4 * index;
  tuneNibbles_ = (tuneNibbles_ & ~(15 << shift)) | (value & 15) << shift;
  fine_ = (std::min(tuneNibbles_, 0x7FF) - 0x400) / 1000.0;
}

// Under GS, bank 127 holds the MT-32's melodic sounds; and General MIDI has no banks.
void Module::selectBank(int channel, int bank) {
  Part& part = parts_[channel];
  const bool mayBeXg = standard_ == Standard::xg || standard_ == Standard::unknown;
  if (bank == kGm2Drums || (mayBeXg && (bank == kXgDrums || bank == kXgEffects))) {
    part.drumsByBank = true;
  } else if (bank == kGm2Melody || standard_ == Standard::xg) {
    part.drumsByBank = false;
  } else {
    part.drumsByBank.reset();
    return;
  }
  if (standard_ != Standard::gs) part.drumsByMode.reset();
}

bool Module::tune(int channel, int parameter, int value) {
  Part& part = parts_[channel];
  if (parameter == kFineTuning) part.fine = fineSemitones(0, value);
  if (parameter == kCoarseTuning) part.coarse = (value >> 7) - 64;
  if (parameter == kTuningProgram) part.tuningProgram = value >> 7;
  return parameter >= kFineTuning && parameter <= kTuningBank;
}

bool Module::isDrums(int channel) const {
  const bool usually = channel % 16 == kDrumChannel;
  const auto part = parts_.find(channel);
  if (part == parts_.end()) return usually;
  return part->second.drumsByMode.value_or(part->second.drumsByBank.value_or(usually));
}

Module::Tuned Module::tuned(int channel, int key) const {
  const auto found = parts_.find(channel);
  const Part part = found == parts_.end() ? Part() : found->second;
  const auto retuned = keyPitches_.find({part.tuningProgram, key});
  const double pitch = retuned == keyPitches_.end() ? key : retuned->second;
  const int nearest = static_cast<int>(std::lround(pitch));
  return {nearest + coarse_ + part.coarse + part.keyShift,
          pitch - nearest + fine_ + part.fine + part.scale.at(key % 12)};
}

}  // namespace tone65::midi
