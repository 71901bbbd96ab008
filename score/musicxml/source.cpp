#include "score/musicxml/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>

#include "score/musicxml/size.hpp"
#include "score/musicxml/vocabulary.hpp"
#include "support/strings.hpp"

namespace tone65::notation::xml {
namespace {

constexpr int kDeepestNesting = 64;

struct DepthCheck : pugi::xml_tree_walker {
  Node tooDeep;

  bool for_each(Node& node) override {
    if (depth() >= kDeepestNesting) tooDeep = node;
    return !tooDeep;
  }
};

}  // namespace

Source::Source(const Text& text) : text_(text) {
  if (countNodes(text.content) > kMostNodes) {
    throw Error({text.name},
                fmt::format("the document has more than {} tags and attributes", kMostNodes));
  }
  // pugixml reads no DTD and expands no entity that a document declares.
  const pugi::xml_parse_result result =
      document_.load_buffer(text.content.data(), text.content.size(),
                            pugi::parse_default | pugi::parse_embed_pcdata, pugi::encoding_utf8);
  if (!result) {
    const bool atEnd = text.content.find('<', result.offset + 1) == std::string::npos;
    failAt(result.offset, fmt::format("the XML is {}: {}", atEnd ? "cut short" : "damaged",
                                      lowerCase(result.description())));
  }
  DepthCheck check;
  if (!document_.traverse(check)) {
    fail(check.tooDeep, fmt::format("elements nest more than {} deep", kDeepestNesting));
  }
}

void Source::failAt(std::ptrdiff_t offset, const std::string& cause) const {
  constexpr std::size_t kLongestShown = 200;
  Place place = text_.placeOf(std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text_.content)));
  if (place.sourceLine.size() > kLongestShown) place.sourceLine.clear();
  throw Error(place, cause);
}

void Source::fail(Node node, const std::string& cause) const { failAt(node.offset_debug(), cause); }

double Source::number(Node node, double lowest, double highest, double absent) const {
  const std::string text = textOf(node);
  if (text.empty()) return absent;
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (*end != '\0' || std::isnan(value) || value < lowest || value > highest) {
    fail(node, fmt::format("<{}> must be a number from {} to {}", node.name(), lowest, highest));
  }
  return value;
}

int Source::integer(Node node, int lowest, int highest, int absent) const {
  return static_cast<int>(std::lround(number(node, lowest, highest, absent)));
}

void Source::drop(Node node) {
  static const std::map<std::string_view, const char*> kNames{
      {"arpeggiate", "arpeggio signs"},
      {"bracket", "brackets"},
      {"breath-mark", "breath marks"},
      {"dashes", "dashed lines"},
      {"figured-bass", "figured bass"},
      {"fingering", "fingerings"},
      {"harmony", "chord symbols"},
      {"pedal", "pedal marks"},
      {"cue", "cue notes"},
      {"wavy-line", "wavy lines"},
      {"tremolo", "tremolos between two notes"},
      {"up-bow", "bowings"},
      {"down-bow", "bowings"},
      {"bend", "bends"},
      {"slide", "slides"},
      {"glissando", "slides"},
      {"notehead", "special noteheads"},
      {"lyric", "syllables of later verses"}};
  constexpr int kLongestName = 30;
  if (node.type() != pugi::node_element || attribute(node, "type") == "stop") return;
  const auto known = kNames.find(node.name());
  losses.add(known != kNames.end() ? known->second
                                   : fmt::format("<{:.{}}>", node.name(), kLongestName));
}

void Source::spend(Node node, std::size_t count) {
  spent_ += count;
  if (spent_ > kMostNotes)
    fail(node, fmt::format("the score has more than {} notes and signs", kMostNotes));
}

std::string plainWords(std::string_view text) {
  constexpr std::size_t kLongest = 200;
  std::string words;
  for (const char letter : lowerCase(text.substr(0, kLongest))) {
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9')) {
      words += letter;
    } else if (!words.empty() && words.back() != ' ') {
      words += ' ';
    }
  }
  return std::string(trim(words));
}

std::optional<int> velocityIn(Node node) {
  const double percent = node.attribute("dynamics").as_double(-1);
  if (attribute(node, "dynamics").empty() || std::isnan(percent) || percent < 0) return {};
  return static_cast<int>(std::lround(std::min(percent * kVelocityOfPercent, 127.0)));
}

std::string textOf(Node node) {
  std::string text = node.text().get();
  std::replace_if(
      text.begin(), text.end(), [](Byte letter) { return letter < ' '; }, ' ');
  return std::string(trim(text));
}

}  // namespace tone65::notation::xml
