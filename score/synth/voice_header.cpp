#include "score/synth/voice_header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.hpp"

namespace tone65::synth {

VoiceHeader::VoiceHeader(const Program& synthesizer, std::string_view structure,
                         std::string_view size)
    : structure_(structure) {
  const std::string scope = structure_ + "::";
  for (const Symbol& symbol : synthesizer.symbols) {
    if (symbol.name.starts_with(scope)) fields_[symbol.value] = symbol.name.substr(scope.size());
    if (symbol.name == size) size_ = symbol.value;
  }
}

Bytes VoiceHeader::pack(std::initializer_list<Value> values) const {
  Bytes bytes(size_);
  for (const Value& value : values) {
    auto field = std::ranges::find_if(fields_, [&](auto& f) { return f.second == value.field; });
    if (field == fields_.end()) {
      throw Error(fmt::format("the synthesizer's {} has no field '{}'", structure_, value.field));
    }
    const int start = field->first;
    const int end = ++field == fields_.end() ? size_ : field->first;
    std::int64_t rest = std::min(value.number, (std::int64_t{1} << 8 * (end - start)) - 1);
    for (int at = start; at < end; ++at, rest >>= 8) bytes.at(at) = lowByte(rest);
  }
  return bytes;
}

}  // namespace tone65::synth
