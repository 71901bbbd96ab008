#include "asm/source/source_files.hpp"

#include <sys/stat.h>

#include <algorithm>

#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

constexpr std::string_view kBundledRoot = "roms/";
constexpr std::size_t kMostText = std::size_t{1} << 30;

std::string folderOf(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

bool isFile(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

// Bundled files have no file system to resolve "." and ".." for them.
std::string withoutDots(const std::string& path) {
  std::vector<std::string> parts;
  for (std::string_view part : split(path, '/')) {
    if (part == ".." && !parts.empty() && parts.back() != "..") {
      parts.pop_back();
    } else if (part != "." && !part.empty()) {
      parts.emplace_back(part);
    }
  }
  return join(parts, "/");
}

}  // namespace

const SourceFile& SourceFiles::open(const Source& source) {
  const Bytes read = source.content ? Bytes() : readFile(source.name);
  const ByteView bytes = source.content ? asBytes(*source.content) : ByteView(read);
  if (asText(bytes).starts_with("Uzna") || asText(bytes).starts_with("naUz")) {
    throw Error({source.name},
                "cc65's object files and libraries are not supported; give their sources");
  }
  SourceFile file;
  file.text = decodeText(bytes, source.name, options_.encoding);
  if (!source.content) pathsRead_.push_back(source.name);
  std::string& content = file.text.content;
  if (!content.ends_with('\n')) content += '\n';
  if (nextStart_ + content.size() > kMostText) {
    throw Error({source.name}, "the sources hold more than 1 GB of text");
  }

  const std::size_t lines = std::count(content.begin(), content.end(), '\n');
  if (onGrowth) onGrowth(content.size() + lines * sizeof(Position));
  file.lineStarts.reserve(lines);
  file.index = static_cast<int>(files_.size());
  file.start = nextStart_;
  file.bundled = source.bundled;
  for (std::size_t at = 0; at < content.size(); at = content.find('\n', at) + 1) {
    file.lineStarts.push_back(static_cast<Position>(file.start + at));
  }
  nextStart_ += content.size() + 1;
  return files_.emplace_back(std::move(file));
}

// Sources come from systems that ignore a name's case, or have only capitals.
std::optional<Source> SourceFiles::locate(std::string name, Position from) const {
  std::replace(name.begin(), name.end(), '\\', '/');
  for (const std::string& spelling : {name, lowerCase(name), upperCase(name)}) {
    if (std::optional<Source> source = locateExactly(spelling, from)) return source;
  }
  return std::nullopt;
}

std::optional<Source> SourceFiles::locateExactly(const std::string& name, Position from) const {
  const SourceFile& includer = fileAt(from);
  if (name.starts_with('/')) {
    return !includer.bundled && isFile(name) ? std::optional(Source{name}) : std::nullopt;
  }

  const std::string beside = folderOf(includer.text.name) + name;
  if (!includer.bundled) {
    if (isFile(beside)) return Source{beside};
    for (std::string path : options_.includeFolders) {
      if (!path.empty() && !path.ends_with('/')) path += '/';
      path += name;
      if (isFile(path)) return Source{path};
    }
    if (isFile(name)) return Source{name};
  }

  if (!options_.bundled) return std::nullopt;
  std::vector<std::string> paths = {"lib/" + name, name};
  if (includer.bundled && beside.starts_with(kBundledRoot)) {
    paths.insert(paths.begin(), beside.substr(kBundledRoot.size()));
  }
  for (std::string& path : paths) {
    path = withoutDots(path);
    if (auto bytes = options_.bundled(path)) {
      return Source{std::string(kBundledRoot) + path, std::string(*bytes), true};
    }
  }
  return std::nullopt;
}

const SourceFile* SourceFiles::include(const std::string& name, Position from) {
  std::optional<Source> source = locate(name, from);
  if (!source) return nullptr;
  const SourceFile*& file = included_[source->name];
  if (!file) file = &open(*source);
  return file;
}

std::optional<Bytes> SourceFiles::includeBinary(const std::string& name, Position from) {
  const Bytes* bytes = binary(name, from);
  return bytes ? std::optional(*bytes) : std::nullopt;
}

const Bytes* SourceFiles::binary(const std::string& name, Position from) {
  const std::optional<Source> source = locate(name, from);
  if (!source) return nullptr;
  if (auto known = binaries_.find(source->name); known != binaries_.end()) return &known->second;
  if (binaryBytes_ > kLargestInput) {
    binaries_.clear();
    binaryBytes_ = 0;
  }
  Bytes bytes = source->content ? Bytes(source->content->begin(), source->content->end())
                                : readFile(source->name);
  if (!source->content) pathsRead_.push_back(source->name);
  binaryBytes_ += bytes.size();
  return &(binaries_[source->name] = std::move(bytes));
}

std::uint32_t SourceFiles::addExpansion(Expansion expansion) {
  if (onGrowth) onGrowth(2 * sizeof expansion);
  expansions_.push_back(expansion);
  return static_cast<std::uint32_t>(expansions_.size() - 1);
}

const SourceFile& SourceFiles::fileAt(Position position) const {
  auto after =
      std::upper_bound(files_.begin() + 1, files_.end(), position,
                       [](Position at, const SourceFile& file) { return at < file.start; });
  return *(after - 1);
}

SourceLine SourceFiles::lineAt(Position position) const {
  const SourceFile& file = fileAt(position);
  auto after = std::upper_bound(file.lineStarts.begin(), file.lineStarts.end(), position);
  return {file.index, static_cast<int>(after - file.lineStarts.begin())};
}

std::string_view SourceFiles::textOf(SourceLine line) const {
  const SourceFile& file = files_[line.file];
  const std::size_t start = file.lineStarts[line.line - 1] - file.start;
  const std::size_t next = line.line < std::ssize(file.lineStarts)
                               ? file.lineStarts[line.line] - file.start
                               : file.text.content.size();
  return std::string_view(file.text.content).substr(start, next - 1 - start);
}

Place SourceFiles::placeOf(SourceLine line) const {
  const std::string_view text = textOf(line);
  return {files_[line.file].text.name, line.line, 0,
          std::string(text.size() > kLongestSourceLine ? "" : text)};
}

Place SourceFiles::placeAt(Position position) const {
  if (position == 0) return {};
  const SourceLine line = lineAt(position);
  Place place = placeOf(line);
  place.column = static_cast<int>(position - files_[line.file].lineStarts[line.line - 1] + 1);
  return place;
}

std::vector<SourceLine> SourceFiles::callChain(Site site) const {
  std::vector<SourceLine> lines = {lineAt(site.position)};
  while (site.expansion != 0) {
    const Expansion& outer = expansions_[site.expansion];
    site = outer.call;
    if (outer.macro) lines.push_back(lineAt(site.position));
  }
  return lines;
}

std::vector<std::string> SourceFiles::names() const {
  std::vector<std::string> names;
  names.reserve(files_.size());
  for (const SourceFile& file : files_) names.push_back(file.text.name);
  return names;
}

}  // namespace tone65::assembler
