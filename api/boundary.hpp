#pragma once

#include <clocale>
#include <exception>
#include <string>
#include <string_view>

#include "support/error.hpp"

// Where C calls C++.
namespace tone65::api {

void setLastError(std::string_view text) noexcept;

// While this lives, the thread reads "0.5" as a half, whatever locale the application has chosen.
class PlainLocale {
 public:
  PlainLocale();
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;
  ~PlainLocale();

 private:
  locale_t former_;
};

// Gives the result of `work`, or else `failed`, with the cause as the thread's last error.
template <class Result, class Work>
Result guarded(Result failed, Work work) noexcept {
  const PlainLocale locale;
  setLastError("");
  try {
    return work();
  } catch (const std::exception& error) {
    setLastError(error.what());
  }
  return failed;
}

// Throws UsageError if the argument is null.
template <class Thing>
Thing* required(Thing* argument, const char* name) {
  if (!argument) throw UsageError(std::string(name) + " is NULL");
  return argument;
}

}  // namespace tone65::api
