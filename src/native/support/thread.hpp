// A thread with a stack deep enough for any search that fits in memory.
#pragma once

#include <pthread.h>

#include <functional>
#include <new>
#include <utility>

namespace symcount {

// Runs `body`, which must not throw, and joins on destruction.
class Thread {
 public:
  explicit Thread(std::function<void()> body) : body_(std::move(body)) {
    // Only the pages in use cost memory. Where address space is capped, settle for less.
    for (std::size_t stack = std::size_t{1} << 30; stack >= std::size_t{1} << 23; stack /= 2)
      if (start(stack)) return;
    throw std::bad_alloc();
  }
  Thread(const Thread&) = delete;
  ~Thread() { pthread_join(handle_, nullptr); }

 private:
  bool start(std::size_t stack) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack);
    const auto enter = [](void* self) -> void* {
      static_cast<Thread*>(self)->body_();
      return nullptr;
    };
    const int error = pthread_create(&handle_, &attributes, enter, this);
    pthread_attr_destroy(&attributes);
    return error == 0;
  }

  std::function<void()> body_;
  pthread_t handle_;
};

}  // namespace symcount
