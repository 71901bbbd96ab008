#include "app/disk/program_disk.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "app/console.hpp"
#include "app/load_program.hpp"
#include "asm/assembler.hpp"
#include "disks/apple/dos33.hpp"
#include "disks/image.hpp"
#include "roms/roms.hpp"
#include "support/file_ledger.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

// These agree with roms/firmware/apple-loader/main.s.
constexpr int kLoaderPages = 3;
constexpr int kLoaderZp = 0xF0;
constexpr int kLoaderZpEnd = 0xFE;
constexpr int kLoaderStack = 0x1F0;

constexpr int kPage = 256;
constexpr int kAppleRamPages = 0xC0;
constexpr int kFirstPlainPage = 8;  // below it are the monitor's variables and the screen

// What the program puts in RAM.
struct BootMemory {
  explicit BootMemory(const Program& program) {
    place({0x0100, {0x68, 0xFF}});  // as with `run`, a last RTS enters the monitor
    for (const Block& block : program.blocks) place(block);
    if (std::count(&isUsed[kLoaderStack], &isUsed[0x200], true) > 0) {
      throw Error("the program loads into $01F0-$01FF, where the loader has its stack");
    }
    std::fill(&isUsed[kLoaderZp], &isUsed[kLoaderZpEnd], false);
  }

  void place(const Block& block) {
    std::size_t end = block.address + block.bytes.size();
    if (end > bytes.size()) {
      throw Error(fmt::format("cannot load ${:04X}-${:04X}: apple2's RAM ends at $BFFF",
                              block.address, end - 1));
    }
    std::copy(block.bytes.begin(), block.bytes.end(), bytes.begin() + block.address);
    std::fill(isUsed.begin() + block.address, isUsed.begin() + end, true);
  }

  bool usesPage(int page) const {
    auto first = isUsed.begin() + std::ptrdiff_t{page} * kPage;
    return std::count(first, first + kPage, true) > 0;
  }

  std::array<Byte, std::size_t{kAppleRamPages} * kPage> bytes{};
  std::array<bool, std::size_t{kAppleRamPages} * kPage> isUsed{};
};

struct BootPlan {
  std::vector<std::array<Byte, 4>> steps;  // pages, first page, first byte, end byte
  std::vector<int> pages;                  // in the order of their sectors

  explicit BootPlan(const BootMemory& memory) {
    for (int page = 0; page < kAppleRamPages; ++page) {
      if (page >= kFirstPlainPage) {
        if (memory.usesPage(page)) add(page, 0, kPage);
        continue;
      }
      for (int first = 0, end = 0; first < kPage; first = ++end) {
        while (end < kPage && memory.isUsed[page * kPage + end]) ++end;
        if (end > first) add(page, first, end);
      }
    }
  }

  void add(int page, int first, int end) {
    std::array<Byte, 4> step{1, lowByte(page), lowByte(first), lowByte(end)};
    if (!steps.empty() && pages.back() == page - 1 && steps.back()[2] == step[2] &&
        steps.back()[3] == step[3]) {
      ++steps.back()[0];
    } else {
      steps.push_back(step);
    }
    pages.push_back(page);
  }
};

// The loader starts at 0800 and moves itself, and page 3 has the monitor's vectors.
std::vector<std::string> loaderPlaces(const BootMemory& memory) {
  std::array<bool, kAppleRamPages> isFree{};
  for (int page = 2; page < kAppleRamPages; ++page) isFree[page] = !memory.usesPage(page);
  for (int page : {3, 8, 9, 10}) isFree[page] = false;
  auto take = [&](const char* name, int count) {
    for (int page = kAppleRamPages - count; page > 0; --page) {
      if (std::count(&isFree[page], &isFree[page] + count, true) < count) continue;
      std::fill_n(&isFree[page], count, false);
      return fmt::format("{}={}", name, page * kPage);
    }
    throw Error(
        "the program leaves no room for the loader, which needs three pages in a row and two more "
        "in $0200-$02FF, $0400-$07FF or $0B00-$BFFF");
  };
  return {take("LOADER", kLoaderPages), take("DISK_TABLES", 1), take("PARTIAL", 1)};
}

Bytes loaderFor(const BootMemory& memory, const BootPlan& plan, Word entry) {
  const std::string path = "firmware/apple-loader/main.s";
  AssemblyOptions options{.sources = {{"roms/" + path, std::string(roms::file(path)), true}},
                          .defines = loaderPlaces(memory),
                          .bundled = roms::find};
  options.defines.push_back(fmt::format("ENTRY={}", entry));
  Program loader = assemble(options).program;
  Bytes bytes = loader.blocks.at(0).bytes;
  auto placeOf = [&](const char* symbol) {
    return bytes.begin() + (resolveAddress(symbol, loader.symbols) - loader.blocks[0].address);
  };
  std::copy(&memory.bytes[kLoaderZp], &memory.bytes[kLoaderZpEnd], placeOf("lastBytes"));
  auto next = placeOf("plan");
  std::ptrdiff_t most = (bytes.end() - next - 1) / 4;
  if (std::ssize(plan.steps) > most) {
    throw Error(fmt::format("the program is in {} separate pieces, and the loader takes {}",
                            plan.steps.size(), most));
  }
  for (const auto& step : plan.steps) next = std::copy(step.begin(), step.end(), next);
  return bytes;
}

void putBootSector(Disk& disk, int track, int physical, const Byte* bytes) {
  std::copy_n(bytes, kPage,
              disk.editTrack(track, 0).find(apple::dosSector(physical))->data.begin());
}

std::string dataFolder() {
  const char* data = std::getenv("XDG_DATA_HOME");
  const char* home = std::getenv("HOME");
  bool hasData = data && data[0] == '/';
  if (!hasData && (!home || !*home)) {
    throw Error("there is no folder for your disk: set XDG_DATA_HOME or HOME, or give --disk IMG");
  }
  std::string folder = (hasData ? data : home + std::string("/.local/share")) + "/tone65/";
  for (std::size_t end = 1; (end = folder.find('/', end)) != folder.npos; ++end) {
    ::mkdir(folder.substr(0, end).c_str(), 0700);
  }
  return folder;
}

// Whether `disk` boots what `fresh` does.
bool hasSameProgram(const Disk& disk, Disk& fresh) {
  std::vector<SectorPlace> system = dos33::open(fresh)->summary().systemSectors;
  return std::all_of(system.begin(), system.end(), [&](const SectorPlace& place) {
    constexpr int kCatalogTrack = 17;
    return place.cylinder == kCatalogTrack ||
           disk.track(place.cylinder, 0) == fresh.track(place.cylinder, 0);
  });
}

void copyFiles(Disk& from, Disk& to) {
  std::unique_ptr<FileSystem> source = dos33::open(from);
  if (!source) throw Error("it has no catalog");
  if (std::vector<std::string> faults = source->check(); !faults.empty()) throw Error(faults[0]);
  std::unique_ptr<FileSystem> target = dos33::open(to);
  for (const FileEntry& file : source->files()) {
    target->add(file.name, source->read(file.name).bytes, {}, file.kind);
    target->setLocked(file.name, file.locked);
  }
}

}  // namespace

Disk dataDisk() {
  Disk disk = dos33::newDisk();
  putBootSector(disk, 0, 0, roms::program("apple-no-boot").blocks.at(0).bytes.data());
  return disk;
}

Disk bootDisk(const Program& program) {
  if (!program.entry) throw Error("the program has no entry point; --start ADDR gives it one");
  BootMemory memory(program);
  BootPlan plan(memory);
  Bytes loader = loaderFor(memory, plan, *program.entry);

  int count = static_cast<int>(plan.pages.size());
  Disk disk = dos33::newDisk(1 + (count + apple::kSectors - 1) / apple::kSectors);
  for (int i = 0; i < kLoaderPages; ++i) putBootSector(disk, 0, i, &loader[i * std::size_t{kPage}]);
  for (int i = 0; i < count; ++i) {
    int physical = (2 * i + i / 8 + i / 16 * 2) % apple::kSectors;
    putBootSector(disk, 1 + i / 16, physical, &memory.bytes[plan.pages[i] * std::size_t{kPage}]);
  }
  return disk;
}

Disk programDisk(const std::string& name) {
  Disk disk = bootDisk(roms::program(name));
  for (const std::string& path : roms::files("programs/" + name + "/disk")) {
    dos33::open(disk)->add(upperCase(path.substr(path.rfind('/') + 1)), asBytes(roms::file(path)),
                           {}, {'B', 0});
  }
  return disk;
}

std::string userDisk(const std::string& name) {
  const FileLedger atOnce(nullptr);
  std::string path = dataFolder() + name + ".dsk";
  if (!fileExists(path)) {
    writeImage(path, programDisk(name));
    return path;
  }
  ImageFile file(path);
  Disk fresh = bootDisk(roms::program(name));
  Disk old = file.disk();
  if (hasSameProgram(old, fresh)) return path;
  try {
    copyFiles(old, fresh);
    file.save(fresh);
  } catch (const Error& error) {
    report({Severity::warning,
            {path},
            "the disk is left as it is, without this release's program: " + error.cause()});
  }
  return path;
}

}  // namespace tone65
