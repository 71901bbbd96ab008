#include "support/text.hpp"

#include "app/inspect/inspection.hpp"
#include "app/inspect/log_reader.hpp"
#include "tests/fuzz/target.hpp"

namespace tone65::fuzz {
namespace {

// Inspecting a log plays it, so a long one is only read.
constexpr Cycles kLongestPlayed = 20'000;

void decodeAs(ByteView input, std::optional<Encoding> encoding) {
  const Text text = decodeText(input, "input", encoding);
  require(text.content.find_first_of(std::string_view("\r\0", 2)) == text.content.npos,
          "decoded text has no returns or NULs");
  text.placeOf(text.content.size() / 2);
  text.placeOf(text.content.size());
  toWindows1252(text.content);
}

void readTextAndLog(ByteView input) {
  constexpr int kEncodings = static_cast<int>(Encoding::highBit) + 1;
  attempt([&] { decodeAs(input, std::nullopt); });
  attempt([&] { decodeAs(input, static_cast<Encoding>(input.size() % kEncodings)); });

  const std::string path = scratchFile("input.csv", input);
  inspect::LogReader log(path);
  const std::optional<inspect::DacWrite> first = log.next();
  Cycles length = 0;
  while (std::optional<inspect::DacWrite> write = log.next()) length = write->cycle - first->cycle;
  if (length > kLongestPlayed) return;
  const inspect::Inspection inspection = inspect::inspectFile({path});
  findingsOf(inspection);
  jsonOf(inspection);
}

const Catalog<Target> kTextTarget({"text", readTextAndLog});

}  // namespace
}  // namespace tone65::fuzz
