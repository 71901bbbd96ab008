#pragma once

#include <map>

#include "machines/runner.hpp"
#include "studio/host.hpp"
#include "studio/input.hpp"

namespace tone65 {

// Inputs that wait for their times. Those of one time keep their order.
class InputQueue {
 public:
  InputQueue(Runner& runner, Host& host) : runner_(runner), host_(host) {}
  InputQueue(const InputQueue&) = delete;
  InputQueue& operator=(const InputQueue&) = delete;

  // One that is due is applied at once, and throws if the machine cannot take it. One that fails
  // later is a warning to the host.
  void post(Cycles when, Input input);

  bool isEmpty() const { return waiting_.empty(); }
  void serialize(Archive& archive);

 private:
  void awaitFirst();
  void applyDue();

  Runner& runner_;
  Host& host_;
  std::multimap<Cycles, Input> waiting_;
  Runner::Id alarm_ = 0;
};

}  // namespace tone65
