// What edges weigh and measure, and sums of weights that are kept apart by length.
#pragma once

#include <utility>

#include "support/control.hpp"
#include "support/integer.hpp"

namespace symcount {

struct Measure {
  std::vector<Integer> weights;
  std::vector<std::size_t> lengths;
  std::size_t limit;  // Longer paths do not count.
};

// The digits of the sums are charged too.
class Totals {
 public:
  explicit Totals(Control& control) : sums_(control) {}

  std::size_t size() const { return sums_.size(); }
  void prefetch() const { __builtin_prefetch(sums_.data()); }
  std::vector<Integer> list() const { return {sums_.begin(), sums_.end()}; }

  template <class Value>
  void add(std::size_t length, Value&& value) {
    if (length >= sums_.size()) sums_.resize(length + 1);
    Integer& sum = sums_[length];
    const std::size_t before = digits(sum);
    sum = sum ? sum + value : Integer(std::forward<Value>(value));
    if (digits(sum) == before) return;
    control().release(before);
    control().charge(digits(sum));
  }

  // Leaves 0 behind.
  Integer take(std::size_t length) {
    if (const std::size_t bytes = digits(sums_[length])) control().release(bytes);
    return std::exchange(sums_[length], 0);
  }

 private:
  static std::size_t digits(const Integer& sum) {
    return sum.words().size() > 1 ? sum.words().size_bytes() : 0;
  }
  Control& control() const { return *sums_.get_allocator().control; }

  ChargedVector<Integer> sums_;
};

}  // namespace symcount
