// Exact arithmetic on the leaves of a diagram.
//
// Idea: all leaves of one diagram are two's-complement numbers of one width, so they lie in a flat
// table. An operation takes the width that its largest possible result needs, and within that
// width unsigned arithmetic gives the signed answer.
#pragma once

#include <bit>

#include "add/table.hpp"

namespace symcount::add {

using Leaf = std::span<const Word>;

// Word `index` of the endless two's-complement form.
inline Word word_at(Leaf leaf, std::size_t index) {
  return index < leaf.size() ? leaf[index] : Word{0} - (leaf.back() >> 63);
}

// The fewest bits that hold the value, its sign included.
inline std::size_t bits(Leaf leaf) {
  const Word sign = word_at(leaf, leaf.size());
  std::size_t top = leaf.size() - 1;
  while (top > 0 && leaf[top] == sign) --top;
  return 64 * top + std::bit_width(leaf[top] ^ sign) + 1;
}

inline std::size_t most_bits(const Table& leaves, Workers& workers) {
  std::vector<std::size_t> most(Workers::chunks(leaves.size()));
  workers.for_each(leaves.size(), [&](std::size_t i) {
    std::size_t& record = most[i / Workers::chunk];
    if (const std::size_t needed = bits(leaves[i]); needed > record) record = needed;
  });
  return std::ranges::max(most);
}

struct Plus {
  static constexpr bool zero_absorbs = false;

  static std::size_t result_bits(std::size_t a, std::size_t b) { return std::max(a, b) + 1; }

  static void evaluate(Leaf a, Leaf b, std::span<Word> sum) {
    Wide carry = 0;
    for (std::size_t i = 0; i < sum.size(); ++i, carry >>= 64)
      sum[i] = static_cast<Word>(carry += Wide{word_at(a, i)} + word_at(b, i));
  }
};

struct Times {
  static constexpr bool zero_absorbs = true;

  static std::size_t result_bits(std::size_t a, std::size_t b) { return a + b; }

  // Fastest when `b` is short and not negative.
  static void evaluate(Leaf a, Leaf b, std::span<Word> product) {
    std::ranges::fill(product, 0);
    for (std::size_t i = 0; i < product.size(); ++i) {
      const Word factor = word_at(b, i);
      Wide carry = 0;
      for (std::size_t k = i; factor && k < product.size(); ++k, carry >>= 64)
        product[k] = static_cast<Word>(carry += Wide{factor} * word_at(a, k - i) + product[k]);
    }
  }
};

}  // namespace symcount::add
