#include "score/formats/midi_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "score/formats/midi_codes.hpp"
#include "score/formats/midi_track.hpp"

namespace tone65::midi {
namespace {

constexpr std::size_t kChunkLead = 8;  // its tag and its length
constexpr std::size_t kHeaderBytes = kChunkLead + 6;
constexpr std::size_t kMostTracks = 0xFFFF;
constexpr std::size_t kMostFaultsNamed = 5;

class ChunkReader {
 public:
  ChunkReader(ByteView bytes, const std::string& name) : bytes_(bytes), name_(name) {}

  File read(std::size_t header) {
    if (bytes_.size() < header + kHeaderBytes) truncated("it ends within its header");
    const std::uint32_t type = numberAt(header + kChunkLead, 2);
    const std::uint32_t statedTracks = numberAt(header + kChunkLead + 2, 2);
    file_.division = numberAt(header + kChunkLead + 4, 2);
    if (type > 2) throw Error({name_}, fmt::format("MIDI file type {} is not 0, 1 or 2", type));
    findTags(header);

    at_ = endOfChunk(header);
    if (at_ < header + kHeaderBytes || (at_ != header + kHeaderBytes && !isChunkAt(at_))) {
      faults_.push_back("the header's length is wrong");
      at_ = header + kHeaderBytes;
    }
    // The tracks of type 2 are separate pieces, which follow one another.
    while (findTrack()) readTrack(type == 2 && !file_.tracks.empty() ? file_.tracks.back().end : 0);
    checkCount(statedTracks);
    if (header == 0) checkRemainder();
    warnOfFaults();
    return std::move(file_);
  }

 private:
  [[noreturn]] void truncated(const std::string& how) const {
    throw Error({name_}, "the MIDI file is truncated: " + how);
  }

  std::uint32_t numberAt(std::size_t at, std::size_t size) const {
    std::uint32_t value = 0;
    for (const Byte byte : bytes_.subspan(at, size)) value = value << 8 | byte;
    return value;
  }

  std::size_t endOfChunk(std::size_t at) const { return at + kChunkLead + numberAt(at + 4, 4); }

  bool isChunkAt(std::size_t at) const {
    if (at + kChunkLead > bytes_.size()) return false;
    const auto isLetter = [](Byte byte) { return byte >= ' ' && byte <= '~'; };
    return isTrackAt(bytes_, at) || (std::ranges::all_of(bytes_.subspan(at, 4), isLetter) &&
                                     endOfChunk(at) <= bytes_.size());
  }

  void findTags(std::size_t from) {
    while ((from = asText(bytes_).find("MTrk", from)) != std::string_view::npos) {
      if (tags_.size() == kMostTracks) {
        throw Error({name_}, fmt::format("the MIDI file has more than {} tracks", kMostTracks));
      }
      tags_.push_back(from++);
    }
    tags_.push_back(bytes_.size());
  }

  std::size_t tagFrom(std::size_t at) const {
    return *std::ranges::lower_bound(tags_, std::min(at, bytes_.size()));
  }

  // Passes over other chunks and stray bytes.
  bool findTrack() {
    while (!isTrackAt(bytes_, at_)) {
      if (asText(bytes_).substr(at_).starts_with("MThd")) return false;
      const std::size_t tag = tagFrom(at_);
      if (isChunkAt(at_) && (endOfChunk(at_) <= tag || isChunkAt(endOfChunk(at_)))) {
        at_ = endOfChunk(at_);
        continue;
      }
      if (tag == bytes_.size()) return false;
      faults_.push_back(
          fmt::format("stray bytes before track {}: {}", file_.tracks.size() + 1, tag - at_));
      at_ = tag;
    }
    return at_ + kChunkLead <= bytes_.size();
  }

  void readTrack(ScoreTick start) {
    const std::size_t begin = at_ + kChunkLead;
    const std::size_t stated = endOfChunk(at_);
    const bool isFollowed = isChunkAt(stated);
    const std::size_t end =
        tracks_.read({begin, stated, isFollowed ? stated : tagFrom(stated)}, start);
    const bool isPadded =
        end < stated && stated <= tagFrom(end) &&
        std::ranges::all_of(bytes_.first(stated).subspan(end), [](Byte byte) { return byte == 0; });
    at_ = isPadded ? stated : end;
    isLastCut_ = stated > bytes_.size() && at_ == bytes_.size();
    if (at_ == stated) return;
    faults_.push_back(fmt::format("track {} has {} bytes, not the {} that it states",
                                  file_.tracks.size(), end - begin, stated - begin));
  }

  // A file seldom breaks just between two tracks, so then it is the count that is wrong.
  void checkCount(std::size_t stated) {
    const std::size_t found = file_.tracks.size();
    if (found == stated) return;
    const bool hasNotes = std::ranges::count(file_.events, kNoteOn, &Event::status) > 0;
    const bool startsAnother = at_ < bytes_.size() && bytes_[at_] > ' ' && bytes_[at_] <= '~';
    if (found < stated && (isLastCut_ || startsAnother || !hasNotes)) {
      truncated(fmt::format("it holds {} of its {} tracks", found - (isLastCut_ ? 1 : 0), stated));
    }
    faults_.push_back(fmt::format("the header counts {} track{}, and the file holds {}", stated,
                                  stated == 1 ? "" : "s", found));
  }

  // A disk or a transfer pads a file with one byte, over and over.
  void checkRemainder() {
    const ByteView rest = bytes_.subspan(at_);
    const auto isPadding = [&](Byte byte) {
      return byte == rest.back() || byte == 0 || byte == 0x1A;
    };
    if (std::ranges::all_of(rest, isPadding)) return;
    faults_.push_back(asText(rest).starts_with("MThd")
                          ? "a second MIDI file follows the first, and is left out"
                          : fmt::format("stray bytes after the last track: {}", rest.size()));
  }

  void warnOfFaults() {
    if (faults_.size() > kMostFaultsNamed) {
      const std::size_t more = faults_.size() - kMostFaultsNamed;
      faults_.resize(kMostFaultsNamed);
      faults_.push_back(fmt::format("further faults in the lengths and counts: {}", more));
    }
    if (const int count = tracks_.lengthsMended()) {
      faults_.push_back(fmt::format("events whose wrong length was mended: {}", count));
    }
    if (const int count = tracks_.dataBytesMended()) {
      faults_.push_back(fmt::format("data bytes above 127, taken as 127: {}", count));
    }
    for (std::string& fault : faults_) {
      file_.warnings.push_back({Severity::warning, {name_}, std::move(fault)});
    }
  }

  ByteView bytes_;
  const std::string& name_;
  File file_;
  TrackReader tracks_{bytes_, name_, file_};
  std::vector<std::size_t> tags_;  // every MTrk, and then the end of the file
  std::vector<std::string> faults_;
  std::size_t at_ = 0;
  bool isLastCut_ = false;
};

}  // namespace

std::optional<std::size_t> headerOffset(ByteView bytes) {
  constexpr std::size_t kMacBinaryHeader = 128;
  const std::string_view text = asText(bytes);
  const auto holds = [&](std::size_t at, std::string_view magic) {
    return at <= text.size() && text.substr(at).starts_with(magic);
  };
  if (!text.empty() && std::string_view("MThd").starts_with(text.substr(0, 4))) return 0;
  if (holds(0, "RIFF") && holds(8, "RMID")) return std::min(text.find("MThd"), text.size());
  if (holds(kMacBinaryHeader, "MThd") && text[0] == 0) return kMacBinaryHeader;
  return {};
}

File parseFile(ByteView bytes, const std::string& name) {
  const std::optional<std::size_t> header = headerOffset(bytes);
  if (!header) throw Error({name}, "this is not a MIDI file: it does not start with MThd");
  return ChunkReader(bytes, name).read(*header);
}

}  // namespace tone65::midi
