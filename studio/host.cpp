#include "studio/host.hpp"

#include <fmt/core.h>

namespace tone65 {

void Host::noteAll(const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) note(diagnostic);
}

std::string Host::nameOfSetting(std::string_view key) const {
  return fmt::format("the setting '{}'", key);
}

bool Host::hasFile(const std::string& /*name*/) const { return false; }

Bytes Host::read(const std::string& name) { throw Error({name}, "there is no such file"); }

Assembly Host::assemble(AssemblyOptions options) {
  for (Source& source : options.sources) source.bundled = true;
  return tone65::assemble(options);
}

}  // namespace tone65
