#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "app/live/pacer.hpp"
#include "app/media/recording.hpp"
#include "app/window/snapshot.hpp"

namespace tone65::window {

// Works the machine for the window. The machine has a thread of its own, so that dragging or
// resizing the window cannot starve the speaker; requests are queued and done between steps.
class Operator {
 public:
  Operator(Engine& engine, Pacer& pacer, const RecordingFormat& format);
  Operator(const Operator&) = delete;
  Operator& operator=(const Operator&) = delete;

  // For the machine's thread, after each short step of the engine. It returns when the engine may
  // go on, which is not while the user has paused it.
  void afterStep();

  // For the window's thread.
  void act(Action action);
  void type(std::string text);
  void paste(std::string text);
  // If the machine has no key with that legend, `otherwise` is typed.
  void press(std::string legend, bool down, std::string otherwise = "");
  void point(double x, double y, unsigned buttons);
  void drop(std::string path, int drive);
  void close();
  Snapshot snapshot();

  // Once the machine has stopped: completes a recording that was begun in the window.
  void finish();

 private:
  struct Stroke {
    KeyPress key;
    std::string otherwise;
  };

  void post(std::function<void()> request);
  void serveRequests();
  void pressNextKey();
  void movePointer(const PointerMove& move);
  void publish();

  void perform(Action action);
  void toggleRecording();
  void toggleMicrophone();
  void open(const std::string& path, int drive);
  void say(std::string message);

  Engine& engine_;
  Machine& machine_;
  Pacer& pacer_;
  RecordingFormat format_;

  std::mutex mutex_;  // guards the next three
  std::vector<std::function<void()>> requests_;
  Snapshot published_;
  bool snapshotWanted_ = true;

  Snapshot state_;
  double messageExpiry_ = 0;
  std::deque<Stroke> strokes_;
  Cycles nextStroke_ = 0;
  unsigned buttons_ = 0;
  Cycles nextMove_ = 0;
  std::optional<WavRecording> recording_;
  std::string recordingPath_;
  std::shared_ptr<Microphone> microphone_;
};

}  // namespace tone65::window
