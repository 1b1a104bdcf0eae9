// The threads of one kernel call.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <list>
#include <mutex>

#include "support/control.hpp"
#include "support/thread.hpp"

namespace symcount {

// Workers start at the first parallel step and wait between steps. The caller is worker 0.
// The first exception stops the whole kernel and is rethrown to the caller.
class Team {
 public:
  explicit Team(Control& control);
  ~Team();

  int size() const { return control_.threads(); }

  // Calls `task(worker)` on every worker, and waits for all.
  void run(const std::function<void(int)>& task);

  // Calls `task(index, worker)` for each index below `count`, in rising order of start.
  void for_each(std::size_t count, const std::function<void(std::size_t, int)>& task);

 private:
  void await(std::condition_variable& signal, auto&& ready);
  void serve(int worker);
  void attempt(int worker);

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
