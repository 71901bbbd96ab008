#pragma once

#include <memory>
#include <vector>

#include "studio/delayed/playback.hpp"
#include "studio/synthesis/load_piece.hpp"

namespace tone65 {

// The synthesizer computes a piece onto sound disks, on an MTU-130. The host feeds it decks of
// commands and blank disks.
class Synthesis : public Performance {
 public:
  // Each volume goes to `collect` once it is complete; without that, they are kept for take().
  Synthesis(const LoadedPiece& piece, Host& host, DiskChanger::Collect collect = {})
      : piece_(piece), host_(host), collect_(std::move(collect)) {}

  Needs needs(const MachineSetup& chosen) const override;
  void cue(Guest& synthesizer) override;
  Report report(const Guest& synthesizer, const Elapsed& elapsed) const override;
  std::string progress(const Guest& synthesizer) const override;

  // Once it has finished.
  Take take(Json::Object figures) const;

 private:
  void keep(Disk volume);
  void requireProgress(const Guest& synthesizer);

  const LoadedPiece& piece_;
  Host& host_;
  DiskChanger::Collect collect_;
  std::shared_ptr<std::vector<Disk>> volumes_ = std::make_shared<std::vector<Disk>>();
  std::size_t decksRead_ = 0;
  std::int64_t blocksSeen_ = 0;
  Cycles blockSeenAt_ = 0;
  double peak_ = 0;
};

}  // namespace tone65
