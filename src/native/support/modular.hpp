// Exact products modulo a number, in doubles, which vector units multiply fastest.
#pragma once

#include <cfloat>
#include <cmath>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "Exact residues need strict IEEE 754 doubles."
#endif

namespace symcount {

// A number congruent to a b, at most m in size, given |a| <= m and |b| <= 2^50.
//
// high + low is a b exactly. As |a b / m| <= 2^50, the roundings of high and of 1 / m move the
// quotient by about 1/4 at most, and rounding it to an integer by 1/2. The last two operations
// have integer results far below 2^53, so they are exact.
[[gnu::always_inline]] inline double multiply_modulo(double a, double b, double m, double inverse) {
  constexpr double kRounder = 0x1.8p52;  // Near this number, the doubles are the integers.
  const double high = a * b;
  const double low = std::fma(a, b, -high);
  const double quotient = std::fma(high, inverse, kRounder) - kRounder;
  return std::fma(-quotient, m, high) + low;
}

}  // namespace symcount
