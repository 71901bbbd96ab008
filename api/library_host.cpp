#include "api/library_host.hpp"

#include <filesystem>

#include "machines/media.hpp"
#include "support/files.hpp"

namespace tone65::api {

void LibraryHost::note(const Diagnostic& diagnostic) {
  Diagnostic oneLine = diagnostic;
  oneLine.place.sourceLine.clear();
  if (const auto given = givenPaths_.find(oneLine.place.file); given != givenPaths_.end()) {
    oneLine.place.file = given->second;
  }
  messages_ += describe(oneLine);
}

bool LibraryHost::hasFile(const std::string& name) const {
  return isProvided(name) || fileExists(name);
}

Bytes LibraryHost::read(const std::string& name) {
  if (!isProvided(name)) return readFile(name);
  return {provided_->second.begin(), provided_->second.end()};
}

std::string LibraryHost::lastingPath(const std::string& path) {
  if (path.empty()) throw UsageError("the disk's path is empty");
  return givenPaths_.insert_or_assign(std::filesystem::absolute(path), path).first->first;
}

void LibraryHost::insertDisk(Machine& machine, int drive, const std::string& path,
                             bool writeProtected) {
  requireControl<DiskBay>(machine, "disk drive");
  insertImage(machine, drive, {lastingPath(path), writeProtected});
  noteAll(takeImageNotes(machine));
}

}  // namespace tone65::api
