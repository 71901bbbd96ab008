#include "app/files/command_files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "app/console.hpp"
#include "app/files/keepsakes.hpp"
#include "support/file_ledger.hpp"

namespace tone65 {
namespace {

FileLedger::Rules rulesFor(FilePolicy::Force force) {
  const auto warn = [](const Diagnostic& warning) { report(warning); };
  if (force == FilePolicy::Force::given) return {.protectsInputs = false, .warn = warn};
  return {.inputAdvice = force == FilePolicy::Force::offered ? ", or add --force" : "",
          .objection = objectionToReplacing,
          .refuse =
              [](const std::string& path, const std::string& objection) {
                throw Error({path}, objection + ", or add --force");
              },
          .warn = warn};
}

}  // namespace

int withFiles(const FilePolicy& policy, const std::function<int()>& work) {
  FileLedger ledger(rulesFor(policy.force));
  if (policy.printsJson) ledger.reserveStandardOutput("--json");
  const int status = work();
  checkStandardOutput();
  ledger.publish();
  return status;
}

void waiveObjections() {
  if (FileLedger* ledger = FileLedger::current()) ledger->rules().refuse = nullptr;
}

void reserveStandardOutput(const std::string& user) {
  if (FileLedger* ledger = FileLedger::current()) ledger->reserveStandardOutput(user);
}

// Open for reading only, so that a write to standard output still fails.
void fillStandardDescriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(descriptor, F_GETFD) < 0) ::open("/dev/null", O_RDONLY);
  }
}

}  // namespace tone65
