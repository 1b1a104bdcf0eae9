// What a running kernel may use, and how it is told to stop.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <vector>

namespace symcount {

struct Stopped {};    // The caller, or a thread that failed, asked for a stop.
struct OutOfWork {};  // A bounded attempt has used up its work.

// Shared by all threads of one kernel call. A limit surfaces as an exception: `Stopped`,
// `OutOfWork`, or `std::bad_alloc` for memory.
class Control {
 public:
  Control(int threads, std::size_t memory, std::uint64_t work)
      : threads_(threads), memory_(memory), work_(work) {}

  int threads() const { return threads_; }

  // One load. A kernel calls it, or `spend`, at least every few milliseconds.
  void poll() const {
    if (state_.load(std::memory_order_relaxed) != kRunning) wait_or_stop();
  }
  void stop() { state_ = kStopped; }
  // While it is held, each thread waits at its next poll. A stop stays.
  void hold(bool held) {
    State from = held ? kRunning : kHeld;
    state_.compare_exchange_strong(from, held ? kHeld : kRunning);
  }

  // Polls, and books work in units of roughly a nanosecond. Book in batches: threads share this.
  void spend(std::uint64_t work) {
    poll();
    if (spent_.fetch_add(work, std::memory_order_relaxed) + work > work_) throw OutOfWork{};
  }

  void charge(std::size_t bytes);
  void release(std::size_t bytes) { used_.fetch_sub(bytes, std::memory_order_relaxed); }
  std::size_t memory_left() const {
    const std::size_t used = used_.load(std::memory_order_relaxed);
    return used < memory_ ? memory_ - used : 0;
  }

  // The share of the job that is done, from 0 to 1; negative while it is unknown.
  void report(double share) { progress_.store(share, std::memory_order_relaxed); }
  double progress() const { return progress_.load(std::memory_order_relaxed); }

 private:
  enum State : std::uint8_t { kRunning, kStopped, kHeld };

  void wait_or_stop() const;

  const int threads_;
  const std::size_t memory_;
  const std::uint64_t work_;
  std::atomic<State> state_{kRunning};
  alignas(64) std::atomic<std::uint64_t> spent_{0};
  std::atomic<std::size_t> used_{0};
  std::atomic<double> progress_{-1};
};

// An allocator that charges the memory limit.
template <class T>
struct Charged {
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;

  Charged(Control& control) : control(&control) {}
  template <class U>
  Charged(const Charged<U>& other) : control(other.control) {}

  T* allocate(std::size_t n) {
    control->charge(n * sizeof(T));
    return std::allocator<T>().allocate(n);
  }
  void deallocate(T* data, std::size_t n) {
    std::allocator<T>().deallocate(data, n);
    control->release(n * sizeof(T));
  }
  bool operator==(const Charged&) const = default;

  Control* control;
};

// For whatever can outgrow the input: `ChargedVector<int> table(size, control);`
template <class T>
using ChargedVector = std::vector<T, Charged<T>>;

}  // namespace symcount
