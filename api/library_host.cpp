#include "api/library_host.hpp"

#include <filesystem>

#include "emu/core/controls.hpp"
#include "studio/input.hpp"
#include "support/files.hpp"

namespace tone65::api {

void LibraryHost::note(const Diagnostic& diagnostic) {
  Diagnostic oneLine = diagnostic;
  oneLine.place.sourceLine.clear();
  messages_ += describe(oneLine);
}

bool LibraryHost::hasFile(const std::string& name) const {
  return isProvided(name) || fileExists(name);
}

Bytes LibraryHost::read(const std::string& name) {
  if (!isProvided(name)) return readFile(name);
  return {provided_->second.begin(), provided_->second.end()};
}

void LibraryHost::insertDisk(Machine& machine, int drive, const std::string& path,
                             bool writeProtected) {
  if (path.empty()) throw UsageError("the disk's path is empty");
  requireControl<DiskBay>(machine, "disk drive")
      .insertImage(drive, std::filesystem::absolute(path), writeProtected, machine.now());
  noteAll(remarksOnDisk(machine, path));
}

}  // namespace tone65::api
