// The KIM-1's hardware and boards, and the pacing of what is typed.
#include "machines/save_state.hpp"
#include "tests/machines/kim1_rig.hpp"

namespace tone65::test {
namespace {

TEST(Kim1, RepeatsEvery8KUntilItIsExpanded) {
  KimRig bare({.boards = {"ram,fitted=no"}});
  bare->poke(0x6123, 0x5A);
  EXPECT_EQ(bare->peek(0x0123), 0x5A);
  bare->poke(0xF701, 0x0F);
  EXPECT_EQ(bare->peek(0x1701), 0x0F);
  EXPECT_FALSE(bare->poke(0x0400, 0));

  KimRig some({.boards = {"ram@2000,size=4"}});
  EXPECT_TRUE(some->poke(0x2FFF, 0));
  EXPECT_FALSE(some->poke(0x3000, 0));
  EXPECT_FALSE(some->poke(0x4000, 0));
  EXPECT_EQ(some.word(0xFFFC), 0x1C22);

  KimRig full;
  for (Word address : {0x0400, 0x16FF, 0x2000, 0xFEFF}) EXPECT_TRUE(full->poke(address, 0));
}

TEST(Kim1, ARomInTheTopPageLeavesTheMonitorAlone) {
  KimRig kim({.roms = {{0xFF00, Bytes(256, 0xEA)}}});
  EXPECT_EQ(kim.word(0xFFFC), 0xEAEA);
  EXPECT_EQ(kim.word(0x1FFC), 0x1C22);
}

TEST(Kim1, RefusesBoardsThatCannotBe) {
  for (auto [board, cause] :
       std::vector<std::pair<std::string, std::string>>{{"ram@1800", "0400-16FF"},
                                                        {"ram@E000,size=9", "from 1 to 8"},
                                                        {"k1008@3000", "2000, 4000"},
                                                        {"speaker@PC0", "not a pin"},
                                                        {"timerwire@reset", "irq or nmi"}}) {
    MachineSetup setup{.boards = {board}};
    EXPECT_TRUE(contains(errorOf([&] { buildMachine(setup); }), cause));
  }
  EXPECT_TRUE(contains(errorOf([] { buildMachine(KimRig::withTeletype(19200)); }), "50 to 9600"));
}

TEST(Kim1, AStartedProgramFindsWhatResetLeaves) {
  KimRig kim(KimRig::withTeletype(300));
  kim.start("lda #'*'\n jsr OUTCH\n brk");
  EXPECT_EQ(kim->now(), 0);
  EXPECT_EQ(kim.word(0x17F2), 0xEA);
  EXPECT_EQ(kim.memory(0x1741, 3), (Bytes{0x00, 0xC7, 0x3F}));
  kim.run(1.5);
  EXPECT_TRUE(kim.printed().starts_with("*\r\nKIM\r\n0207 "));
}

TEST(Kim1, TheSeedDecidesWhereTheTimersStand) {
  for (Word timer : {0x1706, 0x1746}) {
    auto countWith = [timer](std::uint64_t seed) { return KimRig({.seed = seed})->peek(timer); };
    EXPECT_EQ(countWith(1), countWith(1));
    EXPECT_NE(countWith(1), countWith(2));
  }
}

TEST(Kim1, DigitsGlowByTheirShareOfTheTimeAndFade) {
  KimRig kim;
  kim.start(R"(
        lda #$7F
        sta PADD
again:  ldx #9
        lda #$76        ; H
        jsr CONVX
        ldx #$13
        lda #$49        ; three bars
        sta SAD
        stx SBD
        ldx #$15
        stx SBD
        bit 0
        bpl again
dark:   bmi dark)");
  kim->poke(0, 0);
  kim.run(0.1);
  EXPECT_EQ(kim.display(), "H     ");
  auto glow = kim->find<Digits>()->glow(kim->now());
  EXPECT_EQ(glow[0][1], 1);
  EXPECT_LT(glow[0][0], 0.1) << "a ghost of the bars";
  EXPECT_NEAR(glow[5][0], 8 * 6.0 / 697, 0.005);
  EXPECT_EQ(glow[2][1], 0);

  kim->poke(0, 0x80);
  kim.run(0.11);
  EXPECT_EQ(kim.display(), "      ");
  EXPECT_EQ(kim->find<Digits>()->glow(kim->now())[0][1], 0);
}

TEST(Kim1, EachTypedKeyIsSeenOnceByASlowProgram) {
  KimRig kim;
  kim.start(R"(
        lda #0
        sta 0
up:     jsr KEYIN
        bne up
down:   jsr GETKEY
        cmp #KEY_NONE
        beq down
        ldx 0
        sta $300,x
        inc 0
        lda #255        ; deaf for a quarter of a second
        sta TIMER1K
deaf:   bit TIMERUP
        bpl deaf
        bmi up)");
  kim.type("00 1f [ad]{DA}+\rPC", 0.5);
  EXPECT_EQ(kim.memory(0x300, kim->peek(0)), (Bytes{0, 0, 1, 15, 0x10, 0x11, 0x12, 0x13, 0x14}));
}

TEST(Kim1, TheKeypadRefusesWhatItCannotType) {
  KimRig kim;
  auto* typist = kim->find<Typist>();
  for (const char* text : {"12 LIST", "<AD", "<XY>", "\xC3\xA9"}) {
    EXPECT_TRUE(contains(errorOf([&] { typist->type(text, 0); }), "cannot type"));
  }
  EXPECT_FALSE(typist->isTyping());
  EXPECT_FALSE(kim->find<Keys>()->press("Q", true, 0));
}

TEST(Kim1, ResetClearsThePortsAndEntersTheMonitor) {
  KimRig kim;
  kim.start("dec PADDR\n lda #$12\n sta POINTH\n sta POINTL\n sta $1212\n .byte 2");
  kim.run(0.01);
  kim.press("RS");
  kim.run(0.1);
  EXPECT_EQ(kim->peek(0x1701), 0);
  EXPECT_EQ(kim.display(), "121212");
}

constexpr std::string_view kText = "The quick brown fox, 0123456789 @[~]\r\x01\n";

TEST(Kim1, NoCharacterIsLostOnABusyProgram) {
  for (int baud : {50, 110, 2400, 9600}) {
    KimRig kim(KimRig::withTeletype(baud));
    kim.start(R"(
        ldx #0
next:   jsr GETCH
        sta $300,x
        inx
        sta TIMER1K     ; busy for a time that varies, with glances at the line
busy:   jsr DELAY
        jsr SCANDS
        bit SAD
        bit TIMERUP
        bpl busy
        ldx #0
        inc next + 4
        bne next)");
    kim.type(kText, 0.3);
    EXPECT_EQ(asText(kim.memory(0x300, kText.size())), kText) << baud;
    EXPECT_EQ(kim.printed(), kText) << "the echo, at " << baud;
  }
}

// Its own receiver for 1200 baud, with the echo held off and `padding` in its waiting loop.
std::string ownReceiver(const std::string& padding) {
  return "ldx #0\n stx SBD\n idle:" + padding + R"(
        bit SAD
        bmi idle
        lda #$80
        sta 0
        lda #1250 / 8
next:   sta TIMER8
wait:   bit TIMERUP
        bpl wait
        lda SAD
        asl a
        ror 0
        lda #810 / 8
        bcc next
stop:   bit SAD
        bpl stop
        lda 0
        sta $300,x
        inx
        bne idle)";
}

TEST(Kim1, NoCharacterIsLostOnAProgramThatPollsThePort) {
  for (const auto& [padding, board] : std::vector<std::pair<std::string, std::string>>{
           {"", "tty"},
           {"ldy #80\n pad: dey\n bne pad", "tty"},
           {"ldy #250\n pad: dey\n bne pad", "tty,poll=2000"}}) {
    KimRig kim(KimRig::withTeletype(1200, {board}));
    kim.start(ownReceiver(padding));
    kim.type(kText);
    EXPECT_EQ(asText(kim.memory(0x300, kText.size())), kText) << padding;
    EXPECT_EQ(kim.printed(), "") << "PB0 was low";
  }
}

TEST(Kim1, OnlyABreakKeyStopsARunningInterpreter) {
  KimRig kim(KimRig::withTeletype(2400, {"tty,caps"}));
  kim.start(R"(
work:   dey
        bne work
        bit SAD
        bmi work
        ldx #12
rest:   jsr DELAY
        dex
        bne rest
prompt: jsr GETCH
        jmp prompt)");
  kim->find<Typist>()->type("list", 0);
  kim.run(3);
  EXPECT_EQ(kim.printed(), "");
  kim.type("\x03");
  EXPECT_EQ(kim.printed(), "\x03LIST");
}

TEST(Kim1, EachColdStartGetsOneRubout) {
  KimRig kim(KimRig::withTeletype());
  kim.start("jmp RST");
  kim.type("200 G200 G");
  std::string printed = kim.printed();
  EXPECT_EQ(std::count(printed.begin(), printed.end(), 'K'), 3) << printed;
  EXPECT_EQ(kim.word(0x17F2), 3);
}

TEST(Kim1, TypingAndSteppingGoOnAfterASavedState) {
  for (bool teletype : {false, true}) {
    KimRig kim({.teletype = teletype});
    kim.load("inx\n inx\n inx\n inx");
    kim.press("SST");
    kim->find<Typist>()->type(teletype ? "200 GGG" : "0200<GO><GO><GO>", 0);
    for (int step = 0; step < 8; ++step) {
      std::unique_ptr<Machine> resumed = decodeState(encodeState(kim.machine()), "state");
      kim.run(0.1234);
      Runner(*resumed).advance(kim->now());
      ASSERT_EQ(encodeState(*resumed), encodeState(kim.machine())) << teletype << step;
    }
    EXPECT_EQ(kim.word(0xEF), 0x203);
  }
}

TEST(Kim1, TheTimerInterruptsOnlyThroughItsWire) {
  for (auto [board, expected] : std::vector<std::pair<std::string, Bytes>>{
           {"ram", {0, 0}}, {"timerwire", {9, 0}}, {"timerwire@nmi", {0, 9}}}) {
    KimRig kim({.boards = {board}});
    kim.start(R"(
        lda #10
        sta TIMER1K + 8
        cli
idle:   jmp idle
irq:    inc 0
        bne again
nmi:    inc 1
again:  sta TIMER1K + 8
        rti
        .org NMIV
        .word nmi, 0, irq
        .org 0
        .word 0)");
    kim.run(0.1);
    EXPECT_EQ(kim.memory(0, 2), expected) << board;
  }
}

TEST(Kim1, VisibleMemoryIsRowsOfFortyBytes) {
  KimRig kim({.boards = {"k1008@A000"}});
  kim->load({0xA000, Bytes(0x2000)});
  kim->poke(0xA000 + 40 * 7 + 2, 0x40);
  kim->poke(0xA000 + 7999, 0x01);
  kim->poke(0xA000 + 8000, 0xFF);
  Picture expected = Picture::filled(320, 200);
  expected.at(17, 7) = expected.at(319, 199) = 0xFFFFFF;
  EXPECT_EQ(kim->find<Screen>()->picture(0).pixels, expected.pixels);
}

TEST(Kim1, ASpeakerFollowsItsPinAlone) {
  KimRig kim({.boards = {"speaker@pb1"}});
  kim.start("dec PBDDR\n ldx #0\n count: inx\n stx PBD\n jmp count");
  kim->run(1000);
  const SoundLine& speaker = *kim->sounds().back();
  auto steps = speaker.steps().last(20);
  for (std::size_t i = 1; i < steps.size(); ++i) {
    EXPECT_EQ(steps[i].tick - steps[i - 1].tick, 2 * 9);
    EXPECT_EQ(steps[i].level, -steps[i - 1].level);
  }
  EXPECT_FALSE(speaker.setup().isDac);
}

}  // namespace
}  // namespace tone65::test
