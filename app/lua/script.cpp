#include "app/lua/script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "app/lua/machine_handle.hpp"
#include "app/lua/machines.hpp"
#include "app/lua/sound.hpp"
#include "support/files.hpp"

namespace tone65::lua {
namespace {

constexpr std::string_view kLibrary =
#include "app/console.hpp"
#include "library.lua.inc"
    ;

constexpr std::size_t kMachineBytes = 1 << 20;

}  // namespace

Script::Script(std::string path, Settings settings)
    : path_(std::move(path)),
      folder_(std::filesystem::path(path_).parent_path()),
      settings_(std::move(settings)),
      lua_(std::make_unique<Interpreter>(settings_.watchdog)) {
  lua_->define("machine", [this](const Arguments& arguments) {
    return adopt(makeMachine(*this, arguments[0], arguments[1]));
  });
  lua_->define("scratch", [this](const Arguments& arguments) { return scratch(arguments); });
  lua_->define("path", [this](const Arguments& arguments) -> Json {
    return std::filesystem::absolute(pathOf(toText(arguments[0], "the file's name"))).string();
  });
  defineSoundFunctions(*this);
  lua_->runLibrary(kLibrary, {folder_.empty() ? "." : folder_, settings_.seed,
                              settings_.printsToErrors || isStandardOutputTaken()});
}

Script::~Script() {
  lastRun_.reset();
  lua_.reset();
  std::error_code ignored;
  if (scratchFolder_) std::filesystem::remove_all(scratchFolder_->path(), ignored);
}

std::string Script::pathOf(const std::string& name) const {
  return std::filesystem::path(folder_) / name;
}

std::string Script::input(const Json& name) const {
  return pathOf(toText(name, "the file's name"));
}

std::string Script::output(const Json& name, std::string_view extension) const {
  std::string path = pathOf(toText(name, "the file's name"));
  if (!extension.empty() && extensionOf(path) != extension) {
    refuse(name, "the file's name", fmt::format("one that ends in {}", extension));
  }
  return path;
}

Json Script::scratch(const Arguments& arguments) {
  const std::string& name = toText(arguments[0], "the file's name");
  if (name.find('/') != name.npos) refuse(arguments[0], "the file's name", "without a folder");
  if (!scratchFolder_) {
    const Uninterrupted section;
    std::string pattern = std::filesystem::temp_directory_path() / "tone65-XXXXXX";
    if (!mkdtemp(pattern.data())) throw Error({pattern}, "cannot make this folder");
    scratchFolder_.emplace(std::filesystem::absolute(pattern));
  }
  std::string path = scratchFolder_->path() + "/" + name;
  scratchFiles_.try_emplace(name, path);
  files_.permit(path);
  if (!arguments[1].isNull()) writeFile(path, readFile(input(arguments[1])));
  return path;
}

Json Script::adopt(const std::shared_ptr<MachineHandle>& handle) {
  std::erase_if(machines_, [](const std::weak_ptr<MachineHandle>& old) { return old.expired(); });
  machines_.push_back(handle);
  lua_->noteMemory(kMachineBytes);
  return handle;
}

void Script::noteRunning(MachineHandle& handle) {
  if (lastRun_.get() != &handle) lastRun_ = handle.shared();
}

Diagnostics Script::explain(const Error& error) const {
  Diagnostics diagnostics = error.diagnostics();
  std::string trace = lastRun_ ? lastRun_->lastInstructions() : "";
  if (!trace.empty()) {
    Place place{diagnostics.front().place.file, diagnostics.front().place.line};
    diagnostics.push_back({Severity::note, place, "the last instructions were:\n" + trace});
  }
  return diagnostics;
}

void Script::settle() {
  lastRun_.reset();
  for (const std::weak_ptr<MachineHandle>& weak : machines_) {
    if (std::shared_ptr<MachineHandle> handle = weak.lock()) handle->settle();
  }
}

}  // namespace tone65::lua
