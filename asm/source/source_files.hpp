#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "asm/assembler.hpp"
#include "asm/source/token.hpp"

namespace tone65::assembler {

struct SourceFile {
  Text text;
  int index = 0;
  Position start = 0;
  bool bundled = false;
  std::vector<Position> lineStarts;
};

// A macro call or a .repeat.
struct Expansion {
  Site call;
  const Name* macro = nullptr;  // null for .repeat
};

// Every text that an assembly reads, and the way back from a Site to its lines.
class SourceFiles {
 public:
  explicit SourceFiles(const AssemblyOptions& options) : options_(options) {}

  const SourceFile& open(const Source& source);

  // Both look beside the file that holds `from`, in the include folders, in the current folder,
  // and last among the bundled files.
  const SourceFile* include(const std::string& name, Position from);
  std::optional<Bytes> includeBinary(const std::string& name, Position from);
  const Bytes* binary(const std::string& name, Position from);  // valid until the next call

  std::function<void(std::size_t bytes)> onGrowth;

  std::uint32_t addExpansion(Expansion expansion);
  const Expansion& expansion(std::uint32_t number) const { return expansions_[number]; }

  const SourceFile& fileAt(Position position) const;
  SourceLine lineAt(Position position) const;
  std::string_view textOf(SourceLine line) const;
  Place placeAt(Position position) const;
  Place placeOf(SourceLine line) const;

  // The site's own line, then each macro call that led to it.
  std::vector<SourceLine> callChain(Site site) const;

  std::vector<std::string> names() const;
  const std::vector<std::string>& pathsRead() const { return pathsRead_; }

 private:
  std::optional<Source> locate(std::string name, Position from) const;
  std::optional<Source> locateExactly(const std::string& name, Position from) const;

  const AssemblyOptions& options_;
  std::deque<SourceFile> files_;
  std::map<std::string, const SourceFile*> included_;
  std::map<std::string, Bytes> binaries_;  // the latest, as a source may take many slices of one
  std::size_t binaryBytes_ = 0;
  std::vector<std::string> pathsRead_;
  std::vector<Expansion> expansions_{1};
  Position nextStart_ = 1;
};

}  // namespace tone65::assembler
