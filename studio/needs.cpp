#include "studio/needs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/symbols.hpp"

namespace tone65 {
namespace {

struct SettingText {
  std::string operator()(bool flag) const { return flag ? "yes" : "no"; }
  std::string operator()(std::int64_t number) const { return std::to_string(number); }
  std::string operator()(const std::string& word) const { return word; }
};

// A set-up holds its boards as the user wrote them, since save states do.
void fit(std::vector<std::string>& boards, const Board& board) {
  auto text = std::ranges::find_if(
      boards, [&](const std::string& some) { return BoardSettings(some).name() == board.name; });
  if (text == boards.end()) {
    text = boards.insert(text, board.name);
    if (board.address) *text += fmt::format("@{:X}", *board.address);
  }
  for (const auto& [key, value] : board.settings) {
    if (BoardSettings(*text).text(key)) continue;
    *text += fmt::format(",{}={}", key, std::visit(SettingText{}, value));
  }
}

}  // namespace

void equip(MachineSetup& chosen, const Needs& needs) {
  if (chosen.machine.empty()) chosen.machine = needs.machine;
  for (const Board& board : needs.boards) fit(chosen.boards, board);
}

std::optional<BoardSettings> chosenBoard(const MachineSetup& chosen, std::string_view name) {
  for (const std::string& text : chosen.boards) {
    if (BoardSettings board(text); board.name() == name) return board;
  }
  return std::nullopt;
}

void preset(Program& program, const std::string& symbol, std::int64_t value, int bytes) {
  Block& block = program.blocks.emplace_back(Block{resolveAddress(symbol, program.symbols)});
  appendBytes(block.bytes, value, bytes);
}

}  // namespace tone65
