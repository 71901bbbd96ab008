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
  explicit VoiceHeader(const Program& synthesizer);

  // Fields that are not given are 0, and a number too large for its field becomes the largest that
  // fits. Throws Error for a field that the program lacks.
  Bytes pack(std::initializer_list<Value> values) const;

 private:
  std::map<int, std::string> fields_;  // by offset
  int size_ = 0;
};

}  // namespace tone65::synth
