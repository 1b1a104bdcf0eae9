// The arithmetic of Glynn's sum: real, complex, or modulo a number.
//
// A field turns a weight, or the `kParts` doubles of a sum, into a `Term`. It multiplies terms,
// and adds them to a `Total`, whose first `kResults` members are wanted in the end.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "support/modular.hpp"

namespace symcount::repeated {

template <int kSize>
using Doubles = std::array<double, kSize>;

// Kahan's summation.
[[gnu::always_inline]] inline void add_compensated(double& sum, double& excess, double value) {
  const double corrected = value - excess, next = sum + corrected;
  excess = (next - sum) - corrected;
  sum = next;
}

// At most 7% above the square root. Unlike std::sqrt, it sets no errno, and so is vectorised.
[[gnu::always_inline]] inline double root_from_above(double value) {
  constexpr std::uint64_t kHalfBias = std::uint64_t{1023} << 51;
  return std::bit_cast<double>((std::bit_cast<std::uint64_t>(value) >> 1) + kHalfBias);
}

struct Unreduced {
  [[gnu::always_inline]] static double joint_weight(double a, double b) { return a * b; }
};

// Its total also has the magnitudes of the terms.
struct Real : Unreduced {
  static constexpr int kParts = 1, kResults = 2;
  using Term = Doubles<1>;
  using Total = Doubles<3>;

  [[gnu::always_inline]] static Term weight(double value) { return {value}; }
  [[gnu::always_inline]] static Term factor(Doubles<1> sum) { return sum; }
  [[gnu::always_inline]] static Term times(Term a, Term b) { return {a[0] * b[0]}; }
  [[gnu::always_inline]] static Total plus(Total total, Term term) {
    add_compensated(total[0], total[2], term[0]);
    total[1] += std::abs(term[0]);
    return total;
  }
};

// Its total also has the magnitudes of both parts of the terms.
struct Complex : Unreduced {
  static constexpr int kParts = 2, kResults = 3;
  using Term = Doubles<2>;
  using Total = Doubles<5>;

  [[gnu::always_inline]] static Term weight(double value) { return {value, 0}; }
  [[gnu::always_inline]] static Term factor(Doubles<2> sum) { return sum; }
  [[gnu::always_inline]] static Term times(Term a, Term b) {
    return {a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]};
  }
  [[gnu::always_inline]] static Total plus(Total total, Term term) {
    add_compensated(total[0], total[3], term[0]);
    add_compensated(total[1], total[4], term[1]);
    total[2] += std::abs(term[0]) + std::abs(term[1]);
    return total;
  }
};

// The size of a complex term is at least its magnitude, even if each factor counts as `kFloor` at
// least. Rounding moves a factor by a small share of that. A `Term` holds the square of a size.
struct Sizes : Unreduced {
  static constexpr int kParts = 2, kResults = 1;
  static constexpr double kFloor = 0.25;
  using Term = Doubles<1>;
  using Total = Doubles<1>;

  [[gnu::always_inline]] static Term weight(double value) { return {value * value}; }
  [[gnu::always_inline]] static Term factor(Doubles<2> sum) {
    return {sum[0] * sum[0] + (sum[1] * sum[1] + kFloor * kFloor)};
  }
  [[gnu::always_inline]] static Term times(Term a, Term b) { return {a[0] * b[0]}; }
  [[gnu::always_inline]] static Total plus(Total total, Term term) {
    return {total[0] + root_from_above(term[0])};
  }
};

// Only the second operand of `times` may be a factor that is not yet reduced.
struct Residues {
  static constexpr int kParts = 1, kResults = 1;
  static constexpr std::int64_t kMaxModulus = std::int64_t{1} << 44;
  using Term = Doubles<1>;
  using Total = Doubles<1>;

  double modulus, inverse = 1 / modulus;

  [[gnu::always_inline]] static Term weight(double value) { return {value}; }
  [[gnu::always_inline]] static Term factor(Doubles<1> sum) { return sum; }
  [[gnu::always_inline]] Term times(Term a, Term b) const {
    return {multiply_modulo(a[0], b[0], modulus, inverse)};
  }
  [[gnu::always_inline]] double joint_weight(double a, double b) const {
    return times({a}, {b})[0];
  }
  [[gnu::always_inline]] Total plus(Total total, Term term) const {
    return times({1}, {total[0] + term[0]});
  }
};

}  // namespace symcount::repeated
