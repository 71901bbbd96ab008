#include "support/pending_output.hpp"

#include "support/litter.hpp"

namespace tone65 {

void publishTogether(std::span<const std::shared_ptr<PendingOutput>> outputs,
                     const std::function<void()>& lastStep) {
  std::vector<PendingOutput*> files;
  for (const auto& output : outputs) {
    if (const std::optional<Error>& reason = output->forbidden()) throw Error(*reason);
    if (!output->isStream()) files.push_back(output.get());
  }
  for (const auto& output : outputs) {
    if (output->isStream()) output->publish(false);
  }

  std::size_t begun = 0;
  const auto orUndo = [&](const std::function<void()>& step) {
    try {
      step();
    } catch (const Error& error) {
      const Uninterrupted section;
      Diagnostics failures = error.diagnostics();
      while (begun > 0) {
        try {
          files[--begun]->undo();
        } catch (const Error& further) {
          failures.push_back(further.diagnostics().front());
        }
      }
      throw Error(std::move(failures));
    }
  };
  {
    const Uninterrupted section;
    orUndo([&] {
      for (PendingOutput* file : files) file->publish(++begun < files.size() || lastStep);
    });
  }
  if (lastStep) orUndo(lastStep);
}

}  // namespace tone65
