#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/program.hpp"
#include "support/statement_map.hpp"

namespace tone65::debug {

// The way from a source file to an instruction: a line, then a line in each macro that it calls.
using LinePath = std::vector<SourceLine>;

// The host's source files. Without them only the bundled sources have text.
struct SourceFiles {
  // The one name by which the host knows a file; empty if it has none of that name.
  std::function<std::string(const std::string& name)> locate;
  std::function<std::string(const std::string& name)> read;
};

// Addresses to lines and names, and back.
class SourceMap {
 public:
  struct Site {
    Word address = 0;
    std::size_t depth = 0;  // how much of the address's path leads to the line; 0 if not by line
  };

  struct Found {
    int line = 0;
    std::vector<Site> sites;
  };

  explicit SourceMap(Program program = {}, SourceFiles files = {});

  const Program& program() const { return *program_; }

  // Empty where there is no source.
  LinePath pathAt(Word address) const;
  Place placeAt(Word address) const { return statements_.placeAt(address); }

  // How much of that path a person sees on arriving: a macro's first instruction shows as its call.
  std::size_t depthOnArrival(Word address) const;

  // Every place where the line begins, or else the next line that has code. Throws Error.
  Found find(const std::string& file, int line) const;

  // The label at an address, or "". `nearLabel` gives "label+3" too, and `constants` any symbol.
  std::string label(Word address, bool constants = false) const;
  std::string nearLabel(Word address) const;
  // The one that the program lists first, where `label` gives the shortest.
  std::string firstLabel(Word address) const;

  // By its full name, or by its last parts if no other symbol ends so.
  std::optional<Symbol> symbol(std::string_view name) const;

  // Labels that mark anything but an instruction, by address.
  std::vector<Symbol> dataLabels() const;

  // The start of the statement before `address`, if one ends there.
  std::optional<Word> statementBefore(Word address) const;

  // Where the file is on disk; empty for a bundled one.
  std::string diskPath(int file) const;
  const std::vector<std::string>& lines(int file) const;
  std::string textOf(SourceLine line) const;

 private:
  std::string locate(const std::string& name) const;
  std::vector<int> filesNamed(const std::string& name) const;
  std::size_t sharedWithPrevious(Word address) const;

  std::shared_ptr<const Program> program_;  // it stays where it is when the map is moved
  SourceFiles files_;
  StatementMap statements_;
  std::map<Word, const Symbol*> names_;
  mutable std::map<int, std::vector<std::string>> lines_;
};

}  // namespace tone65::debug
