// Sets as rows of words, and the processor's instructions for them.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "support/integer.hpp"

namespace symcount::bitset {

constexpr int words_for(int bits) { return (bits + 63) / 64; }
inline void erase(Word* set, int member) { set[member / 64] &= ~(Word{1} << member % 64); }
inline void flip(Word* set, int member) { set[member / 64] ^= Word{1} << member % 64; }

inline int size_of(const Word* set, int words) {
  int size = 0;
  for (int w = 0; w < words; ++w) size += std::popcount(set[w]);
  return size;
}

// Calls `visit(member)` for each member of both sets, in rising order.
template <class Visit>
void for_each_common(const Word* a, const Word* b, int words, Visit&& visit) {
  for (int w = 0; w < words; ++w)
    for (Word rest = a[w] & b[w]; rest; rest &= rest - 1) visit(64 * w + std::countr_zero(rest));
}

// An instruction set. `call(body)` compiles the body, with all that it calls, for that set.
// Within a body, `Portable::call` leaves out code that would gain nothing.
struct Portable {
  template <class Body>
  [[gnu::noinline]] static auto call(Body body) {
    return body();
  }
  static bool extracts_quickly() { return false; }
  // The widest table, in words, that gets code of its own.
#ifdef __x86_64__
  static constexpr int widest_unrolled = 1;  // Bits are counted by a call, which unrolling keeps.
#else
  static constexpr int widest_unrolled = 8;
#endif
};

#ifdef __x86_64__
struct Bmi2 {
  static constexpr int widest_unrolled = 8;

  template <class Body>
  [[gnu::target("popcnt,bmi,bmi2"), gnu::flatten, gnu::noinline]] static auto call(Body body) {
    return body();
  }
  // Before Zen 3, AMD's processors do it in microcode, a bit at a time.
  static bool extracts_quickly() {
    return !__builtin_cpu_is("amdfam15h") && !__builtin_cpu_is("amdfam17h");
  }
  // Gathers the bits of `word` that `mask` selects at the low end.
  static Word extract(Word word, Word mask) {
    Word packed;  // The intrinsic could not be inlined into the callers, which have no target.
    asm("pext %2, %1, %0" : "=r"(packed) : "r"(word), "r"(mask));
    return packed;
  }
};
#endif

// Calls `body` with the best instruction set that this processor has.
template <class Body>
auto with_best_instructions(Body&& body) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2"))
    return body(Bmi2{});
#endif
  return body(Portable{});
}

}  // namespace symcount::bitset
