#pragma once

#include <string>
#include <string_view>

#include "asm/assembler.hpp"
#include "support/bytes.hpp"
#include "support/error.hpp"

namespace tone65 {

// All that the studio asks of its caller. As it stands here, a host has no files.
class Host {
 public:
  virtual ~Host() = default;

  // A note or a warning, as soon as it arises. Errors are thrown.
  virtual void note(const Diagnostic& diagnostic) = 0;
  void noteAll(const Diagnostics& diagnostics);

  // How messages call a setting, such as "seconds", so that the host's user knows it.
  virtual std::string nameOfSetting(std::string_view key) const;

  // Files go by the names that the user gave them. read() throws Error.
  virtual bool hasFile(const std::string& name) const;
  virtual Bytes read(const std::string& name);

  // Source may include further files, so the host runs the assembler.
  virtual Assembly assemble(AssemblyOptions options);
};

}  // namespace tone65
