// Truth tables, 64 cases to a word. In case number k, input i has the value of bit i of k.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace symcount {

using Word = std::uint64_t;

inline constexpr Word kAllTrue = ~Word{0};
inline constexpr std::size_t kWordInputs = 6;

inline std::size_t table_words(std::size_t inputs) {
  return inputs <= kWordInputs ? 1 : std::size_t{1} << (inputs - kWordInputs);
}

// One word of an input's own table.
inline Word input_word(std::size_t input, std::size_t word) {
  constexpr std::array<Word, kWordInputs> kPatterns = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                                       0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                                       0xffff0000ffff0000, 0xffffffff00000000};
  if (input < kWordInputs) return kPatterns[input];
  return (word >> (input - kWordInputs)) & 1 ? kAllTrue : 0;
}

inline Word signed_word(Word word, int literal) { return literal > 0 ? word : ~word; }

}  // namespace symcount
