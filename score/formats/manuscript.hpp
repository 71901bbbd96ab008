#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "score/notation/sheet.hpp"
#include "support/bytes.hpp"

// MANUSCRIPT files (docs/formats/manuscript-format.md). `name` is for messages; failures throw
// Error.
namespace tone65::notation {

constexpr std::size_t kEditorBytes = 9728;

bool isManuscript(ByteView bytes);

Sheet readManuscript(ByteView bytes, const std::string& name);

// Adds to `messages` what the format cannot hold, and a warning if the editor cannot.
Bytes writeManuscript(Sheet sheet, const std::string& name, Diagnostics& messages);

// The sheet as one or more files, each of which fits in the editor.
std::vector<Bytes> writeManuscriptVolumes(Sheet sheet, const std::string& name,
                                          Diagnostics& messages);

}  // namespace tone65::notation
