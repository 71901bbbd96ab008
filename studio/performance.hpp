#pragma once

#include <optional>
#include <string>

#include "studio/guest.hpp"
#include "studio/needs.hpp"
#include "support/json.hpp"

namespace tone65 {

// How far a performance has got.
struct Elapsed {
  Cycles setUp = 0;   // from power-on to the cue
  Cycles cycles = 0;  // since then
  double seconds = 0;

  Json::Object figures() const {
    return {{"cycles", cycles}, {"seconds", seconds}, {"setup_cycles", setUp}};
  }
};

struct Report {
  Json::Object figures;
  Diagnostics messages;
  std::string summary;  // such as "3.5 s of an Apple II's speaker"

  Report& add(const Json::Object& more) {
    figures.insert(figures.end(), more.begin(), more.end());
    return *this;
  }
};

// The host's half of one use of a period program: playing a score, a synthesis, an analysis, a
// composition. It does what an operator would, and the emulated code does the rest.
class Performance {
 public:
  Performance() = default;
  Performance(const Performance&) = delete;
  Performance& operator=(const Performance&) = delete;
  virtual ~Performance() = default;

  // Throws UsageError if the program cannot work with what the user has chosen.
  virtual Needs needs(const MachineSetup& chosen) const = 0;

  // Takes the program, which has just been started, to where the performance begins; that part is
  // not heard. From there on, whoever advances the machine is stopped at the end.
  virtual void cue(Guest& guest) = 0;

  virtual Report report(const Guest& guest, const Elapsed& elapsed) const = 0;

  virtual std::string title() const { return ""; }

  // For a caller who shows progress: the length, if it is known, or else words of its own.
  virtual std::optional<double> seconds() const { return std::nullopt; }
  virtual std::string progress(const Guest& /*guest*/) const { return ""; }
};

}  // namespace tone65
