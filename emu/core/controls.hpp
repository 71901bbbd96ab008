#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>

#include "emu/core/time.hpp"
#include "support/bytes.hpp"
#include "support/picture.hpp"

// What a person can see and touch. A part offers one of these by deriving from it, and the command
// line, the window and scripts find it with Machine::find, whatever the machine.
namespace tone65 {

class Screen {
 public:
  virtual ~Screen() = default;
  virtual Picture picture(Cycles now) = 0;
};

// Seven-segment digits, from the left.
class Digits {
 public:
  using Glow = std::array<float, 7>;  // segments a to g, from 0 (dark) to 1

  virtual ~Digits() = default;
  virtual std::array<Glow, 6> glow(Cycles now) = 0;
  virtual std::string text(Cycles now) = 0;
};

// Takes text at the pace that the running program can read it. '\r' is Return.
class Typist {
 public:
  virtual ~Typist() = default;

  // Throws Error for a character that has no key.
  virtual void type(std::string_view text, Cycles now) = 0;
  virtual bool isTyping() const = 0;
};

// Keys and switches that are held down by hand, by their legends in upper case: "7", "GO", "SHIFT".
class Keys {
 public:
  virtual ~Keys() = default;

  // False if there is no such key.
  virtual bool press(std::string_view key, bool down, Cycles now) = 0;
};

class Printer {
 public:
  virtual ~Printer() = default;

  // The characters printed since the last call, in 7-bit ASCII with their control codes.
  virtual std::string takePrinted() = 0;
};

// A light pen or a pair of paddles. x and y run from 0 to 1 across the screen from its top left.
class Pointer {
 public:
  virtual ~Pointer() = default;
  virtual void point(double x, double y, unsigned buttons, Cycles now) = 0;
};

class DiskBay {
 public:
  virtual ~DiskBay() = default;

  // Changes go back to the file soon after they are made.
  virtual void insertImage(int drive, const std::string& path, bool writeProtected, Cycles now) = 0;
  virtual void eject(int drive, Cycles now) = 0;
};

class AnalogInput {
 public:
  // The level, from -1 to 1, at a time in seconds since power-on. Times never go back.
  using Signal = std::function<float(double seconds)>;

  virtual ~AnalogInput() = default;
  virtual void connect(Signal signal) = 0;

  // For an input that starts its signal afresh of its own accord: by how much it has put the signal
  // back, and the same again after a save state, for a signal that was connected at `start`.
  virtual Cycles delay() const { return kNever; }
  virtual void resumeDelay(Cycles /*start*/, Cycles /*delay*/) {}
};

}  // namespace tone65
