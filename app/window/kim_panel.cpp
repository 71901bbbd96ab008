#include "app/window/kim_panel.hpp"

#include "app/media/screenshot.hpp"
#include "app/window/theme.hpp"

namespace tone65::window {
namespace {

constexpr Colour kBoard = 0x1B4232;
constexpr Colour kTrace = 0x2A5C45;
constexpr Colour kSolder = 0xA9B4AC;
constexpr Colour kSilkscreen = 0xE6EEDC;
constexpr Colour kHousing = 0x101113;
constexpr Colour kKeyTop = 0x2C2E33;

constexpr int kKeyColumns = 4;
constexpr std::array<std::string_view, 24> kLegends = {
    "GO", "ST", "RS", "SST",  //
    "AD", "DA", "PC", "+",    //
    "C",  "D",  "E",  "F",    //
    "8",  "9",  "A",  "B",    //
    "4",  "5",  "6",  "7",    //
    "0",  "1",  "2",  "3",
};

// The panel is drawn on a grid 60 wide and 100 high.
struct Grid {
  Rect area;

  double unit() const { return area.height / 100; }
  Point at(double x, double y) const { return {area.x + x * unit(), area.y + y * unit()}; }
  Rect rect(double x, double y, double width, double height) const {
    return {at(x, y).x, at(x, y).y, width * unit(), height * unit()};
  }

  Rect key(std::size_t index) const {
    auto row = static_cast<int>(index / kKeyColumns);
    return rect(8.4 + static_cast<double>(index % kKeyColumns) * 11.2, 34.6 + row * 10.2, 9.6, 8.6);
  }
};

void drawBoard(Canvas& canvas, const Grid& grid) {
  double unit = grid.unit();
  canvas.fillRoundedRect(grid.area, 1.6 * unit, kBoard);
  for (int trace = 0; trace < 7; ++trace) {
    double x = 24 + trace * 2;
    std::array path = {grid.at(x, 22), grid.at(x, 33)};
    canvas.polyline(path, kTrace, 0.6 * unit);
  }
  for (double side : {-1, 1}) {
    for (int trace = 0; trace < 2; ++trace) {
      double x = 30 + side * (25.8 + trace * 1.7);
      double end = 58 + trace * 14;
      std::array path = {grid.at(x - side * 3, 23 - trace), grid.at(x, 26 - trace),
                         grid.at(x, end)};
      canvas.polyline(path, kTrace, 0.6 * unit);
      canvas.fillCircle(path.back(), 0.62 * unit, kSolder);
    }
  }
  TextStyle print{
      .size = 3.1 * unit, .colour = kSilkscreen, .anchor = Anchor::middle, .bold = true};
  canvas.text(grid.at(4, 5.2), "KIM-1", print);
  print = {
      .size = 1.5 * unit, .colour = kSilkscreen, .align = Align::centre, .anchor = Anchor::middle};
  canvas.text(grid.at(15.5, 26.2), "ADDRESS", print);
  canvas.text(grid.at(46, 26.2), "DATA", print);
  canvas.fillRoundedRect(grid.rect(6, 32.6, 48, 65.2), 2 * unit, {0, 0.35});
  canvas.fillRoundedRect(grid.rect(6, 32.2, 48, 64.8), 2 * unit, kHousing);
}

void drawKey(Canvas& canvas, Rect key, std::string_view legend, bool down) {
  double unit = key.height / 8.6;
  canvas.fillRoundedRect({key.x, key.y + 0.5 * unit, key.width, key.height}, 1.3 * unit, 0x050506);
  if (down) key.y += 0.45 * unit;
  canvas.fillRoundedRect(key, 1.3 * unit, down ? blend(kKeyTop, kAccent, 0.2) : kKeyTop);
  canvas.strokeRoundedRect(key, 1.3 * unit, {0xFFFFFF, 0.08});
  bool isDigit = legend.size() == 1 && legend != "+";
  canvas.text(key.centre(), legend,
              {.size = (legend.size() == 1 ? 3.1 : 2.5) * unit,
               .colour = isDigit ? kText : kAccent,
               .align = Align::centre,
               .anchor = Anchor::middle,
               .bold = true});
}

void drawSwitch(Canvas& canvas, Rect key, bool on) {
  double unit = key.height / 8.6;
  Rect slot{key.x + unit, key.y + 4.4 * unit, key.width - 2 * unit, 3.4 * unit};
  canvas.text({key.centre().x, key.y + 1.9 * unit}, "SST",
              {.size = 1.8 * unit,
               .colour = on ? kAccent : kDimText,
               .align = Align::centre,
               .anchor = Anchor::middle});
  canvas.fillRoundedRect(slot, slot.height / 2, on ? blend(kHousing, kAccent, 0.5) : kKeyTop);
  double x = on ? slot.right() - slot.height / 2 : slot.x + slot.height / 2;
  canvas.fillCircle({x, slot.centre().y}, slot.height * 0.38, kText);
}

}  // namespace

void drawKimPanel(Canvas& canvas, Rect area, const Snapshot& snapshot) {
  Grid grid{area};
  drawBoard(canvas, grid);
  for (std::size_t index = 0; index < kLegends.size(); ++index) {
    if (kLegends[index] == "SST") {
      drawSwitch(canvas, grid.key(index), snapshot.stepping);
    } else {
      drawKey(canvas, grid.key(index), kLegends[index], kLegends[index] == snapshot.heldKey);
    }
  }
}

void drawKimDigits(Canvas& canvas, Rect area, const Snapshot& snapshot) {
  if (snapshot.digits) drawDigits(canvas, Grid{area}.rect(3, 9.6, 54, 13.8), *snapshot.digits);
}

std::optional<std::string> kimKeyAt(Rect area, Point point) {
  for (std::size_t index = 0; index < kLegends.size(); ++index) {
    if (Grid{area}.key(index).contains(point)) return std::string(kLegends[index]);
  }
  return std::nullopt;
}

}  // namespace tone65::window
