#pragma once

#include <csignal>
#include <string>

// Temporary files that do not outlast the program, even if a signal ends it.
namespace tone65 {

// Removes a file, or an empty folder, at its own end.
class Litter {
 public:
  explicit Litter(std::string path);
  Litter(const Litter&) = delete;
  Litter& operator=(const Litter&) = delete;
  ~Litter();

  const std::string& path() const { return path_; }

  // It has taken another name, or is worth keeping after all.
  void spare();

  // For the handler of a signal that ends the program. The newest goes first, and no thread can
  // make any more.
  static void removeAllForGood();

 private:
  void remove() const;

  std::string path_;
  bool isSpared_ = false;
  Litter* older_ = nullptr;
  Litter* newer_ = nullptr;
};

// While one of these exists, a signal that would end the program waits.
class Uninterrupted {
 public:
  Uninterrupted();
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted();

 private:
  sigset_t formerMask_{};
};

}  // namespace tone65
