#pragma once

#include <pugixml.hpp>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "score/notation/sheet.hpp"

namespace tone65::notation::xml {

// What a <score-part> says about its sound.
class PartSound {
 public:
  // Unless `literal`, a piano is taken for a program's default if the part's name says otherwise.
  PartSound(pugi::xml_node scorePart, bool literal);
  // A part of which only this is known. It is implicit, so that a Staff serves wherever one is
  // asked.
  PartSound(Staff staff) : staff_(std::move(staff)) {}

  const Staff& staff() const { return staff_; }

  // Whether a note's pitch is the key of a drum.
  bool isOnDrumChannel(pugi::xml_node note) const;

  // For an <unpitched> note that is drawn on this step.
  int drumOf(pugi::xml_node note, int step) const;

 private:
  struct Sound {
    bool drumChannel = false;
    std::optional<int> drum;
  };

  const Sound& soundOf(pugi::xml_node note) const;

  Staff staff_;
  Sound usual_;
  std::map<std::string, Sound, std::less<>> sounds_;  // by the instrument's id
};

}  // namespace tone65::notation::xml
