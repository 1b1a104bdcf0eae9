// One thread's sums of products, in wrapping numbers of `kLimbs` words or, if that is 0, `length`.
#pragma once

#include <array>

#include "support/control.hpp"
#include "support/integer.hpp"

namespace symcount::minors {

template <std::size_t kLimbs>
class Multiplier {
 public:
  using Number = std::array<Word, kLimbs>;

  Multiplier(std::size_t, Control&) {}

  Number zero() const { return {}; }
  Number factor(const Word* value) const {
    Number words;
    limbs::copy(words.data(), value, kLimbs);
    return words;
  }
  Number factor(const Integer& value) const {
    Number words;
    for (std::size_t i = 0; i < kLimbs; ++i) words[i] = value.word(i);
    return words;
  }

  void add(Word* sum, const Word* value, const Number& factor) const {
    for (std::size_t i = 0; i < kLimbs; ++i)
      limbs::add_multiple(sum + i, value, factor[i], kLimbs - i);
  }
};

// Most factors are far shorter than the longest result, so they lose the words of their sign.
template <>
class Multiplier<0> {
 public:
  using Factor = std::span<const Word>;

  Multiplier(std::size_t length, Control& control) : product_(length), control_(control) {}

  std::vector<Word> zero() const { return std::vector<Word>(product_.size()); }
  Factor factor(const Word* value) const { return limbs::shortest({value, product_.size()}); }
  Factor factor(const Integer& value) const { return value.words(); }

  void add(Word* sum, const Word* value, Factor factor) {
    control_.poll();
    if (factor.size() == 1 && factor[0] == 1) return limbs::add(sum, value, product_.size());
    limbs::multiply(product_.data(), value, factor, product_.size());
    limbs::add(sum, product_.data(), product_.size());
  }

 private:
  std::vector<Word> product_;
  Control& control_;
};

}  // namespace symcount::minors
