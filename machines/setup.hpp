#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/program.hpp"

namespace tone65 {

// All that decides how a machine is put together. A save state holds one.
struct MachineSetup {
  std::string machine = "kim1";
  std::vector<std::string> boards;  // each as NAME[@WHERE][,KEY=VALUE...]
  std::vector<Block> roms;          // laid over our firmware
  std::uint64_t seed = 0;
  bool teletype = false;
  int baud = 2400;
};

// One board's NAME[@WHERE][,KEY=VALUE...]. The board asks for each setting that it knows, and
// refuseUnknown() objects to the rest. A comma in a value is doubled; in the file's name of
// in= or out= it need be only if an '=' follows. Failures throw UsageError.
class BoardSettings {
 public:
  explicit BoardSettings(std::string_view text);

  const std::string& name() const { return name_; }

  std::optional<std::string> where();
  Word address(Word usual);

  std::optional<std::string> text(const std::string& key);
  std::string choice(const std::string& key,
                     const std::vector<std::string>& choices);  // or the first
  std::int64_t integer(const std::string& key, std::int64_t usual, std::int64_t lowest,
                       std::int64_t highest);
  double number(const std::string& key, double usual, double lowest, double highest);
  bool flag(const std::string& key, bool usual);  // yes or no, on or off; a bare KEY is yes

  void refuseUnknown() const;
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  struct Setting {
    std::string key;
    std::string value;
  };

  std::string name_;
  std::optional<std::string> where_;
  std::vector<Setting> settings_;
  std::vector<std::string> knownKeys_;
  bool takesPlace_ = false;
};

}  // namespace tone65
