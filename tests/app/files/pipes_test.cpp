#include "tests/app/files/folder.hpp"

namespace tone65::test {
namespace {

std::string with(std::string command, const std::string& name) {
  return command.replace(command.find("{}"), 2, name);
}

using Pipes = Folder;

TEST_F(Pipes, EveryInputGivesWhatItsFileGives) {
  writeTones("note.wav", {220});
  writeTones("note.flac", {220});
  box_.write("script.lua", "m:run{cycles = 99}\n");
  box_.write("canon.toml", "version = 1\nmeasures = 2\n");
  must(
      "tone65 asm saw.s -o saw.hex --labels saw.lbl; tone65 asm saw.s -o saw.bin;"
      "tone65 run saw.s --cycles 9000 --save-state s.st --dac-log log.csv; tone65 disk new c.imd;"
      "tone65 disk put c.imd saw.s; tone65 disk sound note.wav -o take.imd;"
      "tone65 convert song.not song.mxl; tone65 analyze note.wav -o voice.toml; mkfifo fifo");
  for (const auto& [file, arguments] : std::initializer_list<std::pair<std::string, std::string>>{
           {"saw.s", "asm {} -o out"},
           {"saw.s", "run {} --cycles 999 --dac-log out"},
           {"saw.bin", "run {}@200 --start 200 --cycles 999 --dac-log out"},
           {"saw.hex", "disasm {} -o out"},
           {"saw.lbl", "disasm saw.hex --labels {} -o out"},
           {"s.st", "run --load-state {} --cycles 999 --dac-log out"},
           {"script.lua", "run saw.s --script {} --dac-log out"},
           {"note.flac", "run dsp-fir --input {} --dac-log out"},
           {"note.wav", "run thru.s --board adc8 --input {} --seconds .1 --dac-log out"},
           {"c.imd", "run -m mtu130 --disk-ro {} --cycles 9 --save-state out"},
           {"song.mxl", "play {} --seconds .2 --dac-log out"},
           {"voice.toml", "play song.not --instrument {} --seconds .2 --dac-log out"},
           {"take.imd", "play {} --seconds .2 --dac-log out"},
           {"tune.syn", "play {} --dac-log out"},
           {"tune.syn", "synth {} -o - >out"},
           {"song.not", "convert {} out --format mid --title T"},
           {"canon.toml", "canon --settings {} -o - >out"},
           {"note.flac", "record {} -o - >out"},
           {"note.wav", "analyze {} -o - | grep -v ^name >out"},
           {"note.flac", "inspect {} | tail -n +2 >out"},
           {"log.csv", "inspect {} | tail -n +2 >out"},
           {"note.flac", "disk sound {} -o - >out"},
           {"take.imd", "disk check {} | cut -d: -f2 >out"},
           {"take.imd", "disk convert {} - >out"},
           {"c.imd", "disk ls {} >out"},
           {"saw.bin",
            "disk put c.imd {} --name XX.D --replace; tone65 disk get c.imd XX.D -o out"},
       }) {
    must("rm -f out; tone65 " + with(arguments, file) + "; test -s out; mv out expected");
    must(fmt::format("cat {} | tone65 {}; cmp out expected", file, with(arguments, "-")));
    must(fmt::format("cat {} >fifo & tone65 {}; cmp out expected", file, with(arguments, "fifo")));
  }
}

TEST_F(Pipes, EveryOutputIsWhatItsFileWouldHold) {
  writeTones("note.wav", {220});
  must("tone65 disk new c.imd; tone65 disk sound note.wav -o take.imd; mkfifo fifo");
  for (const auto& [file, arguments] : std::initializer_list<std::pair<std::string, std::string>>{
           {"o.bin", "asm saw.s -o {}"},
           {"o.lst", "asm saw.s -l {}"},
           {"o.s", "disasm saw.s -o {}"},
           {"o.wav", "run saw.s --cycles 99999 --wav {}"},
           {"o.wav", "run --tty --seconds 1 --wav {}"},
           {"o.csv", "run saw.s --cycles 999 --dac-log {}"},
           {"o.png", "run saw.s --cycles 999 --screenshot {}"},
           {"o.st", "run saw.s --cycles 999 --save-state {}"},
           {"o.bin", "run saw.s --cycles 999 --dump 0-FF={}"},
           {"o.wav", "play song.not -o {}"},
           {"o.wav", "synth tune.syn -o {}"},
           {"o.wav", "canon --measures 2 -o {}"},
           {"o.musicxml", "convert song.not {} --format musicxml"},
           {"o.png", "convert song.not {} --format png"},
           {"o.png", "analyze note.wav --plot {}"},
           {"o.png", "inspect note.wav -o {}"},
           {"o.png", "disk info c.imd -o {}"},
           {"o.imd", "record note.wav -o {}"},
           {"o.imd", "disk sound note.wav -o {}"},
           {"n.imd", "disk new {}"},
           {"n.dsk", "disk new {} --format dos33"},
           {"o.wav", "disk convert take.imd {}"},
           {"p.imd", "disk convert c.imd {}"},
       }) {
    must("tone65 " + with(arguments, file));
    must(fmt::format("tone65 {} | cmp - {}", with(arguments, "-"), file));
    must(fmt::format("cmp fifo {} & tone65 {}; wait $!", file, with(arguments, "fifo")));
  }
  EXPECT_FALSE(box_.has("-"));
}

TEST_F(Pipes, WhereOneCannotServeTheMessageSaysWhy) {
  writeTones("long.wav", {220}, 21);
  must("tone65 disk new c.imd; tone65 disk sound long.wav -o take.imd");
  expectRefused("cat c.imd | tone65 disk put - saw.s", 1, "cannot be written back to a pipe");
  expectRefused("tone65 run -m mtu130 --cycles 9 --disk <(cat c.imd)", 1, "written back to a pipe");
  expectRefused("tone65 disk put c.imd - <saw.s", 2, "add --name");
  expectRefused("cat take.imd | tone65 play - -o o.wav", 1, "further volume, which a pipe cannot");
  expectRefused("tone65 disk sound long.wav -o -", 1, "more than one volume");
  expectRefused("tone65 convert bach-chorale - --format png --measures 1-8", 1, "--page chooses");
  expectRefused("tone65 convert song.not -", 2, "--format says what to write");
  expectRefused("cat saw.s | tone65 debug -", 2, "standard input is for the monitor's commands");
  expectRefused("yes | tone65 asm -", 1, "over the limit of 64 MiB");
  expectRefused("yes | tone65 disk sound - -o o.imd", 1, "not a sound file");
}

TEST_F(Pipes, AnEndlessSoundServesARunOfKnownLength) {
  writeTones("note.wav", {220});
  must(R"(run() { tone65 run thru.s --board adc8 --seconds .5 --input "$@"; }
          endless() { head -c 40 note.wav; printf '\377\377\377\377'; while tail -c +45 note.wav; do :; done; }
          run note.wav --dac-log a.csv; run <(endless) --dac-log b.csv; cmp a.csv b.csv)");
}

TEST_F(Pipes, AFileNameWithACommaCanBeGivenToABoard) {
  must(
      "tone65 run --poke 17F5=0002040201 --start 1800 --seconds 8 --board cassette,out=a,b.wav;"
      "tone65 run --poke 17F9=01 --start 1873 --until 1C4F --seconds 9 --board cassette,in=a,b.wav;"
      "tone65 run --cycles 9 --board cassette,in=a,,b.wav; test -s a,b.wav");
}

class SoundLengths : public Folder {
 protected:
  static constexpr const char* kReaders[] = {"inspect {}",
                                             "disk sound {} -o o.imd",
                                             "record {} -o o.imd",
                                             "analyze {} -o o.toml",
                                             "run dsp-fir --input {} --json",
                                             "run --cycles 9 --board cassette,in={}"};
};

TEST_F(SoundLengths, AHeaderNeedNotGiveOne) {
  writeTones("note.flac", {220});
  writeTones("note.wav", {220});
  // FLAC's count of samples ends at byte 25, and 0 means that it is not known.
  Bytes flac = box_.bytes("note.flac");
  std::fill_n(flac.begin() + 22, 4, 0);
  // An encoder that cannot seek back leaves at the end what it meant for the header.
  flac.insert(flac.end(), 27, 0x5A);
  box_.write("streamed.flac", flac);
  Bytes wav = box_.bytes("note.wav");
  for (const int size : {4, 40}) std::fill_n(wav.begin() + size, 4, 0xFF);
  box_.write("streamed.wav", wav);
  for (const std::string reader : kReaders) {
    for (const std::string kind : {".flac", ".wav"}) {
      const std::string command = "tone65 " + with(reader, "in" + kind);
      const Outcome whole = must(fmt::format("cp note{0} in{0}; {1}", kind, command));
      const Contents written = contents();
      const Outcome streamed =
          must(fmt::format("cp streamed{0} in{0}; {1}; cp note{0} in{0}", kind, command));
      EXPECT_EQ(streamed.out + streamed.err, whole.out + whole.err) << command;
      EXPECT_TRUE(contents() == written) << command;
    }
  }
}

TEST_F(SoundLengths, AnRf64NeedNotGiveOneEither) {
  writeTones("note.rf64", {220});
  Bytes bytes = box_.bytes("note.rf64");
  std::fill_n(bytes.begin() + 20, 24, 0);  // the sizes in its ds64 chunk
  box_.write("streamed.rf64", bytes);
  must("tone65 disk sound note.rf64 -o a.imd; tone65 disk sound streamed.rf64 -o b.imd; cmp ?.imd");
}

TEST_F(SoundLengths, EveryCommandWarnsOnceOfAFileThatIsCutShort) {
  for (const std::string kind : {"wav", "flac", "aiff", "au", "w64", "rf64"}) {
    writeTones("whole." + kind, {220, 220, 220});
    const Bytes whole = box_.bytes("whole." + kind);
    box_.write("cut." + kind, ByteView(whole).first(whole.size() / 2));
    EXPECT_EQ(must("tone65 inspect whole." + kind).err, "");
    for (const std::string reader : kReaders) {
      const std::string command = "tone65 " + with(reader, "cut." + kind);
      EXPECT_EQ(must(command + " 2>&1 | grep -c 'warning: .* cut short after 1\\.'").out, "1\n");
      if (kind != "wav" && kind != "flac") break;
    }
  }
}

}  // namespace
}  // namespace tone65::test
