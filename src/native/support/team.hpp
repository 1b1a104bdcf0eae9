// The threads of one kernel call.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <list>
#include <mutex>
#include <thread>

#include "support/control.hpp"
#include "support/thread.hpp"

namespace symcount {

// Workers start at the first parallel step and wait between steps. The caller is worker 0.
// The first exception stops the whole kernel and is rethrown to the caller.
class Team {
 public:
  explicit Team(Control& control) : control_(control) {}
  ~Team() {
    std::lock_guard lock(mutex_);
    closing_ = true;
    wake_.notify_all();
  }

  int size() const { return control_.threads(); }

  // Calls `task(worker)` on every worker, and waits for all.
  void run(const std::function<void(int)>& task) {
    while (static_cast<int>(threads_.size()) + 1 < size())
      threads_.emplace_back(
          [this, worker = static_cast<int>(threads_.size()) + 1] { serve(worker); });
    {
      std::lock_guard lock(mutex_);
      task_ = &task;
      busy_ = size() - 1;
      ++step_;
    }
    wake_.notify_all();
    attempt(0);
    await(done_, [&] { return busy_ == 0; });
    if (error_) std::rethrow_exception(error_);
  }

  // Calls `task(index, worker)` for each index below `count`, in rising order of start.
  template <class Task>
  void for_each(std::size_t count, Task&& task) {
    std::atomic<std::size_t> next{0};
    const auto drain = [&](int worker) {
      for (std::size_t index; (index = next++) < count;) {
        control_.poll();
        task(index, worker);
      }
    };
    count > 1 && size() > 1 ? run(drain) : drain(0);
  }

 private:
  // To wake a thread that sleeps can take longer than a short step, so it first stays awake a
  // while.
  void await(std::condition_variable& signal, auto&& ready) {
    constexpr std::chrono::microseconds kAwake(500);
    const auto bedtime = std::chrono::steady_clock::now() + kAwake;
    while (!ready()) {
      if (std::chrono::steady_clock::now() > bedtime) {
        std::unique_lock lock(mutex_);
        return signal.wait(lock, ready);
      }
      std::this_thread::yield();
    }
  }

  void serve(int worker) {
    for (std::uint64_t seen = 0;; ++seen) {
      await(wake_, [&] { return closing_ || step_ != seen; });
      if (closing_) return;
      attempt(worker);
      if (--busy_ > 0) continue;
      std::lock_guard lock(mutex_);
      done_.notify_one();
    }
  }

  void attempt(int worker) {
    try {
      (*task_)(worker);
    } catch (...) {
      std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
      control_.stop();
    }
  }

  Control& control_;
  std::mutex mutex_;
  std::condition_variable wake_, done_;
  const std::function<void(int)>* task_ = nullptr;
  std::atomic<std::uint64_t> step_{0};
  std::atomic<int> busy_{0};
  std::atomic<bool> closing_{false};
  std::exception_ptr error_;
  std::list<Thread> threads_;  // Last, so that the threads are joined first.
};

}  // namespace symcount
