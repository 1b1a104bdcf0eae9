// Signed integers of any size, for counts that kernels add and multiply.
#pragma once

#include <vector>

#include "support/limbs.hpp"

namespace symcount {

// Values that fit 64 bits take no allocation. Larger ones use schoolbook arithmetic on
// two's-complement words.
class Integer {
 public:
  Integer(std::int64_t value = 0) : small_(static_cast<Word>(value)) {}

  // From two's-complement words, lowest first; at least one.
  static Integer from_words(std::span<const Word> words);
  static Integer from_wide(Wide bits);

  // The shortest two's-complement form, lowest word first.
  std::span<const Word> words() const {
    return large_.empty() ? std::span<const Word>(&small_, 1) : large_;
  }
  // Word `index` of the endless two's-complement form.
  Word word(std::size_t index) const { return limbs::word_at(words(), index); }

  explicit operator bool() const { return small_ != 0 || !large_.empty(); }
  bool negative() const { return limbs::sign_fill(words().back()) != 0; }
  bool operator==(const Integer&) const = default;

  friend bool operator<(const Integer& a, const Integer& b) {
    return both_small(a, b) ? a.value() < b.value() : long_less(a, b);
  }

  friend Integer operator+(const Integer& a, const Integer& b) {
    if (std::int64_t sum; both_small(a, b) && !__builtin_add_overflow(a.value(), b.value(), &sum))
      return sum;
    return long_sum(a, b);
  }

  friend Integer operator*(const Integer& a, const Integer& b) {
    if (std::int64_t product;
        both_small(a, b) && !__builtin_mul_overflow(a.value(), b.value(), &product))
      return product;
    return long_product(a, b);
  }

  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }

 private:
  static bool long_less(const Integer& a, const Integer& b);
  static Integer long_sum(const Integer& a, const Integer& b);
  static Integer long_product(const Integer& a, const Integer& b);

  static bool both_small(const Integer& a, const Integer& b) {
    return a.large_.empty() && b.large_.empty();
  }
  std::int64_t value() const { return static_cast<std::int64_t>(small_); }

  Word small_;
  std::vector<Word> large_;
};

}  // namespace symcount
