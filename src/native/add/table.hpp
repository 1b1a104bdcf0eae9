// Tables of fixed-width rows, and the merging of equal rows on all threads.
//
// Idea: nodes, pairs of operands and leaves are all short rows of words, so one routine serves as
// both the unique table and the operation cache of a diagram package. Threads race to enter each
// row in a lock-free hash table; the winners are then numbered by a prefix sum.
//
// Cost: linear in the number of words, in expectation.
#pragma once

#include <algorithm>
#include <atomic>
#include <limits>
#include <numeric>
#include <span>

#include "support/integer.hpp"
#include "support/memory.hpp"
#include "support/team.hpp"

namespace symcount::add {

using Id = std::uint32_t;

class Table {
 public:
  Table(std::size_t size, std::size_t width, Control& control)
      : size_(size), width_(width), words_(size * width, control) {}

  std::size_t size() const { return size_; }
  std::size_t width() const { return width_; }
  std::span<Word> operator[](std::size_t i) { return {&words_[i * width_], width_}; }
  std::span<const Word> operator[](std::size_t i) const { return {&words_[i * width_], width_}; }

 private:
  std::size_t size_, width_;
  Buffer<Word> words_;
};

// Parallel loops. Short ones stay on the calling thread.
class Workers {
 public:
  static constexpr std::size_t chunk = 1 << 13;

  explicit Workers(Control& control) : control(control), team_(control) {}

  static std::size_t chunks(std::size_t count) { return (count + chunk - 1) / chunk; }

  // Calls `task(begin, end)` on ranges that cover the indices below `count`.
  template <class Task>
  void for_chunks(std::size_t count, Task&& task) {
    team_.for_each(chunks(count), [&](std::size_t index, int) {
      const std::size_t begin = index * chunk, end = std::min(count, begin + chunk);
      control.spend(work_per_index * (end - begin));
      task(begin, end);
    });
  }

  template <class Task>
  void for_each(std::size_t count, Task&& task) {
    for_chunks(count, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) task(i);
    });
  }

  Control& control;

 private:
  static constexpr std::uint64_t work_per_index = 4;
  Team team_;
};

struct Merged {
  Table distinct;  // Row 0 is all zeros, whether or not the input has such a row.
  Buffer<Id> ids;  // Where each row of the input is in `distinct`.
};

Merged merge_equal(const Table& rows, Workers& workers);

}  // namespace symcount::add
