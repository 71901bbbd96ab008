#include <map>

#include "asm/assembler.hpp"
#include "roms/roms.hpp"
#include "score/synth/circuit.hpp"
#include "score/synth/contour.hpp"
#include "score/synth/deck.hpp"
#include "score/synth/followers.hpp"
#include "score/synth/voice_header.hpp"
#include "tests/harness/expect.hpp"

// What the synthesis compiler and the 6502's synthesizer must agree on.
namespace tone65::test {
namespace {

Program programOfLayout(const std::string& text) {
  return assemble({.sources = {{"roms/layout.s", text, true}}, .bundled = roms::find}).program;
}

std::map<std::string, int> synthesizerSymbols() {
  const Program program = programOfLayout(
      "CHANNELS = 1\n.include \"synth/synthesizer.inc\"\n.include \"synth/following.inc\"\n");
  std::map<std::string, int> symbols;
  for (const Symbol& symbol : program.symbols) symbols[symbol.name] = symbol.value;
  return symbols;
}

TEST(SynthLayout, TheCompilersConstantsAreTheSynthesizers) {
  const std::map<std::string, int> symbols = synthesizerSymbols();
  EXPECT_EQ(synth::kVoiceHeaderBytes, symbols.at("VOICE_HEADER_SIZE"));
  EXPECT_EQ(synth::kLargestVoice, 0x100 - symbols.at("VOICE"));
  EXPECT_EQ(synth::kStoreBank, symbols.at("STORE_BANK"));
  EXPECT_EQ(synth::kDeckAddress, symbols.at("DECK"));
  EXPECT_EQ(synth::kDeckBytes, symbols.at("VOICE_LIST") - symbols.at("DECK"));
  EXPECT_EQ(synth::kHeapStart, symbols.at("HEAP"));
  EXPECT_EQ(synth::kHeapEnd, symbols.at("HEAP_END"));
  EXPECT_EQ(synth::kBlockSamples, symbols.at("BLOCK_SAMPLES"));
  EXPECT_EQ(synth::kSegmentBytes, symbols.at("SEGMENT_SIZE"));
  EXPECT_EQ(synth::kPitchFollowerBytes, symbols.at("PITCH_FOLLOWER_SIZE"));
  EXPECT_EQ(synth::kLevelFollowerBytes, symbols.at("LEVEL_FOLLOWER_SIZE"));
}

TEST(SynthLayout, TheDecksCommandsAreTheSequencers) {
  const std::map<std::string, int> symbols = synthesizerSymbols();
  auto command = [&](const std::string& name) {
    return lowByte(symbols.at("DeckCommand::" + name));
  };
  synth::DeckWriter deck;
  const Word voice = deck.store({42});
  const Word zeros = deck.storeZeros(7);
  deck.startVoice(voice);
  const std::vector<Bytes> commands{{command("STORE"), lowByte(voice), highByte(voice), 1, 42},
                                    {command("CLEAR"), lowByte(zeros), highByte(zeros), 7},
                                    {command("START_VOICE"), lowByte(voice), highByte(voice)},
                                    {command("COMPUTE"), 2},
                                    {command("END_SOUND"), 3}};
  Bytes expected;
  for (const Bytes& bytes : commands) expected.insert(expected.end(), bytes.begin(), bytes.end());
  EXPECT_EQ(deck.finish(2 * synth::kBlockSamples - 3).at(0), expected);

  synth::DeckWriter longDeck;
  longDeck.store(Bytes(synth::kDeckBytes));
  EXPECT_EQ(longDeck.finish(1).at(0).back(), command("NEXT_DECK"));
}

TEST(SynthLayout, AVoicesHeaderIsPackedAsTheProgramDeclaresIt) {
  const synth::VoiceHeader header(programOfLayout(R"(
.struct VoiceHeader
wide    .res 3
unset   .byte
small   .byte
last    .word
.endstruct
VOICE_HEADER_SIZE = .sizeof(VoiceHeader)
        rts
)"));
  EXPECT_EQ(header.pack({{"last", 0x0405}, {"wide", 0x010203}, {"small", 0x100}}),
            (Bytes{3, 2, 1, 0, 0xFF, 5, 4}));
  EXPECT_TRUE(contains(errorOf([&] { header.pack({{"code", 1}}); }), "no field 'code'"));
}

}  // namespace
}  // namespace tone65::test
