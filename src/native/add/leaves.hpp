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

// The fewest bits that hold the value, its sign included.
inline std::size_t bits(Leaf leaf) {
  const Word sign = limbs::sign_fill(leaf.back());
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

  static void evaluate(Leaf a, Leaf b, std::span<Word> sum) { limbs::set_sum(sum, a, b); }
};

struct Times {
  static constexpr bool zero_absorbs = true;

  static std::size_t result_bits(std::size_t a, std::size_t b) { return a + b; }

  static void evaluate(Leaf a, Leaf b, std::span<Word> to) { limbs::set_product(to, a, b); }
};

}  // namespace symcount::add
