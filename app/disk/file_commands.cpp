#include <fmt/core.h>
#include <fnmatch.h>
#include <sys/stat.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <ctime>

#include "app/console.hpp"
#include "app/disk/commands.hpp"
#include "app/disk/file_forms.hpp"
#include "app/files/command_files.hpp"
#include "app/json.hpp"
#include "disks/sound/volume.hpp"
#include "support/files.hpp"
#include "support/litter.hpp"
#include "support/strings.hpp"

namespace tone65::disk_commands {
namespace {

// A file system's errors have no place; this gives them the image's.
template <class Work>
auto inImage(const std::string& path, Work work) {
  try {
    return work();
  } catch (const Error& error) {
    if (!error.diagnostics().at(0).place.file.empty()) throw;
    throw Error({path}, error.cause());
  }
}

std::unique_ptr<FileSystem> requireFileSystem(Disk& disk, const std::string& path) {
  if (std::unique_ptr<FileSystem> files = openFileSystem(disk)) return files;
  if (apple::isAppleDisk(disk)) {
    std::string fault = faultOf(disk.track(17, 0).find(0), apple::kSectorBytes);
    throw Error({path}, "the disk has no DOS 3.3 file system: track 17, sector 0 " +
                            (fault.empty() ? "is not a table of contents" : fault));
  }
  if (isSoundDisk(disk)) {
    throw Error({path}, "a sound disk has no files; 'tone65 disk convert' makes a WAV file of it");
  }
  std::string fault = faultOf(disk.track(12, 0).find(0), 256);
  throw Error({path}, "the disk has no CODOS file system: track 12, sector 0 " +
                          (fault.empty() ? "is not an allocation table" : fault));
}

bool isPattern(const std::string& name) { return name.find_first_of("*?") != name.npos; }

bool matches(const std::string& pattern, const std::string& name) {
  return ::fnmatch(pattern.c_str(), name.c_str(), FNM_CASEFOLD) == 0;
}

// Plain names are passed on as they are, so that the file system says if they are not there.
std::vector<std::string> expand(const FileSystem& files, const std::vector<std::string>& patterns) {
  std::vector<std::string> names;
  for (const std::string& pattern : patterns) {
    std::vector<std::string> found;
    if (isPattern(pattern)) {
      for (const FileEntry& file : files.files()) {
        if (matches(pattern, file.name)) found.push_back(file.name);
      }
      if (found.empty()) throw Error(fmt::format("no file matches '{}'", pattern));
    } else {
      std::vector<FileEntry> all = files.files();
      bool isExact = std::any_of(all.begin(), all.end(),
                                 [&](const FileEntry& file) { return file.name == pattern; });
      found.push_back(isExact ? pattern : upperCase(pattern));
    }
    for (const std::string& name : found) {
      if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
    }
  }
  return names;
}

bool isFolder(const std::string& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

// Whatever the disk calls a file, it stays inside the folder, and is not hidden.
std::string hostNameFor(std::string name) {
  for (char& c : name) {
    if (!std::isalnum(static_cast<unsigned char>(c)) && c != '.') c = '_';
  }
  if (name.empty() || name[0] == '.') name.insert(0, "_");
  return name;
}

// "my-song.txt" gives "my_song", and leaves the type to CODOS.
std::string diskNameFor(const FileSystem& files, const std::string& path) {
  std::string name = path.substr(path.rfind('/') + 1);
  if (files.name() == dos33::kName) return name;
  std::string extension = extensionOf(name);
  name.resize(name.size() - extension.size());
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c == '-' || c == ' ' || c == '.'; }, '_');
  return extension.size() == 2 ? name + extension : name;
}

struct Transfer {
  std::string name;
  std::string path;
  Bytes bytes;
  FileKind kind;
};

Json::Object withKind(Json::Object members, const FileKind& kind) {
  if (kind.type == 0) return members;
  members.push_back({"type", std::string(1, kind.type)});
  members.push_back({"address", kind.address ? Json(*kind.address) : Json()});
  return members;
}

std::string kindInWords(const FileKind& kind) {
  if (kind.type == 0) return "";
  return fmt::format(", type {}{}", kind.type,
                     kind.address ? fmt::format(" at ${:04X}", *kind.address) : "");
}

std::string columnsOf(const FileEntry& file) {
  if (file.kind.type == 0)
    return fmt::format("{:<14} {:>8}  {:<9}", file.name, file.size, file.date);
  return fmt::format("{:<30} {:>6}  {} {:<5}", file.name, file.size, file.kind.type,
                     file.kind.address ? fmt::format("${:04X}", *file.kind.address) : "");
}

void printTransfers(const std::vector<Transfer>& transfers) {
  Json::Array files;
  for (const Transfer& file : transfers) {
    files.emplace_back(withKind(
        {{"name", file.name}, {"path", file.path}, {"size", file.bytes.size()}}, file.kind));
  }
  printJson({{"files", files}});
}

// The user did not choose these names, so they replace nothing unasked.
void placeInFolder(const Options& options, std::vector<Transfer>& transfers) {
  std::string folder = options.output;
  if (!folder.empty() && !folder.ends_with('/')) folder += '/';
  for (Transfer& file : transfers) {
    file.path = folder + hostNameFor(file.name);
    while (std::any_of(transfers.data(), &file,
                       [&](const Transfer& other) { return other.path == file.path; })) {
      file.path += '_';
    }
    if (!options.force && fileExists(file.path)) {
      throw Error({file.path}, "the file exists; --force replaces it");
    }
  }
  if (folder.empty() || ::mkdir(folder.c_str(), 0777) != 0) return;
  whenPublished([made = std::make_shared<Litter>(folder)] { made->spare(); });
}

Date dayOf(std::time_t time) {
  std::tm day{};
  if (time < 0 || !::gmtime_r(&time, &day)) return {};
  return {day.tm_year + 1900, day.tm_mon + 1, day.tm_mday};
}

Date parseDate(const std::string& text) {
  std::tm day{};
  const char* end = ::strptime(text.c_str(), "%Y-%m-%d", &day);
  int asked = day.tm_mday;
  if (end && *end == '\0') {
    Date date = dayOf(::timegm(&day));
    if (date.day == asked && date.year == day.tm_year + 1900) return date;
  }
  throw UsageError(fmt::format("--date: '{}' is not a day from 1970 on, such as 1982-04-08", text));
}

}  // namespace

Date dateFor(const Options& options, const std::string& source) {
  if (options.date) return parseDate(*options.date);
  const char* fixed = std::getenv("SOURCE_DATE_EPOCH");
  if (std::optional<std::int64_t> time = parseInteger(fixed ? fixed : "")) return dayOf(*time);
  struct stat status {};
  return ::stat(source == "-" ? "/dev/stdin" : source.c_str(), &status) == 0
             ? dayOf(status.st_mtime)
             : Date{};
}

int list(const Options& options) {
  Image image = openImage(options);
  report(image.damage);
  std::unique_ptr<FileSystem> files = requireFileSystem(image.disk, options.image);
  Json::Array entries;
  for (const FileEntry& file : files->files()) {
    auto isWanted = [&](const std::string& pattern) { return matches(pattern, file.name); };
    if (!options.names.empty() &&
        std::none_of(options.names.begin(), options.names.end(), isWanted)) {
      continue;
    }
    entries.emplace_back(withKind({{"name", file.name},
                                   {"size", file.size},
                                   {"date", file.date},
                                   {"locked", file.locked},
                                   {"damaged", file.damaged}},
                                  file.kind));
    if (options.json) continue;
    printOut(fmt::format("{}\n",
                         trim(fmt::format("{}{}{}", columnsOf(file), file.locked ? "  locked" : "",
                                          file.damaged ? "  damaged" : ""))));
  }
  VolumeSummary summary = files->summary();
  if (options.json) {
    printJson({{"file_system", std::string(files->name())},
               {"volume_number", summary.number},
               {"free_bytes", summary.freeBytes},
               {"files", entries}});
  } else {
    printOut(
        fmt::format("{}, {} bytes free\n", counted(entries.size(), "file"), summary.freeBytes));
  }
  if (std::vector<std::string> faults = files->check(); !faults.empty()) {
    report({Severity::warning, {options.image}, faults[0]});
    if (faults.size() > 1) {
      report({Severity::note,
              {},
              fmt::format("'tone65 disk check' lists all {} faults", faults.size())});
    }
  }
  return 0;
}

int get(const Options& options) {
  bool toConsole = options.output == "-";
  if (options.force) waiveObjections();
  Image image = openImage(options);
  report(image.damage);
  std::unique_ptr<FileSystem> files = requireFileSystem(image.disk, options.image);

  std::vector<Transfer> transfers;
  std::vector<std::string> faults;
  inImage(options.image, [&] {
    for (const std::string& name : expand(*files, options.names)) {
      FileContent content = files->read(name);
      faults.insert(faults.end(), content.faults.begin(), content.faults.end());
      transfers.push_back({name, options.output, hostForm(options, *files, content), content.kind});
    }
  });
  requireSalvage(options, options.image, faults);

  if (toConsole) {
    AtomicFile console(options.output);
    for (const Transfer& file : transfers) console.fill(file.bytes);
    console.commit();
    return 0;
  }
  if (options.names.size() > 1 || isPattern(options.names[0]) || options.output.empty() ||
      options.output.ends_with('/') || isFolder(options.output)) {
    placeInFolder(options, transfers);
  }
  for (const Transfer& file : transfers) writeFile(file.path, file.bytes);
  if (options.json) printTransfers(transfers);
  for (const Transfer& file : transfers) {
    if (options.json || !options.header.empty() || !file.kind.address) continue;
    announce(fmt::format("{}: loads at ${:04X}", file.path, *file.kind.address));
  }
  return 0;
}

int put(const Options& options) {
  if (options.name && options.names.size() > 1) throw UsageError("--name is for a single file");
  if (!options.name && std::ranges::count(options.names, "-") > 0) {
    throw UsageError("standard input has no name to give the file; add --name");
  }
  std::vector<Date> dates;
  dates.reserve(options.names.size());
  for (const std::string& path : options.names) dates.push_back(dateFor(options, path));
  ImageFile image(options.image, options.wait, options.rawFormat);
  reportRemark(image.image(), options);
  Disk disk = image.disk();
  std::unique_ptr<FileSystem> files = requireFileSystem(disk, options.image);

  std::vector<Transfer> transfers;
  for (const std::string& path : options.names) {
    dos33::WrappedFile file = diskForm(options, *files, path);
    std::string name =
        files->completeName(options.name.value_or(diskNameFor(*files, path)), file.bytes);
    auto hasName = [&](const auto& other) { return other.name == name; };
    std::vector<FileEntry> present = files->files();
    inImage(options.image, [&] {
      if (std::any_of(transfers.begin(), transfers.end(), hasName)) {
        throw Error(fmt::format("two of the files would be named {}", name));
      }
      if (std::any_of(present.begin(), present.end(), hasName)) {
        if (!options.replace) throw Error(name + " already exists; --replace replaces it");
        files->remove(name);
      }
      files->add(name, file.bytes, dates[transfers.size()], file.kind);
      files->setLocked(name, options.lock);
    });
    transfers.push_back({name, path, std::move(file.bytes), file.kind});
  }
  image.save(disk);
  if (options.json) {
    printTransfers(transfers);
  } else {
    for (const Transfer& file : transfers) {
      announce(fmt::format("{}: added {}, {}{}", options.image, file.name,
                           counted(file.bytes.size(), "byte"), kindInWords(file.kind)));
    }
  }
  return 0;
}

int remove(const Options& options) {
  ImageFile image(options.image, options.wait, options.rawFormat);
  reportRemark(image.image(), options);
  Disk disk = image.disk();
  std::unique_ptr<FileSystem> files = requireFileSystem(disk, options.image);
  Json::Array removed;
  inImage(options.image, [&] {
    for (const std::string& name : expand(*files, options.names)) {
      if (options.force) files->setLocked(name, false);
      files->remove(name);
      removed.emplace_back(name);
    }
  });
  image.save(disk);
  if (options.json) printJson({{"removed", removed}});
  return 0;
}

}  // namespace tone65::disk_commands
