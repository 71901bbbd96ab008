#include <unistd.h>

#include "tests/app/files/folder.hpp"

namespace tone65::test {
namespace {

using OutputFiles = Folder;

TEST_F(OutputFiles, AFlacThatLacksItsLastBlockReplacesNothing) {
  must("tone65 play song.not -o a.flac");
  const std::size_t kilobytes = (box_.bytes("a.flac").size() - 1) / 1024;
  expectRefused(
      fmt::format("trap '' XFSZ; ulimit -f {}; tone65 play song.not -o a.flac", kilobytes), 1,
      "a.flac: error: cannot write it: file too large");
}

TEST_F(OutputFiles, NoneAppearsIfAnotherCannot) {
  expectRefused("trap '' XFSZ; ulimit -f 1; tone65 canon -o a.mid -o a.musicxml", 1, "too large");
  expectRefused("tone65 synth tune.syn --emit-asm o.s -o absent/o.wav", 1, "no such file");
  EXPECT_EQ(box_.run("tone65 asm saw.s -o - -l absent/o.lst").out, "");
}

TEST_F(OutputFiles, AFailureOfStandardOutputIsAFailure) {
  box_.write("check.lua", "test('t', function() end)\n");
  box_.write("print.lua", "print('x')\n");
  must("tone65 disk new w.imd; tone65 disk put w.imd saw.s; tone65 play song.not -o a.wav");
  for (const std::string arguments :
       {"disk ls w.imd", "disk info w.imd -o o.png", "disk check w.imd",
        "disk get w.imd SAW.S -o -", "disk rm w.imd SAW.S --json",
        "run --tty --seconds 1 --wav o.wav", "run --script print.lua",
        "run --cycles 9 --json --save-state o.st", "play song.not -o -", "disasm saw.s", "list",
        "inspect a.wav", "test check.lua --junit o.xml", "debug saw.s", "--version",
        "run --help"}) {
    expectRefused("tone65 " + arguments + " >/dev/full", 1, "standard output");
    expectRefused("tone65 " + arguments + " >&-", 1, "standard output");
  }
}

TEST_F(OutputFiles, TwoInOneFileAreRefused) {
  must("echo old >one; ln one hard; ln -s one soft; ln -s new.wav dangling; ln -s . here");
  for (const std::string arguments : {
           "run saw.s --seconds .1 --wav two.wav --dac-log ./two.wav",
           "run saw.s --seconds .1 --wav new.wav --dac-log dangling --force",
           "run saw.s --seconds .1 --wav a.wav --board cassette,out=here/a.wav",
           "run saw.s --seconds .1 --wav - --dac-log /dev/stdout",
           "asm saw.s -o one -l hard",
           "asm saw.s -o one --labels soft",
           "synth tune.syn -o o.imd --emit-asm ./o.imd",
           "synth tune.syn -o o.wav --emit-asm here/o.wav",
           "canon -o a.mid -o ./a.mid",
       }) {
    expectRefused("tone65 " + arguments, 2, "named for two outputs");
  }
  expectRefused("tone65 asm saw.s -o - --json", 2, "--json and '-' both need standard output");
  must("tone65 asm saw.s -l /dev/stdout --labels /dev/stderr 2>&1 | cat");
  must("tone65 run saw.s --seconds .1 --wav /dev/null --dac-log /dev/null");
}

TEST_F(OutputFiles, OnlyForceLetsThemReplaceAUsersWork) {
  writeTones("note.wav", {220});
  writeTones("long.wav", {220}, 21);
  box_.write("m.s", ".include \"inc.inc\"\n");
  box_.write("inc.inc", "nop\n");
  must(
      "tone65 disk new codos.imd; tone65 disk new dos.dsk; tone65 disk sound long.wav -o take.imd;"
      "tone65 convert song.not a.mid; tone65 disk put dos.dsk saw.s --text;"
      "cp thru.s period.a; cp dos.dsk NAMELESS; tone65 disasm saw.s | sed 's/inx .*/& counts up/' "
      ">noted.s;"
      "tone65 convert song.not pg-2.png; cp codos.imd other-2.imd; mkdir ../kept; cp * ../kept");
  for (const auto& [arguments, victim] : std::initializer_list<std::pair<std::string, const char*>>{
           {"disk sound note.wav -o codos.imd", "a CODOS disk"},
           {"record note.wav -o codos.imd", "a CODOS disk"},
           {"synth tune.syn -o codos.imd", "a CODOS disk"},
           {"disk convert codos.imd take.imd", "a sound disk"},
           {"disk convert take.imd take-2.imd", "volume 2 of a sound"},
           {"disk sound note.wav -o take-2.imd", "volume 2 of a sound"},
           {"run --cycles 9 --save-state dos.dsk", "a DOS 3.3 disk"},
           {"asm -l thru.s saw.s", "a source file"},
           {"asm -l period.a saw.s", "a source file"},
           {"asm saw.s -o NAMELESS", "a DOS 3.3 disk"},
           {"disasm saw.s -o noted.s", "a source file"},
           {"disasm saw.s -o thru.s", "a source file"},
           {"synth tune.syn --emit-asm thru.s", "a source file"},
           {"disk get dos.dsk SAW.S --text -o thru.s", "a source file"},
           {"play song.not --dac-log a.mid", "a score"},
           {"disasm m.s -o inc.inc", "an input"},
           {"play take.imd --seconds .1 --dac-log take-2.imd", "an input"},
           {"convert - a.mid <a.mid --title New", "an input"},
           {"convert bach-chorale pg.png --measures 1-8", "this file, which is something else"},
           {"disk sound long.wav -o other.imd", "this file, which is something else"},
       }) {
    expectRefused("tone65 " + arguments, 1, std::string("would overwrite ") + victim);
    const Contents before = contents();
    must("tone65 " + arguments + " --force");
    EXPECT_FALSE(contents() == before) << arguments;
    must("rm *; cp ../kept/* .");
  }
}

TEST_F(OutputFiles, TheSameCommandNeedsNoFlagToWriteThemAgain) {
  writeTones("long.wav", {220}, 21);
  must(
      "tone65 disk new c.imd; tone65 disk put c.imd saw.s; tone65 disk new b.imd --format "
      "unformatted");
  must(R"(for n in 1 2; do
            echo " .byte $n" >>saw.s; echo " .byte $n" >>thru.s
            tone65 disasm saw.s -o dis.s; tone65 disasm $([ $n = 1 ] && echo dsp-fir || echo dsp-fm) -o dsp.s
            tone65 disasm $([ $n = 1 ] && echo ncc || echo saw.s) --linear -o long.s
            echo "label$n:" >>thru.s; tone65 asm thru.s --labels o.inc -l o.src
            printf "trace to o.log\nstep $n\nstep 4\nslip\n" | tone65 debug saw.s || test $(wc -l <o.log) = $((n + 4))
            tone65 synth tune.syn --sample-rate ${n}0000 --emit-asm o.s
            tone65 disk sound long.wav --gain -$n -o b.imd; tone65 disk convert c.imd copy.imd
            tone65 disk get c.imd SAW.S -o got.s; tone65 canon --seed $n -o o.mid -o o.ms
            tone65 convert bach-chorale pg.png --measures $n-9
          done
          tone65 run --cycles 9 --save-state a.st; tone65 run --cycles 9 --load-state a.st --save-state ./a.st
          echo 'm:save_state("a.st")' >a.lua; tone65 run --load-state a.st --script a.lua)");
  EXPECT_TRUE(contains(must("tone65 convert song.not pg.png").err,
                       "pg-2.png: note: this is not one of the new pages"));
}

TEST_F(OutputFiles, LinksAndModesSurvive) {
  must(
      "tone65 asm saw.s -o saw.hex; mkdir sub; ln -s sub/new.hex dangling.hex;"
      "tone65 asm saw.s -o dangling.hex; test -L dangling.hex; cmp saw.hex sub/new.hex");
  must(
      "seq 999 >a.hex; chmod 604 a.hex; ln a.hex b.hex; tone65 asm saw.s -o a.hex; cmp saw.hex "
      "b.hex;"
      "tone65 disk new d.imd; chmod 2750 d.imd; tone65 disk put d.imd saw.s;"
      "tone65 disk new e.imd; ln e.imd f.imd; tone65 disk put e.imd saw.s; cmp d.imd f.imd");
  EXPECT_EQ(must("stat -c %a,%h a.hex d.imd f.imd | cut -d, -f1 | head -2; stat -c %h a.hex").out,
            "604\n2750\n2\n");
}

TEST_F(OutputFiles, OwnersSurvive) {
  if (::geteuid() != 0) GTEST_SKIP() << "only root can give a file away";
  must(
      "tone65 disk new d.imd; chown 1234:5678 d.imd; tone65 disk put d.imd saw.s;"
      "setpriv --bounding-set=-chown tone65 disk put d.imd thru.s");
  EXPECT_EQ(must("stat -c %u:%g d.imd; tone65 disk ls d.imd | grep -c '\\.S'").out,
            "1234:5678\n2\n");
}

TEST_F(OutputFiles, ADescriptorIsWrittenWhereItStands) {
  must(
      "tone65 asm saw.s -l saw.lst; echo earlier >log; tone65 asm saw.s -l /dev/stdout >>log;"
      "tone65 asm saw.s -l /dev/fd/5 5>>log; tone65 asm saw.s -l /dev/stderr 2>>log");
  const std::string listing = box_.text("saw.lst");
  EXPECT_EQ(box_.text("log"), "earlier\n" + listing + listing + listing);
}

TEST_F(OutputFiles, ASignalLeavesNoLitter) {
  writeTones("long.wav", {220}, 400);
  box_.write("spin.lua", "test('t', function() scratch('copy', 'saw.s') while true do end end)\n");
  must("mkdir ../tmp; tone65 disk sound long.wav -o take.imd");
  const Contents before = contents();
  for (const auto& [arguments, sign] : std::initializer_list<std::pair<const char*, const char*>>{
           {"disk sound long.wav --sample-rate 48000 -o t.imd", ".tone65-*"},
           {"disk convert take.imd o.flac", ".tone65-*"},
           {"record long.wav -o t.imd", ".tone65-*-2.part"},
           {"test spin.lua --junit o.xml", "../tmp/*/copy"}}) {
    for (const auto& [signal, status] : {std::pair{"INT", 130}, {"TERM", 143}}) {
      const Outcome outcome = box_.run(fmt::format(
          "set -m; TMPDIR=../tmp tone65 {} & until compgen -G '{}' || ! kill -0 $!; do :; done; "
          "kill -{} $!; wait $!",
          arguments, sign, signal));
      EXPECT_TRUE(outcome.status == status || outcome.status == 130) << arguments << outcome.err;
      EXPECT_TRUE(contents() == before) << arguments;
      EXPECT_EQ(must("ls -A ../tmp").out, "") << arguments;
    }
  }
}

// Each waits five seconds, so they run side by side.
TEST_F(OutputFiles, WorkThatCannotBeAskedToStopIsEndedWithoutLitter) {
  box_.write("wait.lua", "test('t', function() io.open('fifo') end)\n");
  box_.write("late.lua",
             "m:on('loop', function() io.open('../late', 'w') while true do end end)\n");
  must("mkfifo fifo");
  const Contents before = contents();
  const Outcome outcome = box_.run(R"(set -m
      tone65 test wait.lua --timeout .1 --junit o.xml & tests=$!
      tone65 run saw.s --script late.lua --seconds 9 --wav o.wav & script=$!
      until test -e ../late; do :; done
      kill $script; wait $tests; echo $?; wait $script; echo $?)");
  EXPECT_EQ(outcome.out, "1\n143\n");
  EXPECT_TRUE(contains(outcome.err, "'t' has run for more than 0.1 s (--timeout)"));
  EXPECT_TRUE(contents() == before);
}

TEST_F(OutputFiles, UsersTextCannotDriveTheTerminal) {
  box_.write("out.s", ".out \"a\x1B[2Jb\"\n");
  const Outcome outcome = must(
      "tone65 asm out.s; tone65 asm out.s --json; tone65 play song.not -o $'\\e[1m.wav';"
      "tone65 disk new $'\\e[1m.imd'; tone65 disk check $'\\e[1m.imd'; tone65 disk info "
      "$'\\e[1m.imd'");
  EXPECT_TRUE(contains(outcome.out, "a\\x1B[2Jb"));
  EXPECT_FALSE(contains(outcome.out + outcome.err, "\x1B"));
}

TEST_F(OutputFiles, ARateThatFlacLacksIsExplained) {
  expectRefused("tone65 play song.not --rate 88201 -o a.flac", 2, "multiples of 10");
}

}  // namespace
}  // namespace tone65::test
