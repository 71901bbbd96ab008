#include "app/lua/test_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "app/console.hpp"
#include "app/interrupt.hpp"
#include "support/text.hpp"

namespace tone65::lua {
namespace {

class TestFile {
 public:
  TestFile(const std::string& path, const TestSettings& settings)
      : path_(path), settings_(settings), script_(path, scriptSettings()) {
    Interpreter& lua = script_.lua();
    lua.define("test", [this](const Arguments& arguments) {
      refuseInTest("test");
      tests_.emplace_back(toText(arguments[0], "the test's name"),
                          toFunction(arguments[1], "the test"));
      return Json();
    });
    lua.define("before_each", [this](const Arguments& arguments) {
      refuseInTest("before_each");
      preparations_.push_back(toFunction(arguments[0], "the argument"));
      return Json();
    });
    lua.define("skip", [this](const Arguments& arguments) -> Json {
      skipReason_ = arguments[0].isNull() ? "skipped" : toText(arguments[0], "the reason");
      throw Error(*skipReason_);
    });
  }

  void run(const std::function<void(const TestResult&)>& onResult) {
    runTests(onResult);
    const TestResult closing = attempt("(the file's finalizers)", [&] {
      if (std::optional<Diagnostics> stopped = script_.lua().close()) throw Error(*stopped);
    });
    if (closing.verdict != TestResult::Verdict::passed) onResult(closing);
  }

 private:
  void runTests(const std::function<void(const TestResult&)>& onResult) {
    TestResult loading = attempt("(the file)", [&] {
      script_.runFile();
      if (tests_.empty()) throw Error({path_}, "no test(name, function) is in this file");
    });
    if (loading.verdict != TestResult::Verdict::passed) return onResult(loading);
    isTesting_ = true;
    for (const auto& test : tests_) {
      if (test.first.find(settings_.filter) == std::string::npos) continue;
      onResult(attempt(test.first, [&] {
        for (const Function& prepare : preparations_) prepare({});
        test.second({});
      }));
    }
  }

  Script::Settings scriptSettings() {
    Script::Settings settings = settings_.script;
    settings.watchdog = [this] {
      if (secondsTaken() <= settings_.timeout) return;
      throw Error(
          fmt::format("the test has run for more than {} s (--timeout)", settings_.timeout));
    };
    return settings;
  }

  double secondsTaken() const { return hostSeconds() - start_; }

  void refuseInTest(std::string_view function) const {
    if (isTesting_) throw Error(fmt::format("{} cannot be used inside a test", function));
  }

  TestResult attempt(const std::string& name, const std::function<void()>& work) {
    TestResult result{printable(path_), printable(name)};
    auto guard = [&](const std::function<void()>& part) {
      try {
        part();
      } catch (const Error& error) {
        bool wasSkipped = error.cause() == std::exchange(skipReason_, std::nullopt);
        result.verdict = wasSkipped ? TestResult::Verdict::skipped : TestResult::Verdict::failed;
        result.message = printable(error.cause());
        if (!wasSkipped) result.details += printable(describe(script_.explain(error)));
      }
    };
    const LastResort lastResort(
        settings_.timeout, describe({Severity::error,
                                     {path_},
                                     fmt::format("'{}' has run for more than {} s (--timeout) and "
                                                 "cannot be stopped alone, so the tests end here",
                                                 name, settings_.timeout)}));
    start_ = hostSeconds();
    guard(work);
    guard([&] { script_.settle(); });
    result.seconds = secondsTaken();
    return result;
  }

  std::string path_;
  const TestSettings& settings_;
  double start_ = hostSeconds();
  bool isTesting_ = false;
  std::optional<std::string> skipReason_;
  Script script_;
  std::vector<std::pair<std::string, Function>> tests_;
  std::vector<Function> preparations_;
};

std::string inXml(std::string_view text, bool isAttribute = true) {
  std::string escaped;
  for (char c : text) {
    bool isSpecial =
        c == '<' || c == '>' || c == '&' || (isAttribute && (c == '"' || c == '\n' || c == '\t'));
    escaped += isSpecial ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return escaped;
}

std::string totalsOf(std::span<const TestResult> results) {
  int failed = 0, skipped = 0;
  double seconds = 0;
  for (const TestResult& result : results) {
    failed += result.verdict == TestResult::Verdict::failed;
    skipped += result.verdict == TestResult::Verdict::skipped;
    seconds += result.seconds;
  }
  return fmt::format(R"(tests="{}" failures="{}" errors="0" skipped="{}" time="{:.3f}")",
                     results.size(), failed, skipped, seconds);
}

std::string testCaseOf(const TestResult& result) {
  std::string opening =
      fmt::format(R"(    <testcase name="{0}" classname="{1}" file="{1}" time="{2:.3f}")",
                  inXml(result.name), inXml(result.file), result.seconds);
  if (result.verdict == TestResult::Verdict::passed) return opening + "/>\n";
  return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", opening,
                     result.verdict == TestResult::Verdict::failed ? "failure" : "skipped",
                     inXml(result.message), inXml(result.details, false));
}

}  // namespace

void runTestFile(const std::string& path, const TestSettings& settings,
                 const std::function<void(const TestResult&)>& onResult) {
  TestFile(path, settings).run(onResult);
}

std::string junitXml(const std::vector<TestResult>& results) {
  std::string xml = fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n",
                                totalsOf(results));
  for (auto first = results.begin(); first != results.end();) {
    auto end = std::find_if(first, results.end(),
                            [&](const TestResult& result) { return result.file != first->file; });
    xml +=
        fmt::format("  <testsuite name=\"{}\" {}>\n", inXml(first->file), totalsOf({first, end}));
    for (; first != end; ++first) xml += testCaseOf(*first);
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace tone65::lua
