#pragma once

#include <filesystem>
#include <string>

namespace tone65::test {

// Changes the working folder, for as long as this lives.
class InFolder {
 public:
  explicit InFolder(const std::string& path) { std::filesystem::current_path(path); }
  InFolder(const InFolder&) = delete;
  InFolder& operator=(const InFolder&) = delete;
  ~InFolder() {
    std::error_code ignored;
    std::filesystem::current_path(former_, ignored);
  }

 private:
  std::filesystem::path former_ = std::filesystem::current_path();
};

}  // namespace tone65::test
