// The kinds of cell, from the fastest to the most general.
//
// Each `holds` a sum if it can add up terms of so much magnitude. A sum is `settled` at its end,
// and after every `kTerms` terms.
#pragma once

#include <cstdint>

#include "support/modular.hpp"

namespace symcount::tensor_tree {

template <class Number, int kBits>
struct Exact {
  using Cell = Number;
  static constexpr std::ptrdiff_t kTerms = PTRDIFF_MAX;

  // The margin dwarfs the rounding of the magnitude itself.
  static bool holds(double magnitude) { return 1.001 * magnitude < std::int64_t{1} << kBits; }
  [[gnu::always_inline]] Cell times(Cell weight, Cell cell) const { return weight * cell; }
  [[gnu::always_inline]] Cell settled(Cell sum) const { return sum; }
};

using Short = Exact<std::int32_t, 31>;
using Long = Exact<double, 50>;

// Takes the cells of `Long` as they are, but weights only once they are settled.
struct Modular {
  using Cell = double;
  static constexpr std::int64_t kMaxModulus = std::int64_t{1} << 43;
  static constexpr std::ptrdiff_t kTerms = 127;

  explicit Modular(std::int64_t m) : modulus(static_cast<double>(m)), inverse(1 / modulus) {}

  static bool holds(double) { return true; }
  [[gnu::always_inline]] Cell times(Cell weight, Cell cell) const {
    return multiply_modulo(weight, cell, modulus, inverse);
  }
  [[gnu::always_inline]] Cell settled(Cell sum) const { return times(1, sum); }

  double modulus, inverse;
};

}  // namespace symcount::tensor_tree
