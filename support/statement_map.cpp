#include "support/statement_map.hpp"

namespace tone65 {

StatementMap::StatementMap(const Program& program) : program_(&program) {
  for (const Statement& statement : program.statements) {
    if (statement.size == 0) continue;
    const Statement*& known = statements_[statement.address];
    if (statement.isCode || !known) known = &statement;
  }
}

const Statement* StatementMap::at(Word address) const {
  const auto after = statements_.upper_bound(address);
  if (after == statements_.begin()) return nullptr;
  const Statement* statement = std::prev(after)->second;
  return address < statement->address + statement->size ? statement : nullptr;
}

Place StatementMap::placeAt(Word address) const {
  const Statement* statement = at(address);
  if (!statement || statement->lines.empty()) return {};
  const SourceLine& line = statement->lines.front();
  return {program_->files.at(line.file), line.line};
}

}  // namespace tone65
