#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tone65::api {

// A caller's list of "key=value". The opener asks for each key that it knows, and refuseUnknown()
// objects to the rest. Where a key is repeated, the last counts. Failures throw UsageError.
class Settings {
 public:
  explicit Settings(const char* const* list);

  std::vector<std::string> texts(const std::string& key);
  std::optional<std::string> text(const std::string& key);
  std::optional<std::int64_t> integer(const std::string& key, std::int64_t lowest,
                                      std::int64_t highest);
  std::optional<double> number(const std::string& key, double lowest, double highest);
  bool flag(const std::string& key, bool usual);  // on or off, yes or no; a bare key is on

  // The values of either key in the order given, each with whether it is the second's.
  std::vector<std::pair<std::string, bool>> textsOfEither(const std::string& first,
                                                          const std::string& second);

  void refuseUnknown() const;

 private:
  std::vector<std::pair<std::string, std::string>> given_;
  std::vector<std::string> known_;
};

}  // namespace tone65::api
