#include <gtest/gtest.h>

#include <cmath>

#include "emu/audio/analysis.hpp"
#include "emu/audio/sound_file.hpp"
#include "tests/api/c_engine.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/in_folder.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

constexpr int kRate = 48'000;

CEngine openSource(std::string_view source, const SettingList& settings) {
  return owned(t65_open_program(source.data(), source.size(), "me@home/test.s", settings, kRate));
}

void runSeconds(const CEngine& engine, double seconds) {
  const auto frames = static_cast<std::size_t>(seconds * kRate);
  ASSERT_EQ(t65_render(engine.get(), nullptr, frames), frames) << t65_last_error();
}

TEST(CMachines, RunSourceAndReachItsMemoryBySymbol) {
  const CEngine engine = openSource(R"(
        .org $200
start:  lda #$FF
        sta $1701
loop:   clc
        adc step
        sta $1700
        jmp loop
step:   .byte 1
)",
                                    {"seconds=1"});
  const int step = t65_symbol(engine.get(), "step");
  EXPECT_EQ(t65_peek(engine.get(), step), 1);
  EXPECT_EQ(t65_poke(engine.get(), step, 2), 0);
  const Sound sound{kRate, 2, renderToEnd(engine, 500)};
  EXPECT_NEAR(sound.seconds(), 1, 1e-4);
  EXPECT_NEAR(pitchOf(sound.channel(1), kRate).value_or(0), 1e6 / 13 / 128, 0.1);

  EXPECT_EQ(t65_symbol(engine.get(), "beef"), -1);
  EXPECT_EQ(t65_peek(engine.get(), 0x10000), -1);
  EXPECT_EQ(t65_poke(engine.get(), step, 256), -1);
  EXPECT_EQ(t65_poke(engine.get(), 0x1C00, 0), -1);
  EXPECT_TRUE(contains(t65_last_error(), "no RAM or device at $1C00"));
}

TEST(CMachines, NameTheLineOfAnErrorOrAJam) {
  const std::string bad = "  .org $200\n  lda nowhere\n";
  EXPECT_EQ(t65_open_program(bad.data(), bad.size(), "bad.s", nullptr, kRate), nullptr);
  EXPECT_TRUE(contains(t65_last_error(), "bad.s:2:7: error:"));

  const CEngine engine = openSource("  .org $200\n  nop\n  .byte 2\n", {});
  for (int again = 0; again < 2; ++again) {
    EXPECT_LT(t65_render(engine.get(), nullptr, 100), 2U);
    EXPECT_TRUE(contains(t65_last_error(), "test.s:3: error: the CPU stopped on JAM"));
  }
}

TEST(CMachines, RunRawBytesToAnAddress) {
  const std::string code = "\xA9\x2A\x85\x10\xEA";
  const CEngine engine = owned(t65_open_program(code.data(), code.size(), "code.bin@200",
                                                SettingList{"start=200", "until=204"}, kRate));
  renderToEnd(engine, 100);
  EXPECT_EQ(t65_peek(engine.get(), 0x10), 42);
  EXPECT_TRUE(contains(t65_report(engine.get()), R"("stop":"until","pc":516)"));
  EXPECT_EQ(t65_reset(engine.get(), 0), -1);

  const CEngine astray = openSource("  .org $200\nstay: jmp stay\n", {"until=300", "seconds=0.1"});
  renderToEnd(astray, 100);
  EXPECT_TRUE(contains(t65_last_error(), "the time ran out before the program came to 300"));
}

TEST(CMachines, RunA7720ProgramOnItsOwnMachine) {
  const CEngine engine =
      openSource("  .setcpu \"7720\"\n  LDI @DP,5\n  LDI @MEM,$1234\nstay: JMP stay\n", {});
  runSeconds(engine, 0.01);
  EXPECT_EQ(t65_peek(engine.get(), 5), 0x1234);
}

TEST(CMachines, TakeTheKimsKeysAndShowItsDigits) {
  const CEngine kim = owned(t65_open_machine("kim1", nullptr, kRate));
  ASSERT_EQ(t65_poke(kim.get(), 0x21A, 0x5C), 0);
  double when = 0.1;
  for (const char* key : {"ad", "0", "2", "1", "A"}) {
    ASSERT_EQ(t65_press(kim.get(), when += 0.1, key, 1), 0);
    ASSERT_EQ(t65_press(kim.get(), when += 0.1, key, 0), 0);
  }
  runSeconds(kim, 1.5);
  EXPECT_STREQ(t65_digits(kim.get()), "021A5C");
  EXPECT_EQ(t65_press(kim.get(), 0, "F13", 1), -1);
  EXPECT_EQ(t65_press(kim.get(), NAN, "GO", 1), -1);
  int width = 0;
  EXPECT_EQ(t65_picture(kim.get(), &width, &width), nullptr);
  EXPECT_TRUE(contains(t65_last_error(), "has no screen"));
}

TEST(CMachines, TypeOnTheTeletypeAndReadItsPaper) {
  const CEngine kim = owned(t65_open_machine("kim1", SettingList{"tty"}, kRate));
  ASSERT_EQ(t65_poke(kim.get(), 0x300, 0x77), 0);
  runSeconds(kim, 1);
  EXPECT_TRUE(contains(t65_printed(kim.get()), "KIM"));
  ASSERT_EQ(t65_type(kim.get(), 0, "0300 "), 0);
  runSeconds(kim, 1);
  EXPECT_STREQ(t65_printed(kim.get()), "0300 \r\n0300 77 ");
  ASSERT_EQ(t65_reset(kim.get(), 0), 0);
  runSeconds(kim, 1);
  EXPECT_TRUE(contains(t65_printed(kim.get()), "KIM"));
}

TEST(CMachines, ShowTheScreenAndReadThePaddles) {
  const CEngine apple = openSource(R"(
        .org $300
start:  bit $C050
        bit $C052
        bit $C057
loop:   ldx #0
        jsr $FB1E
        sty $10
        lda #200
        jsr $FCA8
        jmp loop
)",
                                   {"machine=apple2", "board=video,screen=mono"});
  for (int address = 0x2000; address < 0x4000; ++address) t65_poke(apple.get(), address, 0);
  t65_poke(apple.get(), 0x2000, 0x7F);
  ASSERT_EQ(t65_point(apple.get(), 0, 0.5, 0.5, 0), 0);
  EXPECT_EQ(t65_point(apple.get(), 0, 2, 0.5, 0), -1);
  runSeconds(apple, 0.5);
  EXPECT_NEAR(t65_peek(apple.get(), 0x10), 128, 3);

  int width = 0, height = 0;
  const std::uint32_t* pixels = t65_picture(apple.get(), &width, &height);
  ASSERT_NE(pixels, nullptr);
  const auto lit =
      std::count_if(pixels, pixels + width * height, [](auto dot) { return dot != 0; });
  EXPECT_EQ(lit, 7 * (width / 280) * (height / 192));
  EXPECT_NE(pixels[0], 0U);
}

TEST(CMachines, WriteADiskBackWhereItWasNamed) {
  Sandbox box;
  ASSERT_EQ(box.run("tone65 disk new blank.imd --format ibm3740").status, 0);
  box.write("other/blank.imd", "not this one");
  const InFolder first(box.path("."));
  EXPECT_EQ(t65_open_program(nullptr, 0, "sound-formatter", nullptr, 8000), nullptr);
  EXPECT_TRUE(contains(t65_last_error(), "needs the setting 'disk'"));
  const SettingList settings{"disk=blank.imd"};
  CEngine formatter = owned(t65_open_program(nullptr, 0, "sound-formatter", settings, 8000));
  EXPECT_EQ(t65_insert_disk(formatter.get(), 9, nullptr, 0), -1);
  EXPECT_EQ(t65_insert_disk(formatter.get(), 1, "missing.imd", 0), -1);

  const InFolder second("other");
  EXPECT_LT(t65_render(formatter.get(), nullptr, 800'000), 800'000U);
  formatter.reset();
  EXPECT_STREQ(t65_last_error(), "");
  EXPECT_TRUE(contains(box.run("tone65 disk info blank.imd").out, "1024"));
  EXPECT_EQ(box.text("other/blank.imd"), "not this one");
}

TEST(CMachines, TellWhatIsOddAboutADisk) {
  Sandbox box;
  ASSERT_EQ(box.run("tone65 disk new dos.dsk --format dos33 && cp dos.dsk misnamed.po").status, 0);
  const InFolder here(box.path("."));
  const std::string remark =
      "misnamed.po: note: its contents are in DOS order, whatever its name suggests\n";
  const CEngine apple = owned(t65_open_machine("apple2", SettingList{"disk-ro=misnamed.po"}, 8000));
  EXPECT_EQ(t65_messages(apple.get()), remark);
  ASSERT_EQ(t65_insert_disk(apple.get(), 1, "dos.dsk", 1), 0);
  EXPECT_STREQ(t65_messages(apple.get()), "");
  ASSERT_EQ(t65_insert_disk(apple.get(), 1, "misnamed.po", 1), 0);
  EXPECT_EQ(t65_messages(apple.get()), remark);
}

TEST(CStates, WriteOnlyTheFilesThatAreNamedAgain) {
  Sandbox box;
  const InFolder here(box.path("."));
  const Outcome saving = box.run(
      "tone65 disk new blank.imd --format ibm3740 && tone65 run sound-formatter -m kim1 "
      "--disk blank.imd --board cassette,out=tape.wav --until start --save-state s");
  ASSERT_TRUE(box.has("s")) << saving.err;
  const Bytes state = box.bytes("s");
  EXPECT_EQ(t65_open_state(state.data(), state.size(), nullptr, 8000), nullptr);
  EXPECT_TRUE(contains(t65_last_error(), "give the setting board=cassette,out=tape.wav"));

  const SettingList settings{"disk=blank.imd", "board=cassette,out=tape.wav", "seconds=40"};
  CEngine resumed = owned(t65_open_state(state.data(), state.size(), settings, 8000));
  EXPECT_NEAR(static_cast<double>(t65_render(resumed.get(), nullptr, 800'000)), 320'000, 1);
  resumed.reset();
  EXPECT_TRUE(contains(box.run("tone65 disk info blank.imd").out, "1024"));
}

TEST(CStates, AreJoinedAgainToTheirImages) {
  Sandbox box;
  const InFolder here(box.path("."));
  box.run(
      "tone65 disk new blank.imd --format ibm3740;"
      "tone65 run sound-formatter --disk blank.imd --until start --save-state s");
  const Bytes state = box.bytes("s");
  for (const std::string image : {"blank.imd", "blank-rescued.imd"}) {
    const CEngine resumed = owned(t65_open_state(state.data(), state.size(), nullptr, 8000));
    EXPECT_EQ(bool(contains(t65_messages(resumed.get()), "blank-rescued.imd")),
              image != "blank.imd");
    t65_render(resumed.get(), nullptr, 240'000);
    EXPECT_TRUE(contains(box.run("tone65 disk info " + image).out, "1024"));
  }
}

TEST(CStates, PassBetweenTheLibraryAndTheCommand) {
  Sandbox box;
  const CEngine engine = owned(t65_open_score_with(nullptr, 0, "bach-chorale", nullptr, kRate));
  runSeconds(engine, 1);
  std::size_t size = 0;
  const auto* state = static_cast<const Byte*>(t65_save_state(engine.get(), &size));
  box.write("c.state", ByteView(state, size));
  ASSERT_EQ(box.run("tone65 run --load-state c.state --seconds 2 --save-state on.state").status, 0);

  const std::size_t rest = renderToEnd(engine, 4096).size();
  const Bytes same = box.bytes("c.state");
  const CEngine twin = owned(t65_open_state(same.data(), same.size(), nullptr, kRate));
  EXPECT_EQ(renderToEnd(twin, 4096).size(), rest);

  const Bytes later = box.bytes("on.state");
  const CEngine on =
      owned(t65_open_state(later.data(), later.size(), SettingList{"seconds=1"}, kRate));
  EXPECT_GT(levelOf(renderToEnd(on, 4096)).rms, 0.02);
  EXPECT_EQ(t65_open_state(later.data(), later.size() - 1, nullptr, kRate), nullptr);
  EXPECT_TRUE(contains(t65_last_error(), "cut short"));
}

}  // namespace
}  // namespace tone65::test
