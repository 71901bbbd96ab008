#include "score/musicxml/instrument.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "score/musicxml/source.hpp"
#include "score/musicxml/vocabulary.hpp"
#include "support/strings.hpp"

namespace tone65::notation::xml {
namespace {

// Each name starts a word. The first entry that matches counts.
struct Named {
  std::string_view names;
  int number;
};

// In English, Italian, German and French, and as <instrument-sound> has them.
constexpr Named kPrograms[]{
    {"harpsichord,cembalo,clavicembalo,clavecin,virginal,spinet", 6},
    {"piano electric,electric piano", 4},
    {"piano,klavier,fortepiano", 0},
    {"clavichord,clavinet", 7},
    {"celesta", 8},
    {"glockenspiel", 9},
    {"vibraphon", 11},
    {"marimba", 12},
    {"xylophon", 13},
    {"tubular,chimes", 14},
    {"dulcimer,cimbalom", 15},
    {"harmonium,organ reed", 20},
    {"accordion,akkordeon,bandoneon,concertina", 21},
    {"harmonica", 22},
    {"bass electric,electric bass,bass guitar,pluck bass ", 33},
    {"guitar electric,electric guitar", 27},
    {"guitar steel,guitar acoustic,acoustic guitar,mandolin", 25},
    {"guitar,gitarre,chitarra,lute,laute,liuto,ukulele,theorbo", 24},
    {"banjo", 105},
    {"sitar", 104},
    {"contrabassoon,bassoon,fagot,contrafagot,kontrafagott,basson", 70},
    {"clarinet,klarinette,basset", 71},
    {"violoncell,cello,celli,vc ,vlc ,gamba,viola da gamba", 42},
    {"contrabass,kontrabass,contrebasse,double bass,string bass,violone", 43},
    {"viola,viole ,bratsche,vla ", 41},
    {"violin,violon,geige,fiddle,vln ,vl ", 40},
    {"organ,orgel,orgue", 19},
    {"harp,arpa,harfe", 46},
    {"timpani,pauke,timbales ", 47},
    {"soprano sax,saxophone soprano", 64},
    {"tenor sax,saxophone tenor", 66},
    {"baritone sax,saxophone baritone,bass sax,saxophone bass", 67},
    {"sax", 65},
    {"english horn,cor anglais,corno inglese,englischhorn", 69},
    {"oboe,oboi,hautbois", 68},
    {"trombon,posaune,sackbut", 57},
    {"trumpet,tromba,trombe,trompet,cornet,flugel", 56},
    {"tuba,euphonium,sousaphone", 58},
    {"horn,corno,corni,cor ", 60},
    {"piccolo,ottavino", 72},
    {"recorder,blockfl,flauto dolce", 74},
    {"panpipes,pan flute", 75},
    {"shakuhachi", 77},
    {"ocarina", 79},
    {"bagpipe", 109},
    {"flute,flaut,traverso,fl te", 73},
    {"strings,streicher,archi ", 48},
    {"brass", 61}};

constexpr Named kDrumNames[]{{"bass drum,kick,gran cassa", 36},
                             {"side stick,rim", 37},
                             {"snare,side drum,tamburo", 38},
                             {"clap", 39},
                             {"open hi,hi hat open", 46},
                             {"pedal hi,hi hat pedal", 44},
                             {"hi hat,hihat", 42},
                             {"floor tom", 43},
                             {"tom", 47},
                             {"ride", 51},
                             {"tambourine", 54},
                             {"cowbell", 56},
                             {"cymbal,crash,piatti,becken", 49},
                             {"bongo", 60},
                             {"conga", 63},
                             {"maraca,shaker", 70},
                             {"claves,castanet", 75},
                             {"wood block,woodblock", 76},
                             {"triang", 81}};

std::optional<int> lookUp(std::span<const Named> table, const std::string& text) {
  const std::string words = " " + plainWords(text) + " ";
  for (const Named& entry : table) {
    for (const std::string_view name : split(entry.names, ',')) {
      if (words.find(" " + std::string(name)) != words.npos) return entry.number;
    }
  }
  return {};
}

int programOf(Node part, bool literal) {
  constexpr int kChoir = 52;
  const int given =
      std::clamp(part.child("midi-instrument").child("midi-program").text().as_int(), 0, 128);
  if (given > 1 || (literal && given == 1)) return given - 1;
  const Node instrument = part.child("score-instrument");
  const std::string sound = textOf(instrument.child("instrument-sound"));
  if (sound.starts_with("voice.")) return kChoir;
  for (const std::string& name :
       {sound, textOf(part.child("part-name")), textOf(instrument.child("instrument-name"))}) {
    if (const std::optional<int> program = lookUp(kPrograms, name)) return *program;
  }
  return 0;
}

// Degrees from straight ahead. What lies behind the listener is mirrored to the front.
int panOf(double degrees) {
  if (std::abs(degrees) > 90) degrees = std::copysign(180, degrees) - degrees;
  return static_cast<int>(std::lround(64 + degrees * (degrees < 0 ? 64 : 63) / 90));
}

double within(Node node, double lowest, double highest, double absent) {
  const double value = textOf(node).empty() ? absent : node.text().as_double(absent);
  return std::isnan(value) ? absent : std::clamp(value, lowest, highest);
}

}  // namespace

PartSound::PartSound(Node part, bool literal)
    : staff_{textOf(part.child("part-name")), programOf(part, literal)} {
  constexpr double kPercent = 1.27;
  const Node midi = part.child("midi-instrument");
  staff_.volume = static_cast<int>(
      std::lround(kPercent * within(midi.child("volume"), 0, 100, staff_.volume / kPercent)));
  staff_.pan = panOf(within(midi.child("pan"), -180, 180, 0));
  const std::optional<int> named = lookUp(kDrumNames, staff_.name);
  for (const Node each : part.children("score-instrument")) {
    const auto drum = lookUp(kDrumNames, textOf(each.child("instrument-name")) + " " +
                                             textOf(each.child("instrument-sound")));
    sounds_[std::string(attribute(each, "id"))].drum = drum ? drum : named;
  }
  for (const Node each : part.children("midi-instrument")) {
    Sound& sound = sounds_[std::string(attribute(each, "id"))];
    const int key = each.child("midi-unpitched").text().as_int();
    if (key >= 1 && key <= 128) sound.drum = key - 1;
    // Programs that just count channels give the tenth to a violin too.
    sound.drumChannel =
        each.child("midi-channel").text().as_int() == 10 && !lookUp(kPrograms, staff_.name);
  }
  const Node first = midi ? midi : part.child("score-instrument");
  usual_ = first ? sounds_[std::string(attribute(first, "id"))] : Sound{.drum = named};
  if (sounds_.size() > 1) usual_.drum.reset();
}

const PartSound::Sound& PartSound::soundOf(Node note) const {
  const auto sound = sounds_.find(attribute(note.child("instrument"), "id"));
  return sound == sounds_.end() ? usual_ : sound->second;
}

bool PartSound::isOnDrumChannel(Node note) const { return soundOf(note).drumChannel; }

int PartSound::drumOf(Node note, int step) const {
  // The usual places of a drum set on the staff, from D4 up to B5.
  constexpr int kLowestStep = 29;
  constexpr std::array kSet{44, 35, 36, 41, 43, 45, 38, 47, 48, 51, 42, 49, 57};
  return soundOf(note).drum.value_or(
      kSet.at(std::clamp<int>(step - kLowestStep, 0, kSet.size() - 1)));
}

}  // namespace tone65::notation::xml
