#include "tests/app/files/folder.hpp"
#include "tests/harness/places.hpp"

namespace tone65::test {
namespace {

struct Writer {
  const char* name;
  const char* oldFiles;  // made by these arguments, and then replaced by the next
  const char* arguments;
};

class EachFault : public Folder, public testing::WithParamInterface<Writer> {
 protected:
  // Nothing once the command has fewer steps.
  std::optional<Outcome> runWithFault(int step, const std::string& command) const {
    Outcome outcome =
        box_.run(fmt::format("rm -f ../fault; FAULT_AT={} FAULT_MARK=../fault LD_PRELOAD='{}' {}",
                             step, buildPath("tests/libtone65_faults.so"), command));
    if (box_.has("../fault")) return outcome;
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return std::nullopt;
  }
};

TEST_P(EachFault, FailsTheCommandAndLeavesTheOldFiles) {
  writeTones("note.wav", {220});
  writeTones("long.wav", {220}, 21);
  box_.write("check.lua", "test('loads', function() machine('kim1'):load('saw.s') end)\n");
  box_.write("old", "An old file\n");
  must("tone65 disk new c.imd; tone65 disk put c.imd old saw.s; tone65 disk new d.dsk");
  must(std::string("tone65 ") + GetParam().oldFiles);
  const Contents before = contents();

  int step = 1;
  for (; const auto outcome = runWithFault(step, fmt::format("tone65 {}", GetParam().arguments));
       ++step) {
    ASSERT_EQ(outcome->status, 1) << "step " << step << "\n" << outcome->err;
    EXPECT_TRUE(contains(outcome->err, "input/output error")) << "step " << step;
    EXPECT_FALSE(contains(outcome->err, "Wrote") || contains(outcome->out, "{")) << "step " << step;
    ASSERT_TRUE(contents() == before) << "step " << step;
  }
  EXPECT_GT(step, 3) << "a write, a close and a rename at least";
  EXPECT_FALSE(contents() == before);
}

const Writer kWriters[] = {
    {"asm", "asm thru.s -o o.hex -l o.lst", "asm saw.s -o o.hex -l o.lst --labels o.lbl --json"},
    {"asm_hard_link", "asm thru.s -o o.hex -l o.lst; ln o.hex p.hex",
     "asm saw.s -o o.hex -l o.lst"},
    {"disasm", "disasm thru.s -o o.s", "disasm saw.s -o o.s"},
    {"run", "run thru.s --cycles 99 --wav o.wav --dac-log o.csv --save-state o.st",
     "run saw.s --cycles 9000 --wav o.wav --dac-log o.csv --save-state o.st --screenshot o.png "
     "--dump 0-FF=o.bin --board cassette --json"},
    {"debug", "run thru.s --cycles 99 --wav o.wav", "debug saw.s --wav o.wav --save-state o.st"},
    {"play_flac", "play song.not --seconds .1 -o o.flac", "play song.not --seconds .2 -o o.flac"},
    {"play_ogg", "play song.not --seconds .1 -o o.ogg", "play song.not --seconds .2 -o o.ogg"},
    {"play_mp3", "play song.not --seconds .1 -o o.mp3", "play song.not --seconds .2 -o o.mp3"},
    {"play_stems", "play song.not --seconds .1 -o o.wav --stems",
     "play song.not --seconds .2 -o o.wav --stems --normalize"},
    {"play_aiff", "play song.not --seconds .1 -o o.aiff", "play song.not --seconds .2 -o o.aiff"},
    {"synth", "synth tune.syn --gain -3 -o o.wav", "synth tune.syn -o o.wav --emit-asm o.s"},
    {"synth_disk", "disk sound note.wav -o o.imd", "synth tune.syn -o o.imd --emit-asm o.s"},
    {"record", "disk sound note.wav -o o.imd", "record note.wav --seconds .2 -o o.imd"},
    {"analyze", "inspect note.wav -o o.png", "analyze note.wav -o o.toml --plot o.png"},
    {"canon", "convert song.not o.mid", "canon --measures 2 -o o.mid -o o.musicxml -o o.ms"},
    {"convert", "convert song.not o.mxl", "convert bach-chorale o.mxl"},
    {"pages", "convert bach-chorale o.png --measures 2-9",
     "convert bach-chorale o.png --measures 1-8"},
    {"inspect", "disk info c.imd -o o.png", "inspect note.wav -o o.png --json"},
    {"test", "--version", "test check.lua --junit old --coverage o.info"},
    {"disk_new", "--version", "disk new c.imd --force"},
    {"disk_info", "inspect note.wav -o o.png", "disk info c.imd -o o.png"},
    {"disk_get", "disk get c.imd OLD.T -o SAW.S", "disk get c.imd '*' --force"},
    {"disk_get_folder", "--version", "disk get c.imd '*' -o new/"},
    {"disk_put", "--version", "disk put d.dsk saw.s old --text --json"},
    {"disk_rm", "--version", "disk rm c.imd SAW.S"},
    {"disk_convert", "disk new o.img", "disk convert c.imd o.img"},
    {"disk_to_sound", "disk sound note.wav -o t.imd; cp note.wav o.wav",
     "disk convert t.imd o.wav"},
    {"disk_sound", "disk sound long.wav --gain -3 -o o.imd", "disk sound long.wav -o o.imd"},
};

INSTANTIATE_TEST_SUITE_P(Commands, EachFault, testing::ValuesIn(kWriters),
                         [](const auto& each) { return each.param.name; });

using LastingFault = Folder;

// Step 8 is the second rename, after a write, a sync and a close of each file and the first rename.
TEST_F(LastingFault, SaysWhereAnOldFileIsIfItCannotBePutBack) {
  must("tone65 asm thru.s -o o.hex -l o.lst; cp o.hex ../kept");
  const Outcome outcome =
      box_.run("FAULT_AT=8 FAULT_LASTS=1 FAULT_MARK=../fault LD_PRELOAD='" +
               buildPath("tests/libtone65_faults.so") + "' tone65 asm saw.s -o o.hex -l o.lst");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.err, "o.hex: error: it could not be put back as it was"));
  must("cmp ../kept .tone65-*.part");
}

}  // namespace
}  // namespace tone65::test
