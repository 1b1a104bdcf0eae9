// Two's-complement numbers of a fixed number of limbs, lowest first.
//
// Arithmetic wraps. Sums and products commute with wrapping, so only the final result has to fit.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace symcount {

using Word = std::uint64_t;
using Wide = unsigned __int128;

}  // namespace symcount

namespace symcount::limbs {

// The word that continues a number whose highest word is `top`.
inline Word sign_fill(Word top) { return static_cast<Word>(static_cast<std::int64_t>(top) >> 63); }

// Word `index` of the endless form.
inline Word word_at(std::span<const Word> number, std::size_t index) {
  return index < number.size() ? number[index] : sign_fill(number.back());
}

// Without the words that only repeat the sign.
inline std::span<const Word> shortest(std::span<const Word> number) {
  std::size_t size = number.size();
  while (size > 1 && number[size - 1] == sign_fill(number[size - 2])) --size;
  return number.first(size);
}

// The three lengths may differ.
inline void set_sum(std::span<Word> sum, std::span<const Word> a, std::span<const Word> b) {
  Wide carry = 0;
  for (std::size_t i = 0; i < sum.size(); ++i, carry >>= 64)
    sum[i] = static_cast<Word>(carry += Wide{word_at(a, i)} + word_at(b, i));
}

// The three lengths may differ. Fastest when `b` is short and not negative.
inline void set_product(std::span<Word> product, std::span<const Word> a, std::span<const Word> b) {
  std::ranges::fill(product, 0);
  for (std::size_t i = 0; i < product.size(); ++i) {
    const Word factor = word_at(b, i);
    Wide carry = 0;
    for (std::size_t k = i; factor && k < product.size(); ++k, carry >>= 64)
      product[k] = static_cast<Word>(carry += Wide{factor} * word_at(a, k - i) + product[k]);
  }
}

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

// `product` may be `value`. The factor has no sign.
inline void scale(Word* product, const Word* value, Word factor, std::size_t limbs) {
  Wide carry = 0;
  for (std::size_t i = 0; i < limbs; ++i, carry >>= 64)
    product[i] = static_cast<Word>(carry += Wide{factor} * value[i]);
}

// The factor has no sign.
inline void add_multiple(Word* sum, const Word* value, Word factor, std::size_t limbs) {
  Word carry = 0;
  for (std::size_t i = 0; i < limbs; ++i) {
    const Wide total = Wide{value[i]} * factor + sum[i] + carry;
    sum[i] = static_cast<Word>(total);
    carry = static_cast<Word>(total >> 64);
  }
}

// Faster if `b` is the shorter.
inline void add_product(Word* sum, const Word* a, const Word* b, std::size_t limbs) {
  for (std::size_t i = 0; i < limbs; ++i)
    if (b[i]) add_multiple(sum + i, a, b[i], limbs - i);
}

// The factor has a sign, and any length.
inline void multiply(Word* __restrict product, const Word* __restrict value,
                     std::span<const Word> factor, std::size_t limbs) {
  scale(product, value, factor[0], limbs);
  for (std::size_t i = 1; i < std::min(factor.size(), limbs); ++i)
    if (factor[i]) add_multiple(product + i, value, factor[i], limbs - i);
  if (!sign_fill(factor.back())) return;
  // Read without its sign, a negative factor of n words is too large by 2^(64 n).
  Wide carry = 1;
  for (std::size_t k = factor.size(); k < limbs; ++k, carry >>= 64)
    product[k] = static_cast<Word>(carry += Wide{~value[k - factor.size()]} + product[k]);
}

}  // namespace symcount::limbs
