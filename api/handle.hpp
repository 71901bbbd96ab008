#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <string>

#include "api/library_host.hpp"
#include "api/tone65.h"
#include "studio/engine.hpp"
#include "support/picture.hpp"

// An Engine, what it refers to, and what the C interface has lent to its caller.
struct t65_engine {
  tone65::api::LibraryHost host;
  std::unique_ptr<tone65::Performance> performance;
  std::unique_ptr<tone65::Engine> engine;
  tone65::Cycles firstFrameAt = 0;
  std::optional<std::string> until;
  float gain = 1;
  bool hasEnded = false;
  std::exception_ptr failure;  // once there is one, the machine runs no more

  tone65::Picture picture;
  std::string digits;
  std::string printed;
  std::string messages;
  std::string report;
  tone65::Bytes state;
};
