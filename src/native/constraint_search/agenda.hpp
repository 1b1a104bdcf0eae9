// The branches that no thread has taken yet, and the sum over those that are done.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "constraint_search/propagation.hpp"

namespace symcount::constraint_search {

class Agenda {
 public:
  Agenda(const std::vector<Branch>& branches, Integer& total, Control& control)
      : control_(control),
        total_(total),
        waiting_(branches.begin(), branches.end()),
        given_(branches.size()) {}

  // Waits for a branch. None once all are done.
  std::optional<Branch> take() {
    std::unique_lock lock(mutex_);
    for (++hunger_; waiting_.empty(); control_.poll()) {
      if (done_ == given_) return {};
      changed_.wait_for(lock, std::chrono::milliseconds(5));
    }
    Branch branch = std::move(waiting_.front());
    waiting_.pop_front();
    return branch;
  }

  void finish(const Integer& count) {
    const std::lock_guard lock(mutex_);
    total_ += count;
    if (++done_ == given_) changed_.notify_all();
    control_.report(std::max(control_.progress(), double(done_) / given_));
  }

  // For a branch that was stopped, with what it had counted.
  void abandon(const Integer& count) {
    const std::lock_guard lock(mutex_);
    total_ += count;
  }

  // Whether a thread waits with no branch in sight.
  bool hungry() const { return hunger_.load(std::memory_order_relaxed) > 0; }
  void give(Branch branch) {
    const std::lock_guard lock(mutex_);
    waiting_.push_back(std::move(branch));
    ++given_, --hunger_;
    changed_.notify_one();
  }

 private:
  Control& control_;
  Integer& total_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Branch> waiting_;
  std::int64_t given_, done_ = 0;
  std::atomic<std::int64_t> hunger_{-given_};  // Branches asked for, less those given.
};

}  // namespace symcount::constraint_search
