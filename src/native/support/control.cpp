#include "support/control.hpp"

#include <chrono>
#include <thread>

namespace symcount {

void Control::wait_or_stop() const {
  while (state_ == kHeld) std::this_thread::sleep_for(std::chrono::microseconds(200));
  if (state_ == kStopped) throw Stopped{};
}

void Control::charge(std::size_t bytes) {
  if (bytes > memory_) throw std::bad_alloc();
  if (used_.fetch_add(bytes, std::memory_order_relaxed) + bytes > memory_) {
    release(bytes);
    throw std::bad_alloc();
  }
}

}  // namespace symcount
