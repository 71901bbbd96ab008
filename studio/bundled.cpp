#include "studio/bundled.hpp"

#include <fmt/core.h>

#include "roms/roms.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65 {

bool BundledKind::namesFile(const std::string& input, const Host& host) {
  return host.hasFile(input) || input.find_first_of("./") != input.npos;
}

std::vector<std::string> BundledKind::names() const {
  std::vector<std::string> all;
  const std::size_t start = folder.size() + 1;
  for (const std::string& path : roms::files(folder)) {
    if (path.ends_with(extension)) {
      all.push_back(path.substr(start, path.size() - start - extension.size()));
    }
  }
  return all;
}

Bytes BundledKind::readBundled(const std::string& name) const {
  const auto text = roms::find(fmt::format("{}/{}{}", folder, name, extension));
  if (text) return {text->begin(), text->end()};
  throw Error({name}, fmt::format("there is no such file or bundled {0}; the {0}s are {1}", what,
                                  join(names(), ", ")));
}

Bytes BundledKind::read(const std::string& input, Host& host) const {
  return namesFile(input, host) ? host.read(input) : readBundled(input);
}

}  // namespace tone65
