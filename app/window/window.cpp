#include "app/window/window.hpp"

#include <SDL.h>

#include <atomic>
#include <exception>
#include <thread>

#include "app/window/input.hpp"
#include "support/error.hpp"
#include "support/file_ledger.hpp"

namespace tone65::window {
namespace {

constexpr Uint64 kFrameMilliseconds = 25;

template <class Thing>
using Owned = std::unique_ptr<Thing, void (*)(Thing*)>;

template <class Thing>
Owned<Thing> own(Thing* thing, void (*destroy)(Thing*)) {
  if (!thing) throw Error(std::string("cannot open a window: ") + SDL_GetError());
  return {thing, destroy};
}

Owned<SDL_Window> openWindow(const Snapshot& snapshot) {
  Point size = View::sizeFor(snapshot);
  double shrink = 1;
  if (SDL_Rect desktop; SDL_GetDisplayUsableBounds(0, &desktop) == 0) {
    shrink = std::min({1.0, 0.95 * desktop.w / size.x, 0.92 * desktop.h / size.y});
  }
  Owned<SDL_Window> window =
      own(SDL_CreateWindow(("tone65: " + snapshot.machine).c_str(), SDL_WINDOWPOS_CENTERED,
                           SDL_WINDOWPOS_CENTERED, static_cast<int>(size.x * shrink),
                           static_cast<int>(size.y * shrink),
                           SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI),
          SDL_DestroyWindow);
  SDL_SetWindowMinimumSize(window.get(), 480, 320);
  return window;
}

// Everything is drawn in software, so the window's own surface serves, with no GPU to set up.
void present(SDL_Window* window, SDL_Surface* surface, const Picture& picture) {
  SDL_ConvertPixels(picture.width, picture.height, SDL_PIXELFORMAT_RGB888, picture.pixels.data(),
                    picture.width * static_cast<int>(sizeof(Colour)), surface->format->format,
                    surface->pixels, surface->pitch);
  SDL_UpdateWindowSurface(window);
}

void showUntil(const std::atomic<bool>& done, SDL_Window* window, Operator& machineOperator) {
  Input input(window, machineOperator);
  std::optional<View> view;
  SDL_Point size{};
  while (!done) {
    Uint64 nextFrame = SDL_GetTicks64() + kFrameMilliseconds;
    Snapshot snapshot = machineOperator.snapshot();
    SDL_Surface* surface = SDL_GetWindowSurface(window);
    if (!surface) throw Error(std::string("cannot draw the window: ") + SDL_GetError());
    if (!view || surface->w != size.x || surface->h != size.y) {
      size = {surface->w, surface->h};
      view.emplace(size.x, size.y, snapshot);
    }
    present(window, surface, view->draw(snapshot, input.showsHelp()));

    int width = 1;
    SDL_GetWindowSize(window, &width, nullptr);
    do {
      for (SDL_Event event; SDL_PollEvent(&event);) {
        input.handle(event, *view, snapshot, static_cast<double>(size.x) / width);
      }
      SDL_Delay(4);
    } while (SDL_GetTicks64() < nextFrame);
  }
}

}  // namespace

void requireDesktop() {
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  // Left to choose, SDL falls back on drivers that show nothing.
  SDL_setenv("SDL_VIDEODRIVER", "x11,wayland", 0);
  bool hasDesktop =
      SDL_getenv("DISPLAY") || SDL_getenv("WAYLAND_DISPLAY") ||
      std::string_view(SDL_getenv("SDL_VIDEODRIVER")).find(',') == std::string_view::npos;
  if (!hasDesktop || SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) {
    throw Error(
        "there is no display to open a window on; to run without one give --seconds, --cycles or "
        "--until (with --wav or --screenshot to keep the result), or --tty");
  }
  SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER);
  SDL_setenv("SDL_FRAMEBUFFER_ACCELERATION",
             SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") ? "1" : "0", 0);
}

Stop runInWindow(Operator& machineOperator, const std::function<Stop()>& drive) {
  Owned<SDL_Window> window = openWindow(machineOperator.snapshot());
  std::atomic<bool> done = false;
  Stop stop = Stop::closed;
  std::exception_ptr failure;
  std::thread machineThread([&, commandFiles = FileLedger::current()] {
    // What the user saves in the window is there at once, however the run ends.
    const FileLedger atOnce(commandFiles);
    for (const auto& step : {std::function<void()>([&] { stop = drive(); }),
                             std::function<void()>([&] { machineOperator.finish(); })}) {
      try {
        step();
      } catch (...) {
        if (!failure) failure = std::current_exception();
      }
    }
    done = true;
  });
  try {
    showUntil(done, window.get(), machineOperator);
  } catch (...) {
    machineOperator.close();
    machineThread.join();
    throw;
  }
  machineThread.join();
  if (failure) std::rethrow_exception(failure);
  return stop;
}

}  // namespace tone65::window
