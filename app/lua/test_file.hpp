#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/lua/script.hpp"

namespace tone65::lua {

struct TestResult {
  enum class Verdict { passed, failed, skipped };

  std::string file;
  std::string name;
  Verdict verdict = Verdict::passed;
  std::string message;  // the cause of a failure or a skip
  std::string details;  // a failure's whole report
  double seconds = 0;
};

struct TestSettings {
  Script::Settings script;
  std::string filter;  // only tests whose names hold it are run
  double timeout = 120;
};

// Runs each test of the file. A file that cannot be run counts as one failed test.
void runTestFile(const std::string& path, const TestSettings& settings,
                 const std::function<void(const TestResult&)>& onResult);

std::string junitXml(const std::vector<TestResult>& results);

}  // namespace tone65::lua
