#include "studio/players/player_needs.hpp"

#include <map>

#include "roms/roms.hpp"
#include "support/symbols.hpp"

namespace tone65 {

Needs applePlayerNeeds(const std::string& name, const MachineSetup& chosen) {
  static const std::map<std::string, std::string> kSlotSymbols{
      {"apple-dac", "DAC_SLOT"}, {"alf", "ALF_SLOT"}, {"mountain", "MOUNTAIN_SLOT"}};
  Needs needs{.machine = "apple2", .program = roms::program(name + "-player")};
  if (name == "speaker") return needs;

  needs.boards = {{name}};
  const std::string slot =
      std::to_string(resolveAddress(kSlotSymbols.at(name), needs.program.symbols));
  std::optional<BoardSettings> card = chosenBoard(chosen, name);
  if (card && (card->where().value_or(slot) != slot || !card->flag("fitted", true))) {
    card->refuse("the player needs this card in slot " + slot);
  }
  return needs;
}

Needs appleSequencerNeeds(const std::string& name, const MachineSetup& chosen) {
  Needs needs = applePlayerNeeds(name, chosen);
  needs.program = roms::program(name + "-sequencer");
  return needs;
}

Needs dspPlayerNeeds() { return {.boards = {{"dsp"}}, .program = roms::program("dsp-synth")}; }

}  // namespace tone65
