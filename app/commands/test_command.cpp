#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>

#include "app/command_line.hpp"
#include "app/console.hpp"
#include "app/json.hpp"
#include "app/lua/test_file.hpp"
#include "support/files.hpp"

namespace tone65 {
namespace {

using lua::TestResult;

struct TestArguments {
  std::vector<std::string> paths;
  std::optional<std::string> junit;
  std::optional<std::string> coverage;
  bool json = false;
  lua::TestSettings settings;
};

constexpr std::array kVerdictNames = {"passed", "failed", "skipped"};

std::vector<std::string> testFilesIn(const std::vector<std::string>& paths) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::error_code notFolder;
    std::filesystem::directory_iterator folder(path, notFolder);
    std::ptrdiff_t before = std::ssize(files);
    if (notFolder) files.push_back(path);
    for (const auto& entry : folder) {
      if (extensionOf(entry.path().string()) == ".lua") files.push_back(entry.path());
    }
    if (std::ssize(files) == before) throw Error({path}, "this folder holds no .lua file");
    std::sort(files.begin() + before, files.end());
  }
  return files;
}

void showResult(const TestResult& result, bool quietly) {
  constexpr std::array kMarks = {"ok  ", "FAIL", "skip"};
  if (!quietly) {
    printOut(fmt::format(
        "{}  {}: {}{}\n", kMarks.at(static_cast<std::size_t>(result.verdict)), result.file,
        result.name,
        result.verdict == TestResult::Verdict::skipped ? " (" + result.message + ")" : ""));
  }
  fmt::print(stderr, "{}", result.details);
}

Json::Array testsAsJson(const std::vector<TestResult>& results) {
  Json::Array tests;
  for (const TestResult& result : results) {
    tests.emplace_back(
        Json::Object{{"file", result.file},
                     {"name", result.name},
                     {"result", kVerdictNames.at(static_cast<std::size_t>(result.verdict))},
                     {"message", result.message},
                     {"seconds", result.seconds}});
  }
  return tests;
}

Json::Array coverageAsJson(const debug::Coverage& coverage) {
  Json::Array files;
  for (const auto& [name, lines] : coverage.files()) {
    files.emplace_back(
        Json::Object{{"file", name}, {"lines", lines.size()}, {"run", debug::linesRun(lines)}});
  }
  return files;
}

// A report's name is easily mistaken for a test's: `--coverage a.lua b.lua`.
std::unique_ptr<AtomicFile> openReport(const std::optional<std::string>& path) {
  if (!path) return nullptr;
  if (extensionOf(*path) == ".lua" || extensionOf(*path) == ".s") {
    throw UsageError(fmt::format("a report cannot be named {}, like a source file", *path));
  }
  return std::make_unique<AtomicFile>(*path);
}

int runTests(TestArguments& arguments) {
  debug::Coverage coverage([](const std::string& name) {
    return std::filesystem::path(name).lexically_normal().string();
  });
  lua::Script::Settings& settings = arguments.settings.script;
  settings.printsToErrors = arguments.json;
  if (arguments.coverage) settings.coverage = &coverage;
  std::vector<std::string> files = testFilesIn(arguments.paths);
  const std::unique_ptr<AtomicFile> junit = openReport(arguments.junit);
  const std::unique_ptr<AtomicFile> lcov = openReport(arguments.coverage);

  std::vector<TestResult> results;
  std::array<int, kVerdictNames.size()> counts{};
  for (const std::string& file : files) {
    lua::runTestFile(file, arguments.settings, [&](const TestResult& result) {
      showResult(result, arguments.json);
      ++counts.at(static_cast<std::size_t>(result.verdict));
      results.push_back(result);
    });
  }
  if (results.empty()) {
    throw Error(fmt::format("no test has '{}' in its name", arguments.settings.filter));
  }

  if (junit) junit->commit(asBytes(lua::junitXml(results)));
  if (lcov) lcov->commit(asBytes(coverage.asLcov()));
  auto [passed, failed, skipped] = counts;
  if (arguments.json) {
    Json::Object summary = {{"passed", passed},
                            {"failed", failed},
                            {"skipped", skipped},
                            {"tests", testsAsJson(results)}};
    if (arguments.coverage) summary.push_back({"coverage", coverageAsJson(coverage)});
    printJson(summary);
  } else {
    printOut(fmt::format("{}{} passed, {} failed{}\n", coverage.summary(), passed, failed,
                         skipped ? fmt::format(", {} skipped", skipped) : ""));
  }
  return failed ? 1 : 0;
}

void defineTest(Command& command) {
  auto arguments = std::make_shared<TestArguments>();
  lua::TestSettings& settings = arguments->settings;
  command.option("FILE", "", arguments->paths, "Lua test files, or folders of them").required();
  command.option("--filter", "TEXT", settings.filter, "Run only tests with this in their names");
  command.option("--limit", "CYCLES", settings.script.limit, "For each call (default 10000000)")
      .between(1, 1e12);
  command.option("--timeout", "S", settings.timeout, "Host time for each test (default 120)")
      .between(0.001, 1e6);
  command.option("--seed", "N", settings.script.seed,
                 "For power-on RAM and math.random (default 0)");
  command.option("--junit", "OUT.xml", arguments->junit, "Write the results as JUnit XML");
  command.option("--coverage", "OUT.info", arguments->coverage,
                 "Show the assembly lines that never ran, and write an LCOV file");
  command.offerForce();
  command.flag("--json", arguments->json, "Print the results as one JSON object");
  command.action([arguments] { return runTests(*arguments); });
}

const Catalog<Subcommand> kTestEntry({"test", "Run Lua tests of routines and programs",
                                      "tone65 test double.lua --junit results.xml", defineTest});

}  // namespace
}  // namespace tone65
