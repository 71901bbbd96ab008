#include "api/library_host.hpp"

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

}  // namespace tone65::api
