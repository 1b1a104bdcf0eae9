// The `emit` of a backward pass, which lists the arcs that leave some states.
#pragma once

#include "support/integer.hpp"

namespace symcount::layered {

class Arcs {
 public:
  struct Arc {
    const Word* source;    // Its record.
    std::uint32_t move;    // Within the layer.
    std::uint32_t factor;  // Its place in `factors_`, which starts with 1.
  };

  explicit Arcs(std::size_t key_words) : key_words_(key_words) {}

  std::size_t size() const { return size_; }
  const Arc& operator[](std::size_t k) const { return arcs_[k]; }
  const Word* target(std::size_t k) const { return &targets_[k * key_words_]; }
  const Integer& factor(const Arc& arc) const { return factors_[arc.factor]; }

  void clear() { size_ = 0, factors_.resize(1); }
  void leave(const Word* source) { next_ = {source, 0, 0}; }

  void choose(std::size_t move) { next_.move = static_cast<std::uint32_t>(move); }

  [[gnu::always_inline]] void operator()(const Word* key) {
    if (size_ == arcs_.size()) [[unlikely]]
      grow();
    Word* const target = &targets_[size_ * key_words_];
    target[0] = key[0];
    for (std::size_t i = 1; i < key_words_; ++i) target[i] = key[i];
    arcs_[size_++] = next_;
  }

  void operator()(const Word* key, const Integer& factor, std::size_t = 0) { scaled(key, factor); }

  [[gnu::always_inline]] void scaled(const Word* key, const Integer& factor, std::size_t = 0) {
    (*this)(key);
    if (factor.words().size() == 1 && factor.words()[0] == 1) return;
    arcs_[size_ - 1].factor = static_cast<std::uint32_t>(factors_.size());
    factors_.push_back(factor);
  }

 private:
  [[gnu::noinline]] void grow() {
    arcs_.resize(2 * size_ + 256);
    targets_.resize(arcs_.size() * key_words_);
  }

  std::size_t key_words_, size_ = 0;
  Arc next_{};
  std::vector<Arc> arcs_;
  std::vector<Word> targets_;
  std::vector<Integer> factors_{1};
};

}  // namespace symcount::layered
