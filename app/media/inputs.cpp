#include "app/media/inputs.hpp"

#include <array>
#include <memory>

#include "app/console.hpp"
#include "emu/audio/sound_file.hpp"
#include "emu/boards/dsp_codec.hpp"
#include "studio/input.hpp"

namespace tone65 {
namespace {

// For a converter that takes a file's own samples, one by one.
class SampleFeed {
 public:
  SampleFeed(const std::string& path, int rate) : reader_(path, {rate, 1}) {}

  float at(double seconds) {
    const std::int64_t index = std::llround(seconds * reader_.rate());
    if (index >= reader_.frames()) return 0;
    for (; index >= end_; end_ += std::ssize(buffer_)) {
      buffer_.fill(0);
      reader_.read(buffer_);
    }
    return buffer_[index % buffer_.size()];
  }

 private:
  SoundReader reader_;
  std::array<float, 4096> buffer_{};
  std::int64_t end_ = 0;
};

}  // namespace

void insertDisk(Machine& machine, int drive, const DiskImageChoice& disk) {
  requireControl<DiskBay>(machine, "disk drive (-m mtu130 and -m apple2 have drives)")
      .insertImage(drive, disk.path, disk.writeProtected, machine.now());
  report(remarksOnDisk(machine, disk.path));
}

void connectSound(Machine& machine, const std::string& path) {
  if (auto* codec = machine.find<DspCodec>()) {
    return codec->connect([feed = std::make_shared<SampleFeed>(path, codec->rate())](
                              double seconds) { return feed->at(seconds); });
  }
  auto& input = requireControl<AnalogInput>(machine, "ADC");
  input.connect([signal = std::make_shared<SoundSignal>(path),
                 start = machine.clock().toSeconds(machine.now())](double seconds) {
    return signal->at(seconds - start);
  });
}

}  // namespace tone65
