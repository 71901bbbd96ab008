#include "asm/link/config.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "asm/source/token_stream.hpp"
#include "support/strings.hpp"

namespace tone65::assembler {
namespace {

constexpr Value kUsualStartAddress = 0x200;
constexpr std::size_t kMostEntries = 10'000;  // of one kind; each is compared with all the others

class ConfigParser {
 public:
  ConfigParser(const SourceFile& file, Object& object, SymbolTable& symbols)
      : text_(file.text.content), start_(file.start), object_(object), symbols_(symbols) {
    advance();
  }

  Config parse() {
    const Actions parts = {
        {"memory", [&] { block(&ConfigParser::area); }},
        {"segments", [&] { block(&ConfigParser::segment); }},
        {"symbols", [&] { block(&ConfigParser::symbol); }},
        {"features", [&] { block(&ConfigParser::feature); }},
        {"files", [&] { block(&ConfigParser::file); }},
        {"formats", [&] { fail("FORMATS is not supported: only binary files are written"); }}};
    while (!word_.empty()) parts.at(choice(namesOf(parts)))();
    return std::move(config_);
  }

 private:
  using Actions = std::map<std::string, std::function<void()>>;
  using Entry = void (ConfigParser::*)(const std::string& name, Site site);

  static std::vector<std::string> namesOf(const Actions& actions) {
    std::vector<std::string> names;
    for (const auto& action : actions) names.push_back(action.first);
    return names;
  }

  [[noreturn]] void fail(const std::string& message) { object_.reporter.fatal(site_, message); }

  [[noreturn]] void unexpected(const std::string& what) {
    fail(fmt::format("expected {}, but found {}", what,
                     word_.empty() ? "the end of the file" : "'" + word_ + "'"));
  }

  bool atNoBreakSpace() const {
    return text_.compare(at_, kNoBreakSpace.size(), kNoBreakSpace) == 0;
  }

  void skipBlanks() {
    while (at_ < text_.size()) {
      if (text_[at_] == '#') {
        at_ = text_.find('\n', at_);
      } else if (atNoBreakSpace()) {
        at_ += kNoBreakSpace.size();
      } else if (isBlank(text_[at_]) || text_[at_] == '\n') {
        ++at_;
      } else {
        return;
      }
    }
  }

  void advance() {
    skipBlanks();
    site_ = {static_cast<Position>(start_ + std::min(at_, text_.size() - 1))};
    word_.clear();
    if (at_ == text_.size()) return;
    const std::size_t first = at_++;
    const auto inWord = [](char c) { return startsName(c) || isDigit(c) || (c & 0x80) != 0; };
    if (text_[first] == '"') {
      at_ = text_.find_first_of("\"\n", at_);
      if (text_[at_++] != '"') fail("this string has no closing quote");
    } else if (inWord(text_[first]) || text_[first] == '$' || text_[first] == '%') {
      while (inWord(text_[at_]) && !atNoBreakSpace()) ++at_;
    }
    word_ = text_.substr(first, at_ - first);
  }

  std::string take() {
    std::string taken = word_;
    advance();
    return taken;
  }

  bool accept(std::string_view word) {
    if (word_ != word) return false;
    advance();
    return true;
  }

  void expect(const std::string& word) {
    if (!accept(word)) unexpected("'" + word + "'");
  }

  std::string choice(const std::vector<std::string>& choices) {
    std::string word = lowerCase(word_);
    if (std::find(choices.begin(), choices.end(), word) == choices.end())
      unexpected("one of " + join(choices, ", "));
    advance();
    return word;
  }

  bool flag() {
    const std::string word = choice({"yes", "no", "true", "false"});
    return word == "yes" || word == "true";
  }

  std::string fileName() {
    if (word_ != "%O" && !word_.starts_with('"')) unexpected("%O or a name in quotes");
    const std::string word = take();
    return word == "%O" ? word : word.substr(1, word.size() - 2);
  }

  Expr factor(int depth) {
    if (depth > kDeepestNesting)
      fail(fmt::format("this is nested more than {} deep", kDeepestNesting));
    const Site site = site_;
    if (accept("%S")) return number(startAddress_);
    if (accept("+")) return factor(depth + 1);
    if (accept("-")) return object_.expressions.make(Op::negate, factor(depth + 1));
    if (accept("(")) {
      const Expr inner = expression(depth + 1);
      expect(")");
      return inner;
    }
    if (!word_.empty() && startsName(word_[0])) {
      return symbols_.reference(symbols_.entry(symbols_.root(), object_.names.intern(take())),
                                site);
    }
    const bool hex = word_.starts_with('$');
    const std::optional<Value> value =
        parseInteger(std::string_view(word_).substr(hex), hex ? 16 : 10);
    if (!value) unexpected("a number");
    advance();
    return number(*value);
  }

  Expr term(int depth) {
    Expr left = factor(depth);
    while (word_ == "*" || word_ == "/") {
      const Op op = take() == "*" ? Op::multiply : Op::divide;
      left = object_.expressions.make(op, left, factor(depth));
    }
    return left;
  }

  Expr expression(int depth = 0) {
    Expr left = term(depth);
    while (word_ == "+" || word_ == "-") {
      const Op op = take() == "+" ? Op::add : Op::subtract;
      left = object_.expressions.make(op, left, term(depth));
    }
    return left;
  }

  Value constant(Value lowest, Value highest) {
    const Site site = site_;
    const Expr value = expression();
    if (!value.isNumber() || value.offset < lowest || value.offset > highest) {
      object_.reporter.fatal(site, fmt::format("expected a number from {} to {}", lowest, highest));
    }
    return value.offset;
  }

  void block(Entry entry) {
    expect("{");
    while (!accept("}")) {
      if (word_.empty() || !(startsName(word_[0]) || word_[0] == '"' || word_[0] == '%'))
        unexpected("a name or '}'");
      const Site site = site_;
      const std::string name = take();
      expect(":");
      (this->*entry)(name, site);
    }
  }

  void attributes(const Actions& actions, const std::vector<std::string>& required = {}) {
    std::set<std::string> given;
    while (word_ != ";") {
      if (given.contains(lowerCase(word_))) fail(fmt::format("'{}' is given twice", word_));
      const std::string name = choice(namesOf(actions));
      given.insert(name);
      accept("=");
      actions.at(name)();
      accept(",");
    }
    for (const std::string& name : required) {
      if (!given.contains(name)) fail(fmt::format("'{}' is missing", name));
    }
    advance();
  }

  template <class Item>
  void add(std::vector<Item>& items, Item item) {
    if (items.size() == kMostEntries) {
      object_.reporter.fatal(item.site, fmt::format("a list has at most {} entries", kMostEntries));
    }
    for (const Item& other : items) {
      if (other.name == item.name)
        object_.reporter.fatal(item.site, fmt::format("'{}' is listed twice", item.name));
    }
    items.push_back(std::move(item));
  }

  void area(const std::string& name, Site site) {
    MemoryArea area{name, site};
    attributes({{"start", [&] { area.start = expression(); }},
                {"size", [&] { area.size = expression(); }},
                {"type",
                 [&] {
                   choice({"ro", "rw"});
                 }},
                {"file", [&] { area.file = fileName(); }},
                {"define", [&] { area.define = flag(); }},
                {"fill", [&] { area.fill = flag(); }},
                {"fillval", [&] { area.fillValue = static_cast<Byte>(constant(0, 255)); }},
                {"bank", [&] { area.bank = expression(); }}},
               {"start", "size"});
    add(config_.areas, std::move(area));
  }

  std::size_t areaNamed() {
    std::vector<std::string> names;
    names.reserve(config_.areas.size());
    for (const MemoryArea& area : config_.areas) names.push_back(area.name);
    const auto found = std::find(names.begin(), names.end(), word_);
    if (found == names.end())
      fail(fmt::format("there is no memory area '{}'{}", word_, suggestion(word_, names)));
    advance();
    return found - names.begin();
  }

  SegmentRule::Type segmentType() {
    using enum SegmentRule::Type;
    const std::string word = choice({"ro", "rw", "bss", "zp", "overwrite"});
    return word == "ro" || word == "rw" ? data : word == "overwrite" ? overwrite : bss;
  }

  void segment(const std::string& name, Site site) {
    SegmentRule rule{name, site};
    std::optional<std::size_t> run;
    attributes({{"load", [&] { rule.load = areaNamed(); }},
                {"run", [&] { run = areaNamed(); }},
                {"type", [&] { rule.type = segmentType(); }},
                {"start", [&] { rule.start = expression(); }},
                {"offset", [&] { rule.offset = expression(); }},
                {"align", [&] { rule.alignment = constant(1, 0x10000); }},
                {"align_load", [&] { rule.loadAlignment = constant(1, 0x10000); }},
                {"fillval", [&] { rule.fillValue = static_cast<Byte>(constant(0, 255)); }},
                {"define", [&] { rule.define = flag(); }},
                {"optional", [&] { flag(); }}},
               {"load"});
    rule.run = run.value_or(rule.load);
    if (rule.start.has_value() + rule.offset.has_value() + (rule.alignment > 1) > 1) {
      object_.reporter.fatal(site, "a segment takes only one of start, offset and align");
    }
    add(config_.segments, std::move(rule));
  }

  void symbol(const std::string& name, Site site) {
    std::string type;
    std::optional<Expr> value;
    attributes({{"type",
                 [&] {
                   type = choice({"export", "import", "weak"});
                 }},
                {"value", [&] { value = expression(); }},
                {"addrsize", [&] { take(); }}},
               {"type"});
    SymbolEntry& entry = symbols_.entry(symbols_.root(), object_.names.intern(name));
    if (type == "import") {
      symbols_.reference(entry, site);
    } else if (value) {
      config_.symbols.push_back({&entry, *value, site, type == "weak"});
    } else {
      object_.reporter.fatal(site, "'value' is missing");
    }
  }

  void feature(const std::string& name, Site site) {
    if (lowerCase(name) == "startaddress") {
      return attributes({{"default", [&] { startAddress_ = constant(0, 0xFFFFFF); }}}, {"default"});
    }
    if (lowerCase(name) != "condes")
      object_.reporter.fatal(site, fmt::format("the feature '{}' is not supported", name));
    // Stock configurations all have this. Its tables stay unmade, as .constructor is refused.
    Actions ignored;
    for (const char* key : {"count", "import", "label", "order", "segment", "type"})
      ignored[key] = [&] { take(); };
    attributes(ignored);
  }

  void file(const std::string&, Site) {
    attributes({{"format", [&] {
                   if (lowerCase(word_) != "bin" && lowerCase(word_) != "binary")
                     fail(fmt::format("the file format '{}' is not supported", word_));
                   advance();
                 }}});
  }

  std::string_view text_;
  Position start_;
  Object& object_;
  SymbolTable& symbols_;
  std::size_t at_ = 0;
  std::string word_;
  Site site_;
  Value startAddress_ = kUsualStartAddress;
  Config config_;
};

}  // namespace

Config parseConfig(const SourceFile& file, Object& object, SymbolTable& symbols) {
  return ConfigParser(file, object, symbols).parse();
}

}  // namespace tone65::assembler
