#pragma once

#include <map>
#include <memory>
#include <string>

#include "machines/save_state.hpp"
#include "studio/engine.hpp"

namespace tone65::test {

// Its files are in memory, and it keeps what it is told.
struct TestHost : Host {
  void note(const Diagnostic& diagnostic) override { messages += describe(diagnostic); }
  bool hasFile(const std::string& name) const override { return files.contains(name); }
  Bytes read(const std::string& name) override {
    return hasFile(name) ? Bytes(files[name].begin(), files[name].end()) : Host::read(name);
  }

  std::map<std::string, std::string> files;
  std::string messages;
};

inline const MachineSetup kOpenSetup{.machine = ""};

inline std::unique_ptr<Engine> resumed(ByteView state, Host& host) {
  SavedState saved = decodeWholeState(state, "state");
  auto engine = std::make_unique<Engine>(std::move(saved.machine), Program(), host);
  engine->resume(saved.hostPart, "state");
  return engine;
}

}  // namespace tone65::test
