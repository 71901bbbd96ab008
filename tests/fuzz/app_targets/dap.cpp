#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "app/dap/adapter.hpp"
#include "support/strings.hpp"
#include "tests/fuzz/app_targets/program.hpp"
#include "tests/fuzz/target.hpp"

namespace tone65::fuzz {
namespace {

class Descriptor {
 public:
  Descriptor(const char* path, int flags) : number(::open(path, flags)) {}
  ~Descriptor() { ::close(number); }

  const int number;
};

// A line that begins with a brace is given its header; any other goes as it is.
std::string framed(std::string text) {
  for (std::size_t at = 0; (at = text.find("window", at)) != text.npos;) text[at] = '_';
  std::string stream;
  for (std::string_view line : split(text, '\n')) {
    stream += line.starts_with('{') ? fmt::format("Content-Length: {}\r\n\r\n{}", line.size(), line)
                                    : fmt::format("{}\n", line);
  }
  return stream;
}

void serveMessages(ByteView input) {
  ::setenv("XDG_DATA_HOME", std::filesystem::current_path().c_str(), 1);
  ::setenv("XDG_STATE_HOME", std::filesystem::current_path().c_str(), 1);
  scratchFile("main.s", asBytes(kDebuggedProgram));
  scratchFile("messages", asBytes(framed(confined(input))));
  dap::serveOn(Descriptor("messages", O_RDONLY).number, Descriptor("/dev/null", O_WRONLY).number);
}

const Catalog<Target> kDapTarget({"dap", serveMessages});

}  // namespace
}  // namespace tone65::fuzz
