#pragma once

#include <string>
#include <vector>

#include "score/canon/settings.hpp"
#include "studio/performance.hpp"

// NCC, the canon composer (roms/programs/ncc), as the host sets it up.
namespace tone65::ncc {

// What NCC can play on, by the players' names.
std::vector<std::string> playerNames();

CanonSettings readSettings(const Text& text);

// NCC with these settings in place of its defaults.
Program program(const CanonSettings& settings);
void setPlayer(CanonSettings& settings, const std::string& player);

// NCC composes a canon with nobody at its screen. It is complete at the cue.
class Canon : public Performance {
 public:
  // Errors in the settings are laid at `settingsName`. Unless it `plays`, there is nothing to run.
  Canon(CanonSettings settings, std::string settingsName, std::string player, bool plays);

  Needs needs(const MachineSetup& chosen) const override;
  void cue(Guest& composer) override;
  Report report(const Guest& composer, const Elapsed& elapsed) const override;

  // As a MANUSCRIPT file.
  const Bytes& score() const { return score_; }

 private:
  CanonSettings settings_;
  std::string settingsName_;
  std::string player_;
  bool plays_;
  Cycles composing_ = 0;
  Bytes score_;
};

}  // namespace tone65::ncc
