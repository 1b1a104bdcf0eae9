// Two's-complement numbers of a fixed number of limbs. Arithmetic wraps, so a result is exact
// whenever it fits; `Mass` gives the bound from which the engine proves that it does.
#pragma once

#include <bit>

#include "support/integer.hpp"

namespace symcount::layered {

// The word that continues a number whose highest word is `top`.
inline Word sign_fill(Word top) { return static_cast<Word>(static_cast<std::int64_t>(top) >> 63); }

inline void copy(Word* __restrict to, const Word* __restrict from, std::size_t words) {
  for (std::size_t i = 0; i < words; ++i) to[i] = from[i];
}

inline void resize(Word* to, std::size_t limbs, const Word* from, std::size_t old_limbs) {
  const Word fill = sign_fill(from[old_limbs - 1]);
  for (std::size_t i = 0; i < limbs; ++i) to[i] = i < old_limbs ? from[i] : fill;
}

inline void add(Word* __restrict sum, const Word* __restrict term, std::size_t limbs) {
  Wide carry = 0;
  std::size_t i = 0;
  for (; i + 1 < limbs; i += 2) {
    const Wide left = Wide{sum[i + 1]} << 64 | sum[i];
    Wide pair = left + (Wide{term[i + 1]} << 64 | term[i]);
    const bool wrapped = pair < left;
    pair += carry;
    carry = wrapped | (pair < carry);
    sum[i] = static_cast<Word>(pair);
    sum[i + 1] = static_cast<Word>(pair >> 64);
  }
  if (i < limbs) sum[i] += term[i] + static_cast<Word>(carry);
}

// Adds numbers that lie in a row and fill `words`.
inline void add_each(Word* __restrict sums, const Word* __restrict terms, std::size_t words,
                     std::size_t limbs) {
  if (limbs == 1)
    for (std::size_t at = 0; at < words; ++at) sums[at] += terms[at];
  else if (limbs == 2)
    for (std::size_t at = 0; at < words; at += 2) add(sums + at, terms + at, 2);
  else
    for (std::size_t at = 0; at < words; at += limbs) add(sums + at, terms + at, limbs);
}

inline void multiply(Word* __restrict product, const Word* __restrict value, std::size_t limbs,
                     std::span<const Word> factor) {
  Wide carry = 0;
  for (std::size_t k = 0; k < limbs; ++k, carry >>= 64)
    product[k] = static_cast<Word>(carry += Wide{factor[0]} * value[k]);
  for (std::size_t i = 1; i < factor.size(); ++i) {
    carry = 0;
    for (std::size_t k = i; factor[i] && k < limbs; ++k, carry >>= 64)
      product[k] = static_cast<Word>(carry += Wide{factor[i]} * value[k - i] + product[k]);
  }
  if (!sign_fill(factor.back())) return;
  // Read without its sign, a negative factor of n words is too large by 2^(64 n).
  carry = 1;
  for (std::size_t k = factor.size(); k < limbs; ++k, carry >>= 64)
    product[k] = static_cast<Word>(carry += Wide{~value[k - factor.size()]} + product[k]);
}

// An upper bound on a sum of absolute values, kept as `units` times 2^(64 `place`).
class Mass {
 public:
  void add(const Word* number, std::size_t limbs) {
    const Word fill = sign_fill(number[limbs - 1]);
    std::size_t top = limbs - 1;
    while (top > place_ && number[top] == fill) --top;
    add(top, Wide{number[top] ^ fill} + 1);
  }
  // Faster and coarser: reads only the highest limb of each of the numbers that fill `words`.
  void add_each(const Word* numbers, std::size_t words, std::size_t limbs) {
    Wide units = 0;
    for (std::size_t top = limbs - 1; top < words; top += limbs)
      units += (numbers[top] ^ sign_fill(numbers[top])) + 1;
    add(limbs - 1, units);
  }
  void add(const Integer& number) { add(number.words().data(), number.words().size()); }
  void add(const Mass& other) { add(other.place_, other.units_); }

  // The sum is below 2 to this power.
  std::size_t bits() const {
    const Word high = static_cast<Word>(units_ >> 64);
    return 64 * place_ +
           (high ? 64 + std::bit_width(high) : std::bit_width(static_cast<Word>(units_)));
  }

 private:
  void add(std::size_t place, Wide units) {
    if (place > place_) units_ = (units_ >> 64) + 1, place_ = place;
    units_ += place < place_ ? (units >> 64) + 1 : units;
  }

  std::size_t place_ = 0;
  Wide units_ = 0;
};

}  // namespace symcount::layered
