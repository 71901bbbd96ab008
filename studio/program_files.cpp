#include "studio/program_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "asm/formats/formats.hpp"
#include "disks/codos/loadable.hpp"
#include "roms/roms.hpp"
#include "support/file_names.hpp"
#include "support/strings.hpp"
#include "support/upd7720.hpp"

namespace tone65 {
namespace {

bool isText(ByteView bytes) {
  try {
    return !decodeText(bytes, "").content.empty();
  } catch (const Error&) {
    return false;
  }
}

Program assembleFile(Host& host, const Source& source, const std::string& cpu) {
  Assembly assembly = host.assemble({.sources = {source}, .cpu = cpu, .bundled = roms::find});
  host.noteAll(assembly.warnings);
  // What .incbin read is an input too, which no output may replace.
  std::vector<std::string>& files = assembly.program.files;
  for (const std::string& read : assembly.pathsRead) {
    if (std::find(files.begin(), files.end(), read) == files.end()) files.push_back(read);
  }
  return std::move(assembly.program);
}

// Checks that the bytes are a 7720's ROMs, and marks them so.
Program asDspImage(const Program& program, const std::string& path) {
  try {
    return {.blocks = {upd7720::imageOf(program).block()}};
  } catch (const Error& error) {
    throw Error({path}, error.cause());
  }
}

Program loadFile(Host& host, const std::string& path, const std::string& cpu) {
  const Bytes bytes = host.read(path);
  const auto assembled = [&] {
    return assembleFile(host, {path, std::string(asText(bytes))}, cpu);
  };
  if (hasExtension(path, {".s", ".asm", ".a65", ".ca65", ".s65"})) {
    // CODOS names a compiled score NAME.S.
    return codos::isLoadable(bytes) ? codos::decodeLoadable(bytes, path) : assembled();
  }
  if (bytes.empty()) throw Error({path}, "the file is empty");
  if (hasExtension(path, {".7720"})) return asDspImage(rawProgram(bytes, 0, path), path);
  if (codos::isLoadable(bytes)) return codos::decodeLoadable(bytes, path);
  if (formatOfName(path) != ProgramFormat::raw || formatOfContent(bytes) != ProgramFormat::raw) {
    Diagnostics warnings;
    Program program = decodeProgram(bytes, path, &warnings);
    host.noteAll(warnings);
    return program;
  }
  if (hasExtension(path, {".imd", ".img", ".dsk", ".do", ".po", ".woz"})) {
    throw Error({path},
                "this is a disk image, not a program; give it with " + host.nameOfSetting("disk"));
  }
  if (!hasExtension(path, {".bin", ".rom", ".raw"}) && isText(bytes)) return assembled();
  if (cpu == "7720") return rawProgram(bytes, 0, path);
  throw Error({path}, fmt::format("raw bytes need a load address, as in {}@200", path));
}

Program loadRaw(Host& host, const std::string& path, const std::string& where) {
  std::optional<Word> address = parseAddress(where);
  if (!address) {
    throw UsageError(fmt::format("'{}' after '{}@' is not an address from 0 to FFFF", where, path));
  }
  Bytes bytes = host.read(path);
  if (bytes.empty()) throw Error({path}, "the file is empty");
  if (formatOfName(path) != ProgramFormat::raw && formatOfContent(bytes) != ProgramFormat::raw) {
    throw UsageError({path}, fmt::format("this file has its own addresses; leave out @{}", where));
  }
  return rawProgram(std::move(bytes), *address, path);
}

}  // namespace

Program loadProgram(Host& host, const std::string& argument, const std::string& folder,
                    const std::string& cpu) {
  std::string path =
      folder.empty() || argument.starts_with('/') ? argument : folder + "/" + argument;
  bool isBundled = roms::hasProgram(argument);
  const auto forCpu = [&](const Program& program) {
    return cpu == "7720" && !upd7720::isProgram(program) ? asDspImage(program, path) : program;
  };
  if (isBundled && !host.hasFile(path)) return forCpu(roms::program(argument));
  if (host.hasFile(path)) return forCpu(loadFile(host, path, cpu));
  if (std::size_t at = path.rfind('@'); at != path.npos && path.find('/', at) == path.npos) {
    return forCpu(loadRaw(host, path.substr(0, at), path.substr(at + 1)));
  }
  if (argument.find_first_of("./") != argument.npos)
    return loadFile(host, path, cpu);  // says why it cannot
  std::optional<std::string> close = closestName(argument, roms::programNames("programs"));
  throw Error(fmt::format("no file or bundled program is named '{}'; {}", argument,
                          close ? "did you mean '" + *close + "'?" : "'tone65 list' shows them"));
}

}  // namespace tone65
