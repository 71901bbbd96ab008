#include "app/command_line.hpp"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <cstdio>
#include <utility>

#include "app/console.hpp"
#include "app/files/command_files.hpp"
#include "app/interrupt.hpp"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace tone65 {
namespace {

constexpr int kFailed = 1;
constexpr int kBadUsage = 2;
constexpr const char* kForceHelp = "Let an output replace an input, a source or a disk";

class HelpFormatter : public CLI::Formatter {
 public:
  HelpFormatter() { column_width(32); }

  std::string make_option_opts(const CLI::Option* option) const override {
    if (option->get_positional() || option->get_type_size() == 0) return "";
    return " " + option->get_type_name();
  }
};

template <class T>
struct ValueOf {
  using Type = T;
};
template <class T>
struct ValueOf<std::optional<T>> {
  using Type = T;
};

// CLI11 would read 010 as octal and let "nan" through.
template <class T>
T convert(const std::string& text, const std::string& optionName) {
  if constexpr (std::is_same_v<T, std::string>) {
    return text;
  } else if constexpr (std::is_integral_v<T>) {
    std::optional<std::int64_t> value = parseInteger(text);
    if (value && std::in_range<T>(*value)) return static_cast<T>(*value);
    throw CLI::ValidationError(optionName, fmt::format("'{}' is not a whole number", text));
  } else {
    char* end = nullptr;
    double value = std::strtod(text.c_str(), &end);
    if (!text.empty() && *end == '\0' && std::isfinite(value)) return value;
    throw CLI::ValidationError(optionName, fmt::format("'{}' is not a number", text));
  }
}

int reportUsage(const CLI::App& root, const CLI::ParseError& error) {
  const CLI::App* command = &root;
  std::string path = root.get_name();
  while (!command->get_subcommands().empty()) {
    command = command->get_subcommands().front();
    path += " " + command->get_name();
  }
  std::vector<std::string> known;
  for (const CLI::App* child : command->get_subcommands({})) known.push_back(child->get_name());
  for (const CLI::Option* option : command->get_options()) known.push_back(option->get_name());

  std::string cause = error.what();
  if (std::vector<std::string> extras = command->remaining(); !extras.empty()) {
    cause = fmt::format("'{}' does not take '{}'", path, extras.front());
    if (auto close = closestName(extras.front(), known))
      cause += "; did you mean '" + *close + "'?";
  }
  report({Severity::error, {}, cause});
  report({Severity::note, {}, fmt::format("see '{} --help'", path)});
  return kBadUsage;
}

FilePolicy policyOf(const CLI::App& root) {
  const CLI::App* command = &root;
  while (!command->get_subcommands().empty()) command = command->get_subcommands().front();
  const CLI::Option* json = command->get_option_no_throw("--json");
  FilePolicy policy{.printsJson = json && json->count() > 0};
  const CLI::Option* force = command->get_option_no_throw("--force");
  if (force && force->get_description() == kForceHelp) {
    policy.force = force->count() > 0 ? FilePolicy::Force::given : FilePolicy::Force::offered;
  }
  return policy;
}

// CLI11 takes them last first, and would take "-@200" for an option.
std::vector<std::string> argumentsOf(int argc, const char* const* argv) {
  std::vector<std::string> arguments;
  while (--argc > 0) {
    std::string& word = arguments.emplace_back(argv[argc]);
    if (word.starts_with("-@") && parseAddress(word.substr(2))) word.replace(0, 1, "/dev/stdin");
  }
  return arguments;
}

int perform(const FilePolicy& policy, const Command::Action& action) {
  return statusOf([&] { return withFiles(policy, action); });
}

}  // namespace

int statusOf(const Command::Action& action) {
  try {
    return action();
  } catch (const UsageError& error) {
    report(error.diagnostics());
    return kBadUsage;
  } catch (const Error& error) {
    report(error.diagnostics());
  } catch (const std::bad_alloc&) {
    report({Severity::error, {}, "the system has too little memory to spare for this"});
  } catch (const std::exception& error) {
    report({Severity::error, {}, error.what()});
  }
  return kFailed;
}

Option Option::required() { return Option(option_->required()); }

Option Option::oneOf(const std::vector<std::string>& choices) {
  return Option(option_->check([choices](const std::string& value) {
    if (std::find(choices.begin(), choices.end(), value) != choices.end()) return std::string();
    return fmt::format("'{}' is not one of {}", value, join(choices, ", "));
  }));
}

Option Option::between(double lowest, double highest) {
  return Option(option_->check([=](const std::string& text) {
    double value = std::strtod(text.c_str(), nullptr);
    if (value >= lowest && value <= highest) return std::string();
    return fmt::format("'{}' is not a number from {} to {}", text, lowest, highest);
  }));
}

Command Command::subcommand(const std::string& name, const std::string& summary,
                            const std::string& example) {
  app_->require_subcommand(1);
  CLI::App* child = app_->add_subcommand(name, summary);
  child->group("Commands")->require_subcommand(0, 0)->footer("Example:\n  " + example);
  return {child, chosen_};
}

template <class T>
Option Command::option(const std::string& names, const std::string& valueName, T& target,
                       const std::string& help) {
  CLI::Option* option = nullptr;
  if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    // Taken as they are: CLI11 would split a value in square brackets at its commas.
    option = app_->add_option(names, CLI::callback_t(), help);
    option->each([&target](const std::string& text) { target.push_back(text); })->take_all();
    if (option->get_positional()) option->expected(1, -1)->allow_extra_args();
  } else {
    option = app_->add_option_function<std::string>(
        names,
        [&target, names](const std::string& text) {
          target = convert<typename ValueOf<T>::Type>(text, names);
        },
        help);
  }
  return Option(option->type_name(valueName));
}

using Name = const std::string&;
template Option Command::option(Name, Name, std::string&, Name);
template Option Command::option(Name, Name, int&, Name);
template Option Command::option(Name, Name, std::int64_t&, Name);
template Option Command::option(Name, Name, double&, Name);
template Option Command::option(Name, Name, std::optional<std::string>&, Name);
template Option Command::option(Name, Name, std::optional<int>&, Name);
template Option Command::option(Name, Name, std::optional<std::int64_t>&, Name);
template Option Command::option(Name, Name, std::optional<double>&, Name);
template Option Command::option(Name, Name, std::vector<std::string>&, Name);

void Command::each(const std::string& names, const std::string& valueName,
                   const std::function<void(const std::string&)>& take, const std::string& help) {
  app_->add_option_function<std::string>(names, take, help)
      ->type_name(valueName)
      ->trigger_on_parse();
}

void Command::flag(const std::string& names, bool& target, const std::string& help) {
  app_->add_flag(names, target, help);
}

void Command::offerForce() { app_->add_flag("--force", kForceHelp); }

void Command::heading(const std::string& title) { app_->option_defaults()->group(title); }

void Command::action(Action action) {
  app_->callback([chosen = chosen_, action = std::move(action)] { *chosen = action; });
}

int runCommandLine(int argc, const char* const* argv, const std::string& version) {
  fillStandardDescriptors();
  cleanUpOnSignals();
  CLI::App app("Emulator and toolchain for the 6502 computer-music systems of 1977-84", "tone65");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version", "tone65 " + version);
  app.footer("Example:\n  tone65 play star-spangled-banner -o banner.wav");

  Command::Action chosen;
  Command root(&app, &chosen);
  for (const Subcommand& entry : Catalog<Subcommand>::all()) {
    Command command = root.subcommand(entry.name, entry.summary, entry.example);
    entry.define(command);
  }
  if (argc < 2) {
    fmt::print(stderr, "{}", app.help());
    return kBadUsage;
  }
  try {
    app.parse(argumentsOf(argc, argv));
  } catch (const CLI::Success& request) {
    return perform({}, [&] { return app.exit(request); });
  } catch (const CLI::ParseError& error) {
    return reportUsage(app, error);
  }
  return perform(policyOf(app), chosen);
}

}  // namespace tone65
