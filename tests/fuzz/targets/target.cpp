#include "tests/fuzz/target.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace tone65::fuzz {
namespace {

namespace fs = std::filesystem;

struct Scratch {
  Scratch() { require(::mkdtemp(path.data()) != nullptr, "there is a scratch folder"); }
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  std::string path = fs::temp_directory_path() / "tone65-fuzz-XXXXXX";
};

}  // namespace

bool feed(const Target& target, ByteView input) {
  static const Scratch kScratch;
  const fs::path home = fs::current_path();
  for (const auto& entry : fs::directory_iterator(kScratch.path)) fs::remove_all(entry);
  fs::current_path(kScratch.path);
  const bool accepted = attempt([&] { target.read(input); });
  fs::current_path(home);
  return accepted;
}

Halves cutAtLineEnd(ByteView input) {
  const std::size_t end = asText(input).find('\n');
  return end < input.size() ? Halves{input.first(end), input.subspan(end + 1)} : Halves{input};
}

ByteView oneOf(const std::vector<std::string>& choices, ByteView line) {
  const bool isOne = std::find(choices.begin(), choices.end(), asText(line)) != choices.end();
  return isOne ? line : asBytes(choices[crc32(line) % choices.size()]);
}

std::string scratchFile(const std::string& name, ByteView bytes) {
  require((std::ofstream(name, std::ios::binary) << asText(bytes)).good(), "the file is written");
  return name;
}

std::string confined(ByteView text) {
  std::string safe;
  for (char letter : asText(text)) {
    const bool climbs = letter == '.' && safe.ends_with('.');
    safe += letter == '/' || letter == '\\' || climbs ? '_' : letter;
  }
  return safe;
}

}  // namespace tone65::fuzz
