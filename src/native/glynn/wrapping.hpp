// Integers modulo 2^(64 Limbs). A sum that fits is right however often its terms overflowed.
#pragma once

#include <array>

#include "support/integer.hpp"

namespace symcount::glynn {

template <int Limbs>
struct Wrapping {
  template <std::size_t Count>
  [[gnu::always_inline]] static Wrapping product(const std::array<std::int64_t, Count>& factors) {
    Wrapping result{{1}};
    Word negative = 0;
    for (const std::int64_t factor : factors) {
      negative ^= factor < 0;
      const Word magnitude = factor < 0 ? -static_cast<Word>(factor) : factor;
      Word carry = 0;
      for (Word& limb : result.limbs) {
        const Wide wide = Wide{limb} * magnitude + carry;
        limb = static_cast<Word>(wide);
        carry = static_cast<Word>(wide >> 64);
      }
    }
    for (Word& limb : result.limbs) limb ^= -negative;
    return result += Wrapping{{negative}};
  }

  [[gnu::always_inline]] Wrapping& operator+=(const Wrapping& other) {
    Word carry = 0;
    for (int k = 0; k < Limbs; ++k) {
      const bool first = __builtin_add_overflow(limbs[k], other.limbs[k], &limbs[k]);
      carry = first | __builtin_add_overflow(limbs[k], carry, &limbs[k]);
    }
    return *this;
  }

  Integer value() const { return Integer::from_words(limbs); }

  std::array<Word, Limbs> limbs{};  // Two's complement, lowest first.
};

// The common width, where the compiler's own type is much faster.
template <>
struct Wrapping<2> {
  template <std::size_t Count>
    requires(Count % 2 == 0)
  [[gnu::always_inline]] static Wrapping product(const std::array<std::int64_t, Count>& factors) {
    Wide result = 1;
    for (std::size_t k = 0; k < Count; k += 2)
      result *= static_cast<Wide>(static_cast<__int128>(factors[k]) * factors[k + 1]);
    return {result};
  }

  [[gnu::always_inline]] Wrapping& operator+=(const Wrapping& other) {
    bits += other.bits;
    return *this;
  }

  Integer value() const {
    return Integer::from_words(std::array{static_cast<Word>(bits), static_cast<Word>(bits >> 64)});
  }

  Wide bits = 0;
};

}  // namespace symcount::glynn
