#pragma once

#include <vector>

#include "app/lua/script.hpp"
#include "emu/audio/sound_file.hpp"

namespace tone65::lua {

// A recording or a sound file, and the measurements that Lua can take of it.
class Clip : public Userdata {
 public:
  struct Write {
    Cycles cycle = 0;
    std::int32_t value = 0;
  };

  explicit Clip(Script& owner) : script(owner) {}

  const Class& classOf() const override;
  std::optional<Json> field(std::string_view name) override;

  // The channels averaged.
  std::vector<float> mono() const;

  Script& script;
  Sound sound;
  std::vector<std::vector<Write>> dacs;
  Clock clock;
  Cycles start = 0;  // the time of the first sample
};

// `sound` and `hertz`.
void defineSoundFunctions(Script& script);

}  // namespace tone65::lua
