#include "score/synth/compiler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "score/synth/setter.hpp"
#include "score/synth/voice_header.hpp"

namespace tone65::synth {
namespace {

class PieceCompiler {
 public:
  PieceCompiler(const Piece& piece, const CompilerOptions& options)
      : piece_(piece),
        options_(options),
        context_{options.rate, Random{options.seed}, options.loadInstrument} {}

  CompiledPiece compile() {
    for (const Patch& patch : piece_.patches) circuits_.push_back(wireUp(piece_, patch, context_));
    const std::vector<bool> isPlayed = playedInstruments();
    result_.program = options_.assemble(writeSource(piece_, circuits_, isPlayed));
    header_ = VoiceHeader(result_.program);
    if (piece_.notes.empty()) throw Error({piece_.name}, "the piece has no notes");
    for (std::size_t index = 0; index < circuits_.size(); ++index) {
      const std::vector<Symbol>& symbols = result_.program.symbols;
      const auto label = std::ranges::find(symbols, labelOf(circuits_, index), &Symbol::name);
      entries_.push_back(label == symbols.end() ? 0 : label->value);
    }

    double notesEnd = piece_.seconds;
    for (const NoteCard& note : piece_.notes) notesEnd = std::max(notesEnd, endOf(note));
    double end = notesEnd;
    // A voice is computed before those that started earlier, so the effects start first.
    for (std::size_t index = circuits_.size(); index-- > 0;) {
      const Patch& patch = piece_.patches[index];
      if (patch.number > 0 || !isPlayed[index]) continue;
      const NoteCard effect{patch.spot, index, 0, notesEnd, {}, piece_.functions};
      end = std::max(end, endOf(effect));
      start(effect);
    }
    result_.frames = frameAt(std::min(end, options_.seconds.value_or(end)));
    if (result_.frames == 0) throw Error({piece_.name}, "the sound lasts less than one sample");
    for (const NoteCard& note : piece_.notes) {
      if (frameAt(note.start) < result_.frames) start(note);
    }
    result_.decks = deck_.finish(result_.frames * piece_.channels);
    return std::move(result_);
  }

 private:
  std::int64_t frameAt(double seconds) const { return std::llround(seconds * options_.rate); }

  // An effect that listens is left out if nothing sends to it.
  std::vector<bool> playedInstruments() const {
    std::vector<bool> isPlayed(circuits_.size(), piece_.notes.empty());
    for (const NoteCard& note : piece_.notes) isPlayed[note.patch] = true;
    bool sends = false;
    for (std::size_t index = 0; index < circuits_.size(); ++index) {
      sends = sends || (isPlayed[index] && circuits_[index].uses("send"));
    }
    for (std::size_t index = 0; index < circuits_.size(); ++index) {
      if (piece_.patches[index].number > 0) continue;
      isPlayed[index] = sends || !circuits_[index].uses("receive");
    }
    return isPlayed;
  }

  // Leads with the note's card, and then shows the place in the orchestra.
  [[noreturn]] void blame(const NoteCard& note, const Error& error) const {
    Diagnostics all{{Severity::error, note.spot.place(), error.cause()}};
    const Place& inner = error.diagnostics().front().place;
    if (!inner.file.empty()) {
      all.push_back({Severity::note, inner, "for " + piece_.patches[note.patch].title()});
    }
    throw Error(all);
  }

  // Each note has chances of its own, the same whenever it is worked out.
  Evaluator evaluatorFor(const NoteCard& note) {
    const bool isEffect = piece_.patches[note.patch].number == 0;
    const std::uint64_t index = isEffect ? kMostNotes + note.patch : &note - piece_.notes.data();
    context_.random = {Random{options_.seed}.next() ^ Random{index + 1}.next()};
    return {circuits_[note.patch].steps, note, context_};
  }

  double lengthOf(const NoteCard& note, Evaluator& formulas) const {
    const Circuit& circuit = circuits_[note.patch];
    const double length = formulas.number(circuit.length);
    if (length < 0 || length > kLongestScoreSeconds) {
      circuit.steps[circuit.length].spot.fail(fmt::format("the length comes to {:.6g} s", length));
    }
    return length;
  }

  double endOf(const NoteCard& note) {
    try {
      Evaluator formulas = evaluatorFor(note);
      return note.start + lengthOf(note, formulas);
    } catch (const Error& error) {
      blame(note, error);
    }
  }

  void start(const NoteCard& note) {
    try {
      startVoice(note);
    } catch (const MemoryFull& error) {
      if (!options_.mayDropNotes) blame(note, error);
      ++result_.dropped;
    } catch (const Error& error) {
      blame(note, error);
    }
  }

  Word storeVoice(const NoteCard& note, Evaluator& formulas, const VoiceSpan& span) {
    const Circuit& circuit = circuits_[note.patch];
    Bytes voice = header_.pack({{"size", circuit.voiceBytes},
                                {"code", entries_[note.patch]},
                                {"sampleIndex", span.first % kBlockSamples},
                                {"blocksLeft", span.lastBlock() - span.firstBlock()},
                                {"lastStop", span.end - span.lastBlock() * kBlockSamples}});
    NoteSetting setting{formulas, context_, deck_, note.seconds, span.frames(), options_.gain};
    if (options_.mayDropNotes) setting.span = &span;
    std::vector<PitchTarget> targets;
    if (note.motion && note.motion->movesPitch()) {
      setting.targets = &targets;
      setting.longestPeriod = note.motion->longestPeriod();
    }
    setOperands(voice, circuit, setting);
    if (!note.motion) return deck_.store(voice);
    if (!steering_) steering_.emplace(result_.program);
    return steering_->store(voice, circuit, *note.motion, targets, span, deck_);
  }

  void startVoice(const NoteCard& note) {
    const Circuit& circuit = circuits_[note.patch];
    Evaluator formulas = evaluatorFor(note);
    const std::int64_t first = frameAt(note.start) * piece_.channels;
    const std::int64_t end = frameAt(note.start + lengthOf(note, formulas)) * piece_.channels;
    if (end == first) return;
    const VoiceSpan span{first, end, piece_.channels, options_.rate};
    deck_.advanceTo(span.firstBlock());
    deck_.keepUntil(span.lastBlock());
    const Word voice = storeVoice(note, formulas, span);
    if (!note.silenced) deck_.startVoice(voice);

    if (circuit.patch->number == 0) return;
    ++result_.notes;
    ends_.erase(ends_.begin(), ends_.upper_bound(first));
    ends_.insert(end);
    result_.mostVoices = std::max(result_.mostVoices, ends_.size());
  }

  const Piece& piece_;
  const CompilerOptions& options_;
  FormulaContext context_;
  std::vector<Circuit> circuits_;
  std::vector<int> entries_;
  VoiceHeader header_;
  std::optional<Steering> steering_;
  DeckWriter deck_;
  std::multiset<std::int64_t> ends_;
  CompiledPiece result_;
};

}  // namespace

CompiledPiece compilePiece(const Piece& piece, const CompilerOptions& options) {
  return PieceCompiler(piece, options).compile();
}

}  // namespace tone65::synth
