// Words with a fixed number of ones, and their ranks in ascending order.
//
// The rank of a word is the sum of C(p, i) over its ones, where the i-th lowest is at place p. So
// the words that share their high bits have consecutive ranks.
// Source: the combinatorial number system; Knuth, "The Art of Computer Programming", 7.2.1.3.
#pragma once

#include <array>
#include <bit>
#include <span>

#include "support/integer.hpp"

namespace symcount::tensor_tree {

constexpr int kMaxBits = 62;

inline constexpr auto kBinomials = [] {
  std::array<std::array<Word, kMaxBits + 2>, kMaxBits + 1> table{};
  for (int n = 0; n <= kMaxBits; ++n) {
    table[n][0] = 1;
    for (int k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
  }
  return table;
}();

constexpr Word binomial(int n, int k) { return 0 <= k && k <= n ? kBinomials[n][k] : 0; }
constexpr Word low_bits(int count) { return (Word{1} << count) - 1; }

// The rank of the word that has, below these bits, `lower` more ones at the lowest places.
inline Word rank(Word bits, int lower = 0) {
  Word sum = 0;
  for (; bits; bits &= bits - 1) sum += kBinomials[std::countr_zero(bits)][++lower];
  return sum;
}

inline Word unrank(Word rank, int width, int ones) {
  Word bits = 0;
  for (int place = width; ones > 0;)
    if (const Word below = kBinomials[--place][ones]; below <= rank) {
      rank -= below;
      bits |= Word{1} << place;
      --ones;
    }
  return bits;
}

// Calls `visit(word)` for all words of this width and number of ones, by rank.
template <class Visit>
void for_each_pattern(int width, int ones, Visit&& visit) {
  if (ones == 0) return visit(Word{0});
  if (ones < 0 || ones > width) return;
  for (Word bits = low_bits(ones); bits >> width == 0;) {
    visit(bits);
    const Word carried = bits + (bits & -bits);
    bits = carried | (bits ^ carried) >> 2 >> std::countr_zero(bits);
  }
}

// Moves bit i to `places[i]`.
inline Word moved(Word bits, std::span<const int> places) {
  Word result = 0;
  for (; bits; bits &= bits - 1) result |= Word{1} << places[std::countr_zero(bits)];
  return result;
}

}  // namespace symcount::tensor_tree
