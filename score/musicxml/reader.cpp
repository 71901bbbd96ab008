#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "score/formats/zip.hpp"
#include "score/musicxml/musicxml.hpp"
#include "score/musicxml/source.hpp"
#include "score/musicxml/vocabulary.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace tone65::notation {
namespace xml {
namespace {

std::string credited(Node root, std::string_view type) {
  for (const Node credit : root.children("credit")) {
    if (textOf(credit.child("credit-type")) == type) return textOf(credit.child("credit-words"));
  }
  return "";
}

void readTitles(Node root, Sheet& sheet) {
  sheet.title = textOf(root.child("work").child("work-title"));
  if (sheet.title.empty()) sheet.title = textOf(root.child("movement-title"));
  if (sheet.title.empty()) sheet.title = credited(root, "title");
  sheet.composer =
      textOf(root.child("identification").find_child_by_attribute("creator", "type", "composer"));
  if (sheet.composer.empty()) sheet.composer = credited(root, "composer");
}

// Each part's id and measures, in order.
std::vector<std::pair<std::string_view, std::vector<Node>>> partsOf(const Source& source) {
  std::vector<std::pair<std::string_view, std::vector<Node>>> parts;
  const auto add = [&](Node part) -> std::vector<Node>& {
    if (parts.size() == kMostStaves)
      source.fail(part, fmt::format("the score has more than {} parts", kMostStaves));
    return parts.emplace_back(attribute(part, "id"), std::vector<Node>{}).second;
  };
  for (const Node part : source.root().children("part")) {
    const auto measures = part.children("measure");
    if (!measures.empty()) add(part).assign(measures.begin(), measures.end());
  }
  for (const Node measure : source.root().children("measure")) {
    for (const Node part : measure.children("part")) {
      const auto known = std::find_if(parts.begin(), parts.end(), [&](const auto& each) {
        return each.first == attribute(part, "id");
      });
      (known == parts.end() ? add(part) : known->second).push_back(part);
    }
  }
  return parts;
}

bool isLiteral(Node root) {
  return root.first_element_by_path("identification/miscellaneous")
      .find_child_by_attribute("miscellaneous-field", "name", kLiteralField);
}

Node entryOf(Node root, std::string_view id) {
  return root.child("part-list")
      .find_child_by_attribute("score-part", "id", std::string(id).c_str());
}

// Every part may repeat the tempo, and a measure may have no notes to give it a length.
void completeMeasures(Sheet& sheet) {
  std::optional<TimeSignature> meter;
  for (Measure& measure : sheet.measures) {
    if (measure.meter) meter = measure.meter;
    if (measure.length == 0) measure.length = meter.value_or(TimeSignature{}).length();
    for (Mark& mark : measure.marks) mark.at = std::min(mark.at, measure.length);
    std::set<Tick> tempi;
    std::erase_if(measure.marks, [&](const Mark& mark) {
      return mark.kind == Mark::Kind::tempo && !tempi.insert(mark.at).second;
    });
    measure.sort();
  }
}

void dropRepeatedMeters(Sheet& sheet) {
  std::optional<TimeSignature> meter;
  for (Measure& measure : sheet.measures) {
    if (measure.meter == meter) measure.meter.reset();
    if (measure.meter) meter = measure.meter;
  }
}

// The member that the index names. An index with a slip in it does not spoil the score.
std::string scoreNamedIn(const Text& index) {
  const std::size_t name = index.content.find("full-path");
  const std::size_t open = index.content.find_first_of("\"'", name);
  try {
    const Source container(index);
    return std::string(
        attribute(container.root().first_element_by_path("rootfiles/rootfile"), "full-path"));
  } catch (const Error&) {
    if (open == std::string::npos) return "";
    return index.content.substr(open + 1,
                                index.content.find(index.content[open], open + 1) - open - 1);
  }
}

// Other 8-bit encodings, and damaged UTF-8, would come out garbled. The music is all ASCII.
void checkEncoding(const Text& text, Sheet& sheet) {
  const std::string head =
      lowerCase(std::string_view(text.content).substr(0, text.content.find('>')));
  const bool western = head.find("1252") != head.npos || head.find("8859-1\"") != head.npos ||
                       head.find("8859-1'") != head.npos;
  if (text.encoding != Encoding::windows1252 || western) return;
  sheet.warnings.push_back(
      {Severity::warning,
       {text.name},
       "this is not UTF-8, and is read as Windows-1252: titles and lyrics may be "
       "wrong; save it as UTF-8"});
}

}  // namespace
}  // namespace xml

Sheet readMusicXml(const Text& text) {
  xml::Source source(text);
  const xml::Node root = source.root();
  if (!xml::is(root, "score-partwise") && !xml::is(root, "score-timewise")) {
    source.fail(root, xml::is(root, "museScore")
                          ? "this is MuseScore's own format; export it as MusicXML"
                          : fmt::format("this XML document is <{:.40}>, not a MusicXML score",
                                        root.name()));
  }
  Sheet sheet;
  xml::readTitles(root, sheet);
  xml::checkEncoding(text, sheet);
  const bool literal = xml::isLiteral(root);
  for (const auto& [id, measures] : xml::partsOf(source)) {
    xml::readPart(source, measures, xml::PartSound(xml::entryOf(root, id), literal), sheet);
  }
  if (sheet.measures.empty()) source.fail(root, "the score has no measures");
  xml::completeMeasures(sheet);
  xml::followSignposts(std::move(source.signposts), literal, sheet, source.losses);
  xml::dropRepeatedMeters(sheet);
  source.losses.add("slurs that overlap or leave their voice", (pairSlurs(sheet) + 1) / 2);
  for (Staff& staff : sheet.staves)
    source.losses.add("the ends of long names", cutPartName(staff.name));
  source.losses.report(text.name, "not kept: ", sheet.warnings);
  return sheet;
}

Sheet readCompressedMusicXml(ByteView bytes, const std::string& name) {
  const ZipReader archive(bytes, name);
  const std::vector<std::string> members = archive.names();
  const auto holds = [&](const std::string& member) {
    return std::find(members.begin(), members.end(), member) != members.end();
  };
  const auto read = [&](const std::string& member) {
    return decodeText(archive.extract(member), fmt::format("{}({})", name, member));
  };
  std::string score;
  if (const std::string index = "META-INF/container.xml"; holds(index)) {
    score = xml::scoreNamedIn(read(index));
  }
  // The index may be absent, or spell the name in another encoding than the archive does.
  for (auto member = members.begin(); !holds(score) && member != members.end(); ++member) {
    const std::string extension = extensionOf(*member);
    if (member->starts_with("META-INF/") || member->starts_with("__MACOSX/")) continue;
    if (extension == ".xml" || extension == ".musicxml") score = *member;
  }
  if (!holds(score)) throw Error({name}, "this is a zip archive with no MusicXML score in it");
  Sheet sheet = readMusicXml(read(score));
  for (Diagnostic& warning : sheet.warnings) warning.place.file = name;
  return sheet;
}

}  // namespace tone65::notation
