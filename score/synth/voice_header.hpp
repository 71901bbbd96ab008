#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>

#include "support/program.hpp"

namespace tone65::synth {

// The structure VoiceHeader of roms/lib/synth/synthesizer.inc, as the assembler laid it out.
class VoiceHeader {
 public:
  struct Value {
    std::string_view field;
    std::int64_t number = 0;
  };

  VoiceHeader() = default;
  // Or another of its structures, given with the symbol for its size.
  explicit VoiceHeader(const Program& synthesizer, std::string_view structure = "VoiceHeader",
                       std::string_view size = "VOICE_HEADER_SIZE");

  // Fields that are not given are 0, and a number too large for its field becomes the largest that
  // fits. Throws Error for a field that the program lacks.
  Bytes pack(std::initializer_list<Value> values) const;

 private:
  std::string structure_ = "VoiceHeader";
  std::map<int, std::string> fields_;  // by offset
  int size_ = 0;
};

}  // namespace tone65::synth
