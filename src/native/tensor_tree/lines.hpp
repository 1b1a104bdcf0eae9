// A set of lines, in a fixed number of words.
#pragma once

#include <array>
#include <bit>

#include "support/integer.hpp"

namespace symcount::tensor_tree {

template <std::size_t kWords>
struct Lines {
  void insert(int line) { words[line / 64] |= Word{1} << line % 64; }
  bool contains(int line) const { return words[line / 64] >> line % 64 & 1; }

  [[gnu::always_inline]] int size() const {
    int count = 0;
    for (const Word word : words) count += std::popcount(word);
    return count;
  }
  friend Lines operator&(Lines a, const Lines& b) {
    for (std::size_t i = 0; i < kWords; ++i) a.words[i] &= b.words[i];
    return a;
  }
  friend Lines operator|(Lines a, const Lines& b) {
    for (std::size_t i = 0; i < kWords; ++i) a.words[i] |= b.words[i];
    return a;
  }
  friend Lines operator-(Lines a, const Lines& b) {
    for (std::size_t i = 0; i < kWords; ++i) a.words[i] &= ~b.words[i];
    return a;
  }

  std::array<Word, kWords> words{};
};

}  // namespace symcount::tensor_tree
