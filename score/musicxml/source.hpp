#pragma once

#include <pugixml.hpp>

#include <string>
#include <string_view>

#include "score/musicxml/instrument.hpp"
#include "score/musicxml/road_map.hpp"
#include "score/notation/sheet.hpp"
#include "support/text.hpp"

// What the files of the MusicXML reader share.
namespace tone65::notation::xml {

using Node = pugi::xml_node;

// A parsed document that can say where a fault lies.
class Source {
 public:
  explicit Source(const Text& text);

  Node root() const { return document_.document_element(); }

  [[noreturn]] void fail(Node node, const std::string& cause) const;

  // An element's number, or `absent` if there is no such element.
  double number(Node node, double lowest, double highest, double absent = 0) const;
  int integer(Node node, int lowest, int highest, int absent = 0) const;

  // Counts an element that a Sheet has no place for.
  void drop(Node node);

  // Counts toward the limit on notes and signs.
  void spend(Node node, std::size_t count);

  Losses losses;
  std::vector<Signpost> signposts;
  bool liftsPedal = false;  // the part being read does, somewhere

 private:
  [[noreturn]] void failAt(std::ptrdiff_t offset, const std::string& cause) const;

  const Text& text_;
  pugi::xml_document document_;
  std::size_t spent_ = 0;
};

inline bool is(Node node, std::string_view name) { return name == node.name(); }
inline std::string_view attribute(Node node, const char* name) {
  return node.attribute(name).value();
}

// On one line, without space around it.
std::string textOf(Node node);

// From the `dynamics` attribute.
std::optional<int> velocityIn(Node node);

// Where in the sheet a sign stands.
struct Spot {
  Measure& measure;
  int staff = 0;
  Tick at = 0;
};

// Dynamics, words, tempi, octave signs and jumps, from <direction>, <sound> or <dynamics>. The
// caller says where the signposts that they add stand.
void readDirection(Source& source, Node direction, const Spot& spot);
void readSound(Source& source, Node sound, const Spot& spot);
void readDynamics(Source& source, Node dynamics, const Spot& spot);

// Without a Source: only the tempo and the jumps, which go straight into the measure.
void readSound(Node sound, const Spot& spot);

// A note's ornaments, slurs and lyric.
void readNoteMarks(Source& source, Node note, Chord& chord, const Spot& spot);

// Adds a part's staves and music. Each node holds one measure.
void readPart(Source& source, const std::vector<Node>& measures, const PartSound& sound,
              Sheet& sheet);

}  // namespace tone65::notation::xml
