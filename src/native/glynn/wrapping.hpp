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
      limbs::scale(result.words.data(), result.words.data(), magnitude, Limbs);
    }
    for (Word& limb : result.words) limb ^= -negative;
    return result += Wrapping{{negative}};
  }

  [[gnu::always_inline]] Wrapping& operator+=(const Wrapping& other) {
    limbs::add(words.data(), other.words.data(), Limbs);
    return *this;
  }

  [[gnu::always_inline]] Wrapping operator*(const std::int64_t factor) const {
    Wrapping result;
    const Word word = static_cast<Word>(factor);
    limbs::multiply(result.words.data(), words.data(), {&word, 1}, Limbs);
    return result;
  }

  Integer value() const { return Integer::from_words(words); }

  std::array<Word, Limbs> words{};  // Two's complement, lowest first.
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

  [[gnu::always_inline]] Wrapping operator*(std::int64_t factor) const {
    return {bits * static_cast<Wide>(factor)};
  }

  Integer value() const { return Integer::from_wide(bits); }

  Wide bits = 0;
};

}  // namespace symcount::glynn
