#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "machines/machine.hpp"
#include "studio/host.hpp"

namespace tone65::api {

// The studio's host in the C interface. It keeps messages until they are asked for, and has one
// file in memory besides those on disk.
class LibraryHost : public Host {
 public:
  void provide(std::string name, ByteView content) { provided_.emplace(std::move(name), content); }
  void withdraw() { provided_.reset(); }

  std::string takeMessages() { return std::exchange(messages_, {}); }

  // The file stays the same one if the application then changes its folder.
  void insertDisk(Machine& machine, int drive, const std::string& path, bool writeProtected);

  void note(const Diagnostic& diagnostic) override;
  bool hasFile(const std::string& name) const override;
  Bytes read(const std::string& name) override;
  Assembly assemble(AssemblyOptions options) override { return tone65::assemble(options); }
  // The same file after the caller has changed its folder. Messages still give `path`.
  std::string lastingPath(const std::string& path);

 private:
  bool isProvided(const std::string& name) const { return provided_ && provided_->first == name; }

  std::optional<std::pair<std::string, ByteView>> provided_;
  std::string messages_;
  std::map<std::string, std::string> givenPaths_;
};

}  // namespace tone65::api
