// Memory for large tables. They are read at random, so huge pages save most misses in address
// translation. It is not cleared, so the threads that fill a table also share its page faults.
#pragma once

#include <sys/mman.h>

#include <cstdlib>

#include "support/control.hpp"

namespace symcount {

inline constexpr std::size_t kHugePage = std::size_t{1} << 21, kCacheLine = 64;

inline void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  const auto address = reinterpret_cast<std::uintptr_t>(data);
  const auto begin = (address + kHugePage - 1) & -kHugePage, end = (address + bytes) & -kHugePage;
  if (begin < end) madvise(reinterpret_cast<void*>(begin), end - begin, MADV_HUGEPAGE);
#endif
}

template <class T>
struct Uninitialised : Charged<T> {
  using Charged<T>::Charged;

  T* allocate(std::size_t n) {
    T* data = Charged<T>::allocate(n);
    prefer_huge_pages(data, n * sizeof(T));
    return data;
  }
  void construct(T*) {}
};

// A vector whose new elements have no value yet.
template <class T>
using Buffer = std::vector<T, Uninitialised<T>>;

// Forgets the elements. It never holds the old memory beside the new.
template <class T>
void resize_anew(Buffer<T>& buffer, std::size_t size) {
  if (size > buffer.capacity() || size < buffer.capacity() / 4) {
    Buffer<T>(buffer.get_allocator()).swap(buffer);
    buffer.reserve(size + size / 4);
  }
  buffer.resize(size);
}

// A whole number of cache lines. If they make whole huge pages, they are aligned to those.
struct Slab {
  Slab(std::size_t bytes, Control& control) : bytes(bytes), control(control) {
    control.charge(bytes);
    data = std::aligned_alloc(bytes % kHugePage ? kCacheLine : kHugePage, bytes);
    if (!data) throw std::bad_alloc();
    prefer_huge_pages(data, bytes);
  }
  Slab(const Slab&) = delete;
  ~Slab() {
    std::free(data);
    control.release(bytes);
  }

  std::size_t bytes;
  Control& control;
  void* data;
};

}  // namespace symcount
