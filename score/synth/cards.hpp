#pragma once

#include <map>
#include <string>
#include <vector>

#include "score/synth/piece.hpp"

// The two kinds of cards in Mathews's paper. Failures throw Error.
namespace tone65::synth {

// Instruments written as MAC cards.
class MacroCards {
 public:
  explicit MacroCards(Piece& piece) : piece_(piece) {}

  // From just after the word MAC.
  void read(Scanner& card);

  // Whether an instrument has begun and has not had its G1; code then belongs to it.
  bool isOpen() const { return open_.has_value(); }
  void addCode(std::vector<Spot> code);

  // Makes the connections, once all the units are known.
  void finish();

 private:
  struct UnitName {
    int instrument = 0;
    int unit = 0;
    Spot spot;

    std::string text() const;
  };

  struct Wire {
    UnitName to;
    Expression value;
  };

  static UnitName readUnitName(Scanner& card);
  void readUnit(const std::string& generator, const Spot& spot, Scanner& card);
  void readDestination(const UnitName& from, Scanner& card);
  void readSetter(Scanner& card);
  void connect(const Wire& wire);

  Piece& piece_;
  std::optional<std::size_t> open_;
  int lastUnit_ = 0;
  std::vector<Wire> wires_;
};

// The cards after SCORE.
class ScoreCards {
 public:
  ScoreCards(Piece& piece, bool inColumns);

  // `text` is the line without its comment.
  void read(const Spot& spot, const std::string& text);
  void finish();

 private:
  struct Field {
    Spot spot;
    std::string text;  // empty if it is blank

    Number number() const;
  };

  using Fields = std::vector<Field>;

  struct Voice {
    double time = 0;
    std::vector<std::size_t> chord;  // the notes that began last
  };

  void generate(const Spot& spot, const Fields& fields);
  void setTempo(const Spot& spot, const std::string& code, const Fields& fields);
  void setFields(const Spot& spot, const Fields& fields);
  void remember(const Fields& fields, std::size_t first);
  void play(const Spot& spot, const std::string& code, Fields fields);
  void slur(const Spot& spot, Voice& voice, double beats);
  void spend(const Spot& spot, std::size_t bytes);
  void endMeasure();

  Piece& piece_;
  bool inColumns_;
  bool ended_ = false;
  std::size_t spent_ = 0;
  double secondsPerUnit_ = 1;
  std::vector<std::optional<Number>> last_;
  std::map<std::size_t, Voice> voices_;
};

}  // namespace tone65::synth
