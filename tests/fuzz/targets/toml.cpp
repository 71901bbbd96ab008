#include "score/canon/settings.hpp"
#include "score/instruments/instrument.hpp"
#include "tests/fuzz/target.hpp"

namespace tone65::fuzz {
namespace {

void readInstrumentOrCanon(ByteView input) {
  const Text text = decodeText(input, "input.toml");
  if (attempt([&] { CanonSettings::read(text, {"", "m", "7", "m7", "dim"}); })) return;
  writeInstrument(readInstrument(text));
}

const Catalog<Target> kTomlTarget({"toml", readInstrumentOrCanon});

}  // namespace
}  // namespace tone65::fuzz
