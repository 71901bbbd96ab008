#include "app/load_program.hpp"

#include "app/console_host.hpp"
#include "asm/formats/formats.hpp"
#include "studio/program_files.hpp"
#include "support/files.hpp"

namespace tone65 {

Program loadProgram(const std::string& argument, const std::string& folder,
                    const std::string& cpu) {
  ConsoleHost host;
  return loadProgram(host, argument, folder, cpu);
}

std::vector<Symbol> loadLabels(const std::string& path) {
  return decodeLabels(readFile(path), path);
}

}  // namespace tone65
