#pragma once

#include <map>

#include "support/error.hpp"
#include "support/program.hpp"

namespace tone65 {

// From an address to the statement that made its bytes. Where several begin at one address, the
// last that is code counts, or else the first.
class StatementMap {
 public:
  // The program must outlive the map, unchanged.
  explicit StatementMap(const Program& program);

  // Null where there is no source.
  const Statement* at(Word address) const;
  // The line that holds that statement; empty if it is not known.
  Place placeAt(Word address) const;

  // By the address at which each begins.
  const std::map<Word, const Statement*>& all() const { return statements_; }

 private:
  const Program* program_;
  std::map<Word, const Statement*> statements_;
};

}  // namespace tone65
