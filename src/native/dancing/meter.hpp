// The work of one thread, booked in batches.
#pragma once

#include "support/control.hpp"

namespace symcount::dancing {

class Meter {
 public:
  explicit Meter(Control& control) : control_(&control) {}

  // A step is about the handling of one option.
  void add(std::size_t steps) {
    control_->poll();
    if ((steps_ += steps) < kBatch) return;
    control_->spend(steps_ * kWorkPerStep);
    steps_ = 0;
  }

 private:
  static constexpr std::size_t kBatch = 4096, kWorkPerStep = 30;

  Control* control_;
  std::size_t steps_ = 0;
};

}  // namespace symcount::dancing
