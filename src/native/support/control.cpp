#include "support/control.hpp"

namespace symcount {

void Control::charge(std::size_t bytes) {
  if (bytes > memory_) throw std::bad_alloc();
  if (used_.fetch_add(bytes, std::memory_order_relaxed) + bytes > memory_) {
    release(bytes);
    throw std::bad_alloc();
  }
}

}  // namespace symcount
