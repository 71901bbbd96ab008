#pragma once

#include <string>
#include <unordered_map>

#include "app/lua/script.hpp"
#include "support/program.hpp"

namespace tone65::script {

// The arguments of m:load and m:assemble, for any processor that the assembler knows.
Program programFromFiles(Script& script, const Arguments& arguments, const std::string& cpu);
Program programFromText(Script& script, const Arguments& arguments, const std::string& cpu);

// The names and source lines of all that has been loaded into one machine.
class Loaded {
 public:
  // Later names and statements replace earlier ones.
  void add(const Program& program);
  const Program& program() const { return all_; }

  // A number, or a symbol with an optional offset.
  Word address(const Value& place);
  std::int64_t symbol(const std::string& name);

  // A label at exactly this address, or "".
  std::string labelAt(Word address) const;
  // As "$0204 (tone.s:12)".
  std::string describe(Word address) const;
  // As "tone.s:12", or "".
  std::string sourceOf(Word address) const;

 private:
  Program all_;
  std::unordered_map<std::string, Word> resolved_;
};

}  // namespace tone65::script
