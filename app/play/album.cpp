#include "app/play/album.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>
#include <set>

#include "app/console.hpp"
#include "app/play/workers.hpp"
#include "app/run/result.hpp"
#include "studio/result.hpp"
#include "support/file_ledger.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

namespace fs = std::filesystem;

struct AlbumTrack {
  std::string input;
  fs::path name;  // within the folder, still with the input's extension
  std::string output;
  std::optional<JobResult> result;
};

bool namesScore(const std::string& path) {
  return hasExtension(path, {".mid", ".midi", ".kar", ".rmi", ".smf", ".musicxml", ".mxl", ".xml",
                             ".ms", ".not", ".syn"});
}

void addFolder(const std::string& folder, std::vector<AlbumTrack>& tracks) {
  std::set<fs::path> scores;
  int others = 0;
  try {
    for (auto entry = fs::recursive_directory_iterator(folder); entry != fs::end(entry); ++entry) {
      std::error_code unknown;
      if (entry->path().filename().string().starts_with('.')) {
        entry.disable_recursion_pending();
      } else if (namesScore(entry->path()) && !entry->is_directory(unknown) &&
                 !entry->is_other(unknown)) {
        scores.insert(entry->path());
      } else if (entry->is_symlink(unknown) || !entry->is_directory(unknown)) {
        ++others;
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw Error({folder}, "cannot read all of the folder: " + lowerCase(error.code().message()));
  }
  if (others > 0) {
    report({Severity::note,
            {folder},
            fmt::format("files passed over, since they are not named as scores: {}", others)});
  }
  for (const fs::path& score : scores) tracks.push_back({score, score.lexically_relative(folder)});
}

// Scores that differ only in their extensions keep those, and any that still clash get numbers.
// Letter case does not count, since it does not on every disk.
void nameOutputs(std::vector<AlbumTrack>& tracks, const std::string& folder, const PlayJob& job) {
  const auto baseOf = [](const AlbumTrack& track) {
    return fs::path(track.name).replace_extension().string();
  };
  std::map<std::string, std::set<std::string>> extensions;
  for (const AlbumTrack& track : tracks)
    extensions[lowerCase(baseOf(track))].insert(extensionOf(track.input));
  std::set<std::string> taken;
  for (AlbumTrack& track : tracks) {
    std::string base = baseOf(track);
    const std::string extension = extensionOf(track.input);
    if (extensions[lowerCase(base)].size() > 1 && !extension.empty())
      base += "-" + extension.substr(1);
    std::string name = base;
    for (int number = 2; !taken.insert(lowerCase(name)).second; ++number)
      name = fmt::format("{}-{}", base, number);
    // Stems have names of their own making, so each score's go in a folder.
    const fs::path path = job.stems ? fs::path(name) / fs::path(name).filename() : fs::path(name);
    track.output = (folder / path).string() + "." + job.run.format.value_or("wav");
  }
}

void makeFolder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Error({folder}, "cannot make the folder: " + lowerCase(error.message()));
}

// It has a ledger of its own, so that its files appear together or not at all.
int recordTrack(const AlbumTrack& track, PlayJob job) {
  job.request.input = track.input;
  job.run.wav = track.output;
  return statusOf([&] {
    makeFolder(fs::path(track.output).parent_path());
    FileLedger ledger(FileLedger::current()->rules());
    const int status = play(job);
    if (status != kInterruptedStatus) ledger.publish();
    return status;
  });
}

// A track's own result is already JSON.
void printAlbumJson(const std::vector<AlbumTrack>& tracks, std::size_t recorded) {
  std::vector<std::string> rows;
  for (const AlbumTrack& track : tracks) {
    if (!track.result) continue;
    const bool isDone = track.result->status == 0;
    std::string row = jsonText({{"input", track.input},
                                {"output", isDone ? Json(track.output) : Json()},
                                {"status", track.result->status},
                                {"messages", track.result->err}});
    row.pop_back();
    rows.push_back(
        fmt::format(R"({},"result":{}}})", row, isDone ? trim(track.result->out) : "null"));
  }
  printRaw(fmt::format(R"({{"recorded":{},"failed":{},"scores":[{}]}})"
                       "\n",
                       recorded, rows.size() - recorded, join(rows, ",")));
}

}  // namespace

bool isFolder(const std::string& path) {
  std::error_code unknown;
  return fs::is_directory(path, unknown);
}

int recordAlbum(const std::vector<std::string>& inputs, const std::string& folder,
                const PlayJob& job, int atOnce) {
  std::vector<AlbumTrack> tracks;
  for (const std::string& input : inputs) {
    if (input == "-") throw UsageError("standard input has no name to give a file in a folder");
    isFolder(input) ? addFolder(input, tracks)
                    : tracks.push_back({input, fs::path(input).filename()});
  }
  if (tracks.empty()) throw Error({inputs.front()}, "there are no scores in this folder");
  nameOutputs(tracks, folder, job);
  makeFolder(folder);

  std::optional<Progress> progress(std::in_place);
  std::size_t recorded = 0;
  std::vector<std::string> failed;
  const auto done = [&](std::size_t index, const JobResult& result) {
    AlbumTrack& track = tracks[index];
    track.result = result;
    progress.emplace();
    if (!result.err.empty()) tell(std::string(trim(result.err)));
    result.status == 0 ? void(++recorded) : failed.push_back(track.input);
    if (result.status > kInterruptedStatus) {
      report({Severity::error,
              {track.input},
              fmt::format("its recording died of signal {}", result.status - 128)});
    }
  };
  const bool isWhole =
      runJobs({.count = tracks.size(),
               .atOnce = atOnce,
               .work = [&](std::size_t index) { return recordTrack(tracks[index], job); },
               .done = done,
               .waiting =
                   [&] {
                     progress->show(fmt::format("{} of {} scores done", recorded + failed.size(),
                                                tracks.size()));
                   }});
  progress.reset();

  if (job.run.json) printAlbumJson(tracks, recorded);
  if (!job.run.json)
    tell(fmt::format("Recorded {} of {} score{} in {}", recorded, tracks.size(),
                     tracks.size() == 1 ? "" : "s", folder));
  if (!failed.empty()) report({Severity::error, {}, "not recorded: " + join(failed, ", ")});
  return !isWhole ? kInterruptedStatus : failed.empty() ? 0 : 1;
}

}  // namespace tone65
