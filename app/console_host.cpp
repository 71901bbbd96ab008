#include "app/console_host.hpp"

#include "app/console.hpp"
#include "support/files.hpp"

namespace tone65 {

void ConsoleHost::note(const Diagnostic& diagnostic) { report(diagnostic); }

std::string ConsoleHost::nameOfSetting(std::string_view key) const {
  return "--" + std::string(key);
}

bool ConsoleHost::hasFile(const std::string& name) const { return fileExists(name); }

Bytes ConsoleHost::read(const std::string& name) { return readFile(name); }

Assembly ConsoleHost::assemble(AssemblyOptions options) { return tone65::assemble(options); }

}  // namespace tone65
