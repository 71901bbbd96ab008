#pragma once

#include <string>

#include "studio/host.hpp"

namespace tone65 {

// The studio's host on the command line: messages go to standard error, settings are options, and
// names are paths.
class ConsoleHost : public Host {
 public:
  void note(const Diagnostic& diagnostic) override;
  std::string nameOfSetting(std::string_view key) const override;
  bool hasFile(const std::string& name) const override;
  Bytes read(const std::string& name) override;
  Assembly assemble(AssemblyOptions options) override;
};

}  // namespace tone65
