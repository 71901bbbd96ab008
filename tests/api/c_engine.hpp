#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <vector>

#include "api/tone65.h"

namespace tone65::test {

using CEngine = std::unique_ptr<t65_engine, void (*)(t65_engine*)>;

inline CEngine owned(t65_engine* engine) {
  EXPECT_NE(engine, nullptr) << t65_last_error();
  return {engine, t65_close};
}

// A list of settings, as the C interface takes it.
class SettingList {
 public:
  SettingList(std::initializer_list<const char*> settings) : list_(settings) {
    list_.push_back(nullptr);
  }
  operator const char* const*() const { return list_.data(); }

 private:
  std::vector<const char*> list_;
};

inline std::vector<float> renderToEnd(const CEngine& engine, std::size_t block) {
  std::vector<float> sound;
  for (std::size_t frames = block; frames == block;) {
    const std::size_t had = sound.size();
    sound.resize(had + 2 * block);
    frames = t65_render(engine.get(), &sound[had], block);
    sound.resize(had + 2 * frames);
  }
  return sound;
}

}  // namespace tone65::test
