#include <fmt/core.h>

#include <algorithm>

#include "api/boundary.hpp"
#include "api/handle.hpp"
#include "emu/core/controls.hpp"
#include "machines/media.hpp"
#include "studio/result.hpp"
#include "support/strings.hpp"
#include "support/symbols.hpp"

namespace tone65::api {
namespace {

// Runs `work` on the engine. A failure gives null or -1.
template <class Work>
auto withEngine(t65_engine* handle, Work work) noexcept {
  using Result = decltype(work(*handle->engine));
  Result failed{};
  if constexpr (!std::is_pointer_v<Result>) failed = -1;
  return guarded(failed, [&] { return work(*required(handle, "engine")->engine); });
}

template <class Work>
const char* lendText(t65_engine* handle, std::string t65_engine::*home, Work work) noexcept {
  return withEngine(handle, [&](Engine& engine) { return (handle->*home = work(engine)).c_str(); });
}

template <class Make>
int postInput(t65_engine* handle, double when, Make make) noexcept {
  return withEngine(handle, [&](Engine& engine) {
    constexpr double kLatestSeconds = 1e9;
    if (!(when <= kLatestSeconds)) {
      throw UsageError(fmt::format("the time {} is not within {} seconds", when, kLatestSeconds));
    }
    if (engine.stop() || handle->failure) throw Error("the engine has come to its end");
    const Cycles delay = engine.machine().clock().fromSeconds(std::max(when, 0.0));
    engine.post(handle->firstFrameAt + delay, make());
    return 0;
  });
}

// Adds to `done` as it goes, so that what came before a failure is not lost.
void renderInto(t65_engine& handle, float* stereo, std::size_t frames, std::size_t& done) {
  constexpr std::size_t kChunk = 1024;
  std::array<float, 2 * kChunk> unheard;
  while (done < frames) {
    const std::size_t wanted = std::min(frames - done, kChunk);
    const std::span<float> block(stereo ? stereo + 2 * done : unheard.data(), 2 * wanted);
    const std::size_t given = handle.engine->render(block);
    for (float& sample : block.first(2 * given)) sample *= handle.gain;
    done += given;
    if (given == wanted) continue;
    if (!handle.hasEnded) handle.host.noteAll(handle.engine->report().messages);
    handle.hasEnded = true;
    saveImages(handle.engine->machine());
    handle.host.noteAll(takeImageNotes(handle.engine->machine()));
    Diagnostics failures = failuresOf(*handle.engine, handle.engine->stop());
    if (handle.until && handle.engine->stop() == Stop::seconds) {
      failures.push_back(
          {Severity::error, {}, "the time ran out before the program came to " + *handle.until});
    }
    if (!failures.empty()) throw Error(failures);
    return;
  }
}

Word checkedAddress(const Processor& processor, int address) {
  if (address >= 0 && address < processor.dataSpace().size) return address;
  throw UsageError(fmt::format("the {} has no address {}", processor.name(), address));
}

}  // namespace
}  // namespace tone65::api

using namespace tone65;
using namespace tone65::api;

size_t t65_render(t65_engine* engine, float* stereo, size_t frames) {
  size_t done = 0;
  withEngine(engine, [&](Engine& /*its*/) {
    if (engine->failure) std::rethrow_exception(engine->failure);
    try {
      renderInto(*engine, stereo, frames, done);
    } catch (const std::exception&) {
      engine->failure = std::current_exception();
      throw;
    }
    return 0;
  });
  return done;
}

double t65_length(t65_engine* engine) {
  return withEngine(engine, [](Engine& its) {
    return its.performance() ? its.performance()->seconds().value_or(-1) : -1;
  });
}

int t65_type(t65_engine* engine, double when, const char* text) {
  return postInput(engine, when, [&] { return Typing::ofLines(required(text, "text")); });
}

int t65_press(t65_engine* engine, double when, const char* key, int down) {
  return postInput(engine, when, [&] {
    return KeyPress{upperCase(required(key, "key")), down != 0};
  });
}

int t65_point(t65_engine* engine, double when, double x, double y, unsigned buttons) {
  return postInput(engine, when, [&] {
    const PointerMove move{x, y, buttons};
    if (!move.isOnScreen()) throw UsageError("x and y run from 0 to 1");
    return move;
  });
}

int t65_reset(t65_engine* engine, double when) {
  return postInput(engine, when, [] { return ResetPress(); });
}

int t65_insert_disk(t65_engine* engine, int drive, const char* path, int write_protected) {
  return withEngine(engine, [&](Engine& its) {
    if (path) {
      engine->host.insertDisk(its.machine(), drive, path, write_protected != 0);
    } else {
      requireControl<DiskBay>(its.machine(), "disk drive").eject(drive, its.machine().now());
    }
    return 0;
  });
}

const uint32_t* t65_picture(t65_engine* engine, int* width, int* height) {
  return withEngine(engine, [&](Engine& its) {
    engine->picture = requireControl<Screen>(its.machine(), "screen").picture(its.machine().now());
    *required(width, "width") = engine->picture.width;
    *required(height, "height") = engine->picture.height;
    return engine->picture.pixels.data();
  });
}

const char* t65_digits(t65_engine* engine) {
  return lendText(engine, &t65_engine::digits, [](Engine& its) {
    return requireControl<Digits>(its.machine(), "digits").text(its.machine().now());
  });
}

const char* t65_printed(t65_engine* engine) {
  return lendText(engine, &t65_engine::printed, [](Engine& its) {
    requireControl<Printer>(its.machine(), "teletype");
    return its.takePrinted();
  });
}

int t65_symbol(t65_engine* engine, const char* name) {
  return withEngine(engine, [&](Engine& its) -> int {
    if (findSymbol(required(name, "name"), its.guest().program().symbols))
      return its.guest().valueOf(name);
    throw UsageError(fmt::format("the program has no symbol '{}'", name));
  });
}

int t65_peek(t65_engine* engine, int address) {
  return withEngine(engine, [&](Engine& its) -> int {
    const Processor& processor = its.machine().processor();
    return processor.read(0, checkedAddress(processor, address));
  });
}

int t65_poke(t65_engine* engine, int address, int value) {
  return withEngine(engine, [&](Engine& its) {
    Processor& processor = its.machine().processor();
    if (value < 0 || value >> 8 * processor.dataSpace().cellBytes != 0) {
      throw UsageError(fmt::format("{} does not fit in a cell of this memory", value));
    }
    if (processor.write(0, checkedAddress(processor, address), value)) return 0;
    throw Error(fmt::format("there is no RAM or device at ${:04X}", address));
  });
}

const char* t65_messages(t65_engine* engine) {
  return lendText(engine, &t65_engine::messages,
                  [&](Engine& /*its*/) { return engine->host.takeMessages(); });
}

const char* t65_report(t65_engine* engine) {
  return lendText(engine, &t65_engine::report, [](Engine& its) {
    return jsonText(figuresOf(its, its.stop(), its.report().figures));
  });
}

const void* t65_save_state(t65_engine* engine, size_t* size) {
  return withEngine(engine, [&](Engine& its) {
    engine->state = its.save();
    *required(size, "size") = engine->state.size();
    return engine->state.data();
  });
}
