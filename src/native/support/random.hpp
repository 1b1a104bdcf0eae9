// Exactly uniform numbers of any size. A seed gives the same ones on every platform.
#pragma once

#include <bit>
#include <random>

#include "support/integer.hpp"

namespace symcount {

class Random {
 public:
  explicit Random(Word seed) : words_(seed) {}

  // The bound is positive.
  Integer below(const Integer& bound) {
    const Word top = bound.words().back(), mask = top ? ~Word{0} >> std::countl_zero(top) : 0;
    drawn_.resize(bound.words().size());
    for (;;) {
      for (Word& word : drawn_) word = words_();
      drawn_.back() &= mask;
      if (Integer number = Integer::from_words(drawn_); number < bound) return number;
    }
  }

 private:
  std::mt19937_64 words_;
  std::vector<Word> drawn_;
};

}  // namespace symcount
