// The work of one thread, booked in batches, as all threads share the account.
#pragma once

#include <utility>

#include "support/control.hpp"

namespace symcount {

class Meter {
 public:
  explicit Meter(Control& control) : control_(&control) {}

  // As `Control::spend`.
  void spend(std::uint64_t work) {
    control_->poll();
    if ((unbooked_ += work) >= kBatch) settle();
  }
  void settle() { control_->spend(std::exchange(unbooked_, 0)); }

 private:
  static constexpr std::uint64_t kBatch = 1 << 17;

  Control* control_;
  std::uint64_t unbooked_ = 0;
};

}  // namespace symcount
