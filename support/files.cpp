#include "support/files.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "support/file_ledger.hpp"
#include "support/input_file.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

bool isPipeOrDevice(const std::string& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

}  // namespace

Bytes readFile(const std::string& path, std::size_t limit) {
  return InputFile(path, limit).readAll(limit);
}

Bytes peekAtFile(const std::string& path, std::size_t mostBytes) {
  const FileLedger unrecorded(nullptr);
  try {
    if (isStreamInput(path)) return {};
    const InputFile file(path);
    return file.read(0, std::min<std::uint64_t>(file.size(), mostBytes));
  } catch (const Error&) {
    return {};
  }
}

void writeFile(const std::string& path, ByteView bytes) {
  AtomicFile(path, AtomicFile::Role::whole).commit(bytes);
}

void writeFile(const std::string& path, std::string_view text) { writeFile(path, asBytes(text)); }

bool fileExists(const std::string& path) {
  struct stat status {};
  return path == "-" || (::stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode));
}

bool isStreamInput(const std::string& path) {
  return path == "-" || path == "/dev/stdin" || isPipeOrDevice(path);
}

bool isStreamOutput(const std::string& path) {
  return descriptorNamed(path) || isPipeOrDevice(path);
}

std::string extensionOf(std::string_view path) {
  return lowerCase(std::filesystem::path(path).extension().string());
}

bool hasExtension(std::string_view path, std::initializer_list<std::string_view> extensions) {
  return std::ranges::count(extensions, extensionOf(path)) > 0;
}

std::string numberedPath(std::string first, int number) {
  if (number == 1) return first;
  return first.insert(first.size() - extensionOf(first).size(), "-" + std::to_string(number));
}

std::string outputExtension(const std::string& path, std::string_view usual) {
  const std::string extension = extensionOf(path);
  return extension.empty() && isStreamOutput(path) ? std::string(usual) : extension;
}

void refuseToOverwrite(const std::string& input, const std::string& output) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(input, ignored) &&
      std::filesystem::equivalent(input, output, ignored)) {
    throw overwritesInput(output);
  }
}

Error overwritesInput(const std::string& output, const std::string& advice) {
  return {{output}, "this output would overwrite an input; give it another name" + advice};
}

void refuseUnlessForced(const std::string& path, const std::string& cause) {
  FileLedger* ledger = FileLedger::current();
  if (!ledger) throw Error({path}, cause);
  if (ledger->rules().refuse) ledger->rules().refuse(path, cause);
}

AtomicFile::AtomicFile(std::string path, Role role) : path_(std::move(path)), role_(role) {
  FileLedger* ledger = FileLedger::current();
  const bool isWatched = ledger && role != Role::update;
  if (isWatched) ledger->checkOutput(path_);
  if (isWatched && role == Role::streamed) ledger->vet(path_, {});
  output_ = isStreamOutput(path_) ? openStream(path_) : openReplacement(path_);
  if (isWatched) ledger->claim(output_);
  if (ledger) ledger_ = ledger->handle();
}

AtomicFile::~AtomicFile() = default;

void AtomicFile::write(ByteView bytes) { output_->write(bytes); }

void AtomicFile::commit() {
  if (!output_) return;
  output_->finish();
  const std::shared_ptr<PendingOutput> output = std::move(output_);
  const std::shared_ptr<FileLedger> ledger = ledger_.lock();
  ledger ? ledger->submit(output, role_ != Role::update) : publishTogether({&output, 1});
}

void AtomicFile::fill(ByteView content) {
  output_->hold(content);
  if (const auto ledger = ledger_.lock(); ledger && role_ == Role::whole)
    ledger->vet(path_, content);
}

void AtomicFile::commit(ByteView content) {
  fill(content);
  commit();
}

void AtomicFile::commitAlone() {
  ledger_.reset();
  commit();
}

int AtomicFile::descriptor() const { return output_ ? output_->seekableDescriptor() : -1; }

void AtomicFile::keepOpen(int descriptor) { output_->keepOpen(Descriptor::copyOf(descriptor)); }

void checkOutput(const std::string& path, ByteView content) {
  if (const FileLedger* ledger = FileLedger::current()) {
    ledger->checkOutput(path);
    ledger->vet(path, content);
  }
  // The reader of a FIFO would take a trial for the whole output.
  if (!isStreamOutput(path)) openReplacement(path);
}

}  // namespace tone65
