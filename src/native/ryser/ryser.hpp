// Ryser's formula modulo a number, with subsets in Gray-code order.
//
// Idea: start row i at x_i = a_in - (sum_j a_ij) / 2. Then per(A) is 2 (-1)^(n-1) times the sum,
// over subsets S of the first n - 1 columns, of (-1)^|S| prod_i (x_i + sum_{j in S} a_ij).
// From one subset to the next a single column comes or goes.
//
// Cost: n 2^(n-1) modular multiplications.
// Source: Nijenhuis and Wilf, "Combinatorial Algorithms".
#pragma once

#include <bit>
#include <vector>

#include "support/control.hpp"
#include "support/integer.hpp"

namespace symcount::ryser {

// Takes 1 to 64 columns, with entries below the modulus, which is odd and below 2^63.
inline Word permanent_modulo(const std::vector<std::vector<Word>>& columns, Word modulus,
                             Control& control) {
  const auto plus = [=](Word a, Word b) { return std::min(a + b, a + b - modulus); };
  const auto minus = [=](Word a, Word b) { return std::min(a - b, a - b + modulus); };
  const auto times = [=](Word a, Word b) { return static_cast<Word>(Wide{a} * b % modulus); };
  constexpr Word kBatch = 1 << 12;
  const std::size_t n = columns.size();
  const Word half = modulus / 2 + 1, steps = Word{1} << (n - 1);

  std::vector<Word> sums = columns.back();
  for (const auto& column : columns)
    for (std::size_t i = 0; i < n; ++i) sums[i] = minus(sums[i], times(column[i], half));

  Word total = 0;
  for (Word step = 1;; ++step) {
    Word term = 1;
    for (const Word sum : sums) term = times(term, sum);
    total = (n + step) % 2 ? minus(total, term) : plus(total, term);
    if (step == steps) return plus(total, total);

    const int j = std::countr_zero(step);
    const bool joins = (step ^ step >> 1) >> j & 1;
    for (std::size_t i = 0; i < n; ++i)
      sums[i] = joins ? plus(sums[i], columns[j][i]) : minus(sums[i], columns[j][i]);
    if (step % kBatch == 0) {
      control.spend(kBatch * n * 30);
      control.report(static_cast<double>(step) / static_cast<double>(steps));
    }
  }
}

}  // namespace symcount::ryser
