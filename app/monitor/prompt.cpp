#include "app/monitor/prompt.hpp"

#include <editline/readline.h>
#include <poll.h>
#include <unistd.h>

#include <clocale>
#include <cstdlib>
#include <cstring>

#include "app/console.hpp"
#include "app/interrupt.hpp"
#include "support/file_ledger.hpp"
#include "support/strings.hpp"
#include "support/text.hpp"

namespace tone65::monitor {
namespace {

constexpr int kPromptIdleMilliseconds = 25;

// libedit's hooks take no argument of ours.
struct Editing {
  Monitor* monitor = nullptr;
  std::vector<std::string> matches;
  std::optional<std::string> line;
  bool hasEnded = false;
} editing;

char* nextMatch(const char* /*start*/, int index) {
  return index < std::ssize(editing.matches) ? strdup(editing.matches[index].c_str()) : nullptr;
}

char** completeWord(const char* start, int from, int /*to*/) {
  rl_attempted_completion_over = 1;
  editing.matches = editing.monitor->completions(start, from == 0);
  return rl_completion_matches(start, nextMatch);
}

void takeEditedLine(char* line) {
  editing.hasEnded = line == nullptr;
  if (line) editing.line = line;
  std::free(line);
  rl_callback_handler_remove();
}

std::optional<std::string> editLine(const std::function<bool()>& idle) {
  editing.line.reset();
  rl_callback_handler_install("(tone65) ", takeEditedLine);
  while (!editing.line && !editing.hasEnded) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    int ready = poll(&input, 1, kPromptIdleMilliseconds);
    if (takeInterrupt() && !isTerminating()) {
      std::puts("\n'quit' or Ctrl-D leaves");
      rl_callback_handler_remove();
      return "#";
    }
    if (ready > 0 && input.revents == POLLIN) {
      rl_callback_read_char();
    } else if (ready > 0 || isTerminating() || !idle()) {
      takeEditedLine(nullptr);
    }
  }
  return editing.line;
}

void takeFromTerminal(Monitor& monitor, const std::function<bool()>& idle) {
  editing = {&monitor};
  std::setlocale(LC_CTYPE, "");
  rl_attempted_completion_function = completeWord;
  while (!monitor.hasQuit()) {
    std::optional<std::string> line = editLine(idle);
    if (!line) return tell("");
    if (trim(*line).size() > 1) add_history(line->c_str());
    try {
      monitor.perform(trim(*line).empty() ? std::string(monitor.sequel()) : *line);
    } catch (const Error& error) {
      report(error.diagnostics());
    }
  }
}

void takeFromScript(Monitor& monitor) {
  if (const FileLedger* ledger = FileLedger::current(); ledger && ledger->hasReadStandardInput()) {
    throw UsageError("standard input is for the monitor's commands, so it cannot give a file too");
  }
  Text script = decodeText(readFile("/dev/stdin"), "standard input");
  int number = 0;
  for (std::string_view line : split(script.content, '\n')) {
    ++number;
    try {
      monitor.perform(line);
    } catch (const Error& error) {
      throw Error({script.name, number, 1, std::string(line)}, error.cause());
    }
    if (monitor.hasQuit()) return;
  }
}

}  // namespace

void takeCommands(Monitor& monitor, const std::function<bool()>& idle) {
  isatty(STDIN_FILENO) ? takeFromTerminal(monitor, idle) : takeFromScript(monitor);
}

}  // namespace tone65::monitor
