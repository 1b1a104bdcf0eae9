// Arithmetic modulo several primes at once, one in each vector lane.
#pragma once

#include <array>
#include <cstdint>

#include "support/modular.hpp"

namespace symcount::planar {

constexpr int kLanes = 16;

struct alignas(64) Lanes : std::array<double, kLanes> {};

// The primes are odd and below 2^50. A result is below its prime in size, so only 0 stands for 0.
class Fields {
 public:
  explicit Fields(const Lanes& primes) : primes_(primes) {
    for (int k = 0; k < kLanes; ++k) reciprocals_[k] = 1 / primes[k];
  }

  // a b + c
  [[gnu::always_inline]] Lanes multiply_add(const Lanes& a, const Lanes& b,
                                            const Lanes& c = {}) const {
    constexpr double kRounder = 0x1.8p52;
    Lanes result;
#pragma GCC unroll 1
    for (int k = 0; k < kLanes; ++k) {
      const double sum = multiply_modulo(a[k], b[k], primes_[k], reciprocals_[k]) + c[k];
      const double quotient = std::fma(sum, reciprocals_[k], kRounder) - kRounder;
      result[k] = std::fma(-quotient, primes_[k], sum);
    }
    return result;
  }

  // By Fermat's little theorem.
  [[gnu::always_inline]] Lanes inverse(const Lanes& value) const {
    Lanes power = value, result = value;  // The exponent p - 2 is odd.
    for (int bit = 1; bit < 50; ++bit) {
      power = multiply_add(power, power);
      const Lanes product = multiply_add(result, power);
      for (int k = 0; k < kLanes; ++k)
        result[k] = (std::int64_t(primes_[k]) - 2) >> bit & 1 ? product[k] : result[k];
    }
    return result;
  }

 private:
  Lanes primes_, reciprocals_;
};

}  // namespace symcount::planar
