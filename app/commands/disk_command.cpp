#include "app/command_line.hpp"
#include "app/disk/commands.hpp"
#include "disks/sound/volume.hpp"

namespace tone65 {
namespace {

using namespace disk_commands;

constexpr const char* kImageHelp =
    "An ImageDisk or raw image, or the Apple II's .dsk, .po, .nib or .woz";

// One of the commands below `disk`, with the options that several of them take.
struct Tool {
  Tool(Command& disk, const char* name, const char* summary, const char* example,
       int (*work)(const Options&))
      : command(disk.subcommand(name, summary, example)) {
    command.action([work, options = options] { return work(*options); });
    command.flag("--json", options->json, "Print the result as JSON");
  }

  template <class T>
  Option option(const char* names, const char* valueName, T Options::*field, const char* help) {
    return command.option(names, valueName, (*options).*field, help);
  }

  void flag(const char* names, bool Options::*field, const char* help) {
    command.flag(names, (*options).*field, help);
  }

  void readsImage() {
    option("IMG", "", &Options::image, kImageHelp).required();
    takesOrder();
    option("--raw-format", "NAME", &Options::rawFormat,
           "Take a raw image for codos, sound, ibm3740 or system34, whatever its size")
        .oneOf(diskFormatNames());
  }

  void changesImage() {
    option("IMG", "", &Options::image, kImageHelp).required();
    takesOrder();
    option("--wait", "S", &Options::wait, "Seconds to wait for another writer (default 5)")
        .between(0, 86400);
  }

  void takesOrder() {
    option("--order", "dos|prodos", &Options::rawFormat,
           "The order of an Apple II image's sectors (default: probed)")
        .oneOf({"dos", "prodos"});
  }

  void takesForm(const char* headerHelp) {
    flag("--keep-line-ends", &Options::keepLineEnds, "With --text, leave line ends alone");
    flag("--keep-high-bit", &Options::keepHighBit, "With --text on DOS 3.3, leave bit 7 alone");
    option("--header", "none|dos|applesingle", &Options::header, headerHelp)
        .oneOf({"none", "dos", "applesingle"});
  }

  void takesSides() { option("--sides", "N", &Options::sides, "1 (default) or 2").between(1, 2); }

  void takesDate() {
    option("--date", "YYYY-MM-DD", &Options::date, "The file's date (default: its last change)");
  }

  void takesSampleRate(const char* help) {
    option("--sample-rate", "HZ", &Options::sampleRate, help)
        .between(kLowestSoundRate, kHighestSoundRate);
  }

  Command command;
  std::shared_ptr<Options> options = std::make_shared<Options>();
};

void defineNew(Command& disk) {
  Tool tool(disk, "new", "Make an empty disk, or one that boots a program",
            "tone65 disk new work.imd --format codos --sides 2", create);
  std::vector<std::string> formats = diskFormatNames();
  formats.insert(formats.end(), {"dos33", "unformatted"});
  tool.option("IMG", "", &Options::image,
              "The image to make: .imd or .img; for the Apple II .dsk, .do, .po, .nib or .woz")
      .required();
  tool.option(
          "--format", "NAME", &Options::format,
          "codos or dos33 (the default, by the extension), sound, ibm3740, system34 or unformatted")
      .oneOf(formats);
  tool.takesSides();
  tool.option("--skew", "N", &Options::skew, "Sectors by which each cylinder lags the one before")
      .between(0, 25);
  tool.option("--interleave", "N", &Options::interleave, "Places from one sector to the next")
      .between(1, 25);
  tool.option("--volume-number", "HEX", &Options::volumeNumber, "CODOS's number for the disk");
  tool.option("--boot", "PROGRAM", &Options::boot,
              "Boot this program, given as to 'run', with no CODOS or DOS");
  tool.option("--start", "ADDR", &Options::start, "Where that program is entered");
  tool.takesDate();
  tool.flag("--force", &Options::force, "Replace an existing file");
}

void defineInfo(Command& disk) {
  Tool tool(disk, "info", "Show a disk's geometry, skew, bad sectors and contents",
            "tone65 disk info work.imd -o layout.png", info);
  tool.readsImage();
  tool.option("-o,--output", "FILE.png", &Options::output, "Draw the layout");
  tool.command.offerForce();
}

void defineList(Command& disk) {
  Tool tool(disk, "ls", "List the files on a disk", "tone65 disk ls work.imd '*.T'", list);
  tool.readsImage();
  tool.option("PATTERN", "", &Options::names, "List only these; * and ? are wildcards");
}

void defineGet(Command& disk) {
  Tool tool(disk, "get", "Copy files from a disk",
            "tone65 disk get work.imd SCORE.T --text -o score.txt", get);
  tool.readsImage();
  tool.option("NAME", "", &Options::names, "Files on the disk; * and ? are wildcards").required();
  tool.option("-o,--output", "FILE", &Options::output,
              "A file, a folder for several, or - for standard output (default: this folder)");
  tool.flag("--text", &Options::text, "Convert line ends, and clear DOS 3.3's high bit");
  tool.takesForm("How to keep a DOS 3.3 file's address and length (default none)");
  tool.flag("--salvage", &Options::salvage, "Write what can be read of damaged files");
  tool.flag("--force", &Options::force, "Replace files in the folder, or a source file");
}

void definePut(Command& disk) {
  Tool tool(disk, "put", "Copy files to a disk, all or none",
            "tone65 disk put work.imd score.txt --text --name SCORE.T", put);
  tool.changesImage();
  tool.option("FILE", "", &Options::names, "Files to copy").required();
  tool.option("--name", "NAME", &Options::name, "The file's name on the disk");
  tool.flag("--text", &Options::text, "Convert the encoding and line ends");
  tool.takesForm("What FILE starts with, for DOS 3.3 (AppleSingle is recognised)");
  tool.option("--type", "T|I|A|B|S|R", &Options::type,
              "DOS 3.3's type (default: T with --text, else B)")
      .oneOf({"T", "I", "A", "B", "S", "R", "t", "i", "a", "b", "s", "r"});
  tool.option("--address", "ADDR", &Options::address, "Where a binary file of DOS 3.3 loads");
  tool.flag("--replace", &Options::replace, "Replace a file of the same name");
  tool.flag("--lock", &Options::lock, "Lock the file against change");
  tool.takesDate();
}

void defineRemove(Command& disk) {
  Tool tool(disk, "rm", "Delete files from a disk, all or none", "tone65 disk rm work.imd SCORE.T",
            disk_commands::remove);
  tool.changesImage();
  tool.option("NAME", "", &Options::names, "Files on the disk; * and ? are wildcards").required();
  tool.flag("--force", &Options::force, "Delete locked files too");
}

void defineCheck(Command& disk) {
  Tool tool(disk, "check", "Look for damage in an image, its files or its sound",
            "tone65 disk check work.imd", check);
  tool.readsImage();
}

void defineDiskConvert(Command& disk) {
  Tool tool(disk, "convert", "Convert an image to another kind, or a sound disk to a sound file",
            "tone65 disk convert take.imd take.wav", convert);
  tool.readsImage();
  tool.option("OUT", "", &Options::output,
              "An image (.imd, .img, .dsk, .po, .nib, .woz) or a sound file (.wav, .flac)")
      .required();
  tool.flag("--salvage", &Options::salvage, "Write what can be read of a damaged disk");
  tool.command.offerForce();
  tool.command.heading("Sound");
  tool.option("--bits", "16|24|float", &Options::bits, "Default 24, which holds the quietest block")
      .oneOf({"16", "24", "float"});
  tool.takesSampleRate("The disk's rate, if the image lacks it or has it wrong");
  tool.flag("--stereo", &Options::stereo, "The disk has two channels, whatever the image says");
}

void defineSound(Command& disk) {
  Tool tool(disk, "sound", "Put a sound file on sound disks",
            "tone65 disk sound in.wav -o take.imd", encodeSound);
  tool.option("IN", "", &Options::input, "WAV, FLAC, AIFF, Ogg or any other that libsndfile reads")
      .required();
  tool.option("-o,--output", "IMG", &Options::output, "Volume 1; take.imd goes on in take-2.imd")
      .required();
  tool.option("--skew", "N", &Options::skew,
              "Sectors allowed for each step of the head (default 2)")
      .between(0, 7);
  tool.takesSides();
  tool.takesSampleRate("Of each channel (default 25000, or 12500 in stereo)");
  tool.flag("--stereo", &Options::stereo, "Keep two channels; otherwise they are mixed");
  tool.option("--gain", "DB", &Options::gain, "Change the level first").between(-96, 96);
  tool.option("--gain-steps", "N", &Options::gainSteps,
              "How many of the 16 gains to use; the first-generation board has 8")
      .between(1, kSoundGainSteps);
  tool.command.offerForce();
}

void defineDisk(Command& disk) {
  for (auto* defineTool : {defineNew, defineInfo, defineList, defineGet, definePut, defineRemove,
                           defineCheck, defineDiskConvert, defineSound}) {
    defineTool(disk);
  }
}

const Catalog<Subcommand> kDiskEntry({.name = "disk",
                                      .summary = "Make, list, change and check disk images",
                                      .example = "tone65 disk ls work.imd",
                                      .define = defineDisk});

}  // namespace
}  // namespace tone65
