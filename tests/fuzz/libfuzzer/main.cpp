// tone65_fuzz --target=NAME [--cpu-seconds=S] [--executions=N] [libFuzzer's options]
// With either limit, it stops when it has had both. Without a target, it lists them.
#include <fmt/core.h>

#include <csignal>
#include <cstdlib>
#include <ctime>

#include "support/strings.hpp"
#include "tests/fuzz/target.hpp"

using namespace tone65;

namespace {

const fuzz::Target* chosen = nullptr;
std::optional<std::int64_t> cpuSeconds;
std::optional<std::int64_t> executions;

// libFuzzer's own limit is on the time of day, which on a busy machine says little.
bool hasHadEnough() {
  static std::int64_t done = 0;
  return (cpuSeconds || executions) && ++done >= executions.value_or(0) &&
         std::clock() / CLOCKS_PER_SEC >= cpuSeconds.value_or(0);
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are LLVM's.

// libsndfile 1.2 loses this block when it refuses an Ogg file, and gives us nothing to close.
extern "C" [[gnu::visibility("default")]] const char* __lsan_default_suppressions() {
  return "leak:vorbis_info_init";
}

extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  for (std::string_view argument : std::span(*arguments, *count)) {
    const std::string_view value = argument.substr(argument.find('=') + 1);
    if (argument.starts_with("--target=")) chosen = Catalog<fuzz::Target>::find(value);
    if (argument.starts_with("--cpu-seconds=")) cpuSeconds = parseInteger(value);
    if (argument.starts_with("--executions=")) executions = parseInteger(value);
  }
  if (chosen) return 0;
  for (const std::string& name : Catalog<fuzz::Target>::names()) fmt::print("{}\n", name);
  std::exit(*count == 1 ? 0 : 2);
}

extern "C" int LLVMFuzzerTestOneInput(const Byte* bytes, std::size_t size) {
  fuzz::feed(*chosen, {bytes, size});
  if (hasHadEnough()) std::raise(SIGUSR1);  // libFuzzer then prints its counts and leaves
  return 0;
}
// NOLINTEND(readability-identifier-naming)
