#include "support/team.hpp"

#include <chrono>
#include <thread>

namespace symcount {

// To wake a thread that sleeps can take longer than a short step, so it first stays awake a while.
void Team::await(std::condition_variable& signal, auto&& ready) {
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

Team::Team(Control& control) : control_(control) {}

Team::~Team() {
  std::lock_guard lock(mutex_);
  closing_ = true;
  wake_.notify_all();
}

void Team::run(const std::function<void(int)>& task) {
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

void Team::for_each(std::size_t count, const std::function<void(std::size_t, int)>& task) {
  std::atomic<std::size_t> next{0};
  const auto drain = [&](int worker) {
    for (std::size_t index; (index = next++) < count;) {
      control_.poll();
      task(index, worker);
    }
  };
  count > 1 && size() > 1 ? run(drain) : drain(0);
}

void Team::serve(int worker) {
  for (std::uint64_t seen = 0;; ++seen) {
    await(wake_, [&] { return closing_ || step_ != seen; });
    if (closing_) return;
    attempt(worker);
    if (--busy_ > 0) continue;
    std::lock_guard lock(mutex_);
    done_.notify_one();
  }
}

void Team::attempt(int worker) {
  try {
    (*task_)(worker);
  } catch (...) {
    std::lock_guard lock(mutex_);
    if (!error_) error_ = std::current_exception();
    control_.stop();
  }
}

}  // namespace symcount
