#include "app/command_line.hpp"
#include "app/dap/adapter.hpp"

namespace tone65 {
namespace {

const Catalog<Subcommand> kDapEntry(
    {"dap", "Serve an editor over the Debug Adapter Protocol, on standard input and output",
     "tone65 dap", [](Command& command) { command.action(dap::serve); }});

}  // namespace
}  // namespace tone65
