// Arithmetic on numbers of a fixed number of words, lowest first, that wraps round.
//
// Sums and products commute with wrapping, so only the final result has to fit.
#pragma once

#include "support/integer.hpp"

namespace symcount::memo_ideals {

// `kLimbs` is the number of words, or 0 if only the constructor knows it.
template <std::size_t kLimbs>
class Limbs {
 public:
  explicit Limbs(std::size_t size) : size_(size) {}

  std::size_t size() const { return kLimbs ? kLimbs : size_; }

  void add_multiple(Word* sum, const Word* number, Word factor) const {
    add_row(sum, number, factor, size());
  }
  void add_product(Word* sum, const Word* a, const Word* b) const {
    for (std::size_t i = 0; i < size(); ++i)
      if (b[i]) add_row(sum + i, a, b[i], size() - i);
  }
  // `product` may be `number`.
  void multiply(Word* product, const Word* number, Word factor) const {
    Wide carry = 0;
    for (std::size_t i = 0; i < size(); ++i, carry >>= 64)
      product[i] = static_cast<Word>(carry += Wide{number[i]} * factor);
  }

 private:
  static void add_row(Word* sum, const Word* number, Word factor, std::size_t length) {
    Word carry = 0;
    for (std::size_t i = 0; i < length; ++i) {
      const Wide total = Wide{number[i]} * factor + sum[i] + carry;
      sum[i] = static_cast<Word>(total);
      carry = static_cast<Word>(total >> 64);
    }
  }

  std::size_t size_;
};

}  // namespace symcount::memo_ideals
