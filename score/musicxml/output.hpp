#pragma once

#include <pugixml.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "score/musicxml/element.hpp"
#include "score/musicxml/size.hpp"
#include "support/files.hpp"

namespace tone65::notation::xml {

// A document's text, made a few elements at a time, since a tree takes many times its memory.
class Output : pugi::xml_writer {
 public:
  explicit Output(std::string indent) : indent_(std::move(indent)) {}

  void addLine(std::string_view line) { text_.append(line) += '\n'; }

  // The parent of the elements that print() turns into text.
  Element pending() { return Element(pending_); }

  // False once the text is longer than the reader takes.
  bool print(unsigned depth) {
    for (const pugi::xml_node element : pending_.children())
      element.print(*this, indent_.c_str(), pugi::format_indent, pugi::encoding_utf8, depth);
    pending_.reset();
    return text_.size() <= kLargestInput;
  }

  // Nothing if the reader would refuse it.
  std::optional<std::string> finish() {
    if (text_.size() > kLargestInput || countNodes(text_) > kMostNodes) return std::nullopt;
    return std::move(text_);
  }

 private:
  void write(const void* data, std::size_t size) override {
    text_.append(static_cast<const char*>(data), size);
  }

  std::string indent_;
  pugi::xml_document pending_;
  std::string text_;
};

}  // namespace tone65::notation::xml
