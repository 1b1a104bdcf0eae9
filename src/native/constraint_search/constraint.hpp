// What the search asks of a constraint. Threads share it, so its state lies in their stores.
#pragma once

#include "constraint_search/store.hpp"

namespace symcount::constraint_search {

// The description of a residual problem, packed bit by bit.
class Key {
 public:
  void clear() { words_.clear(), used_ = 64; }
  // The value has no more than `width` bits, from 1 to 64.
  void put(Word value, int width) {
    if (used_ < 64) words_.back() |= value << used_;
    if (used_ + width > 64) words_.push_back(value >> (64 - used_)), used_ -= 64;
    used_ += width;
  }
  std::span<const Word> words() const { return words_; }

 private:
  std::vector<Word> words_;
  int used_ = 64;  // Of the last word.
};

enum class Outcome { failed, open, entailed };

class Constraint {
 public:
  explicit Constraint(std::vector<int> scope) : scope(std::move(scope)) {}
  virtual ~Constraint() = default;

  // Removes values until a second call would remove none. Once all variables are fixed, the
  // outcome is not open.
  virtual Outcome propagate(Store& store) const = 0;

  // Tells what, beside the domains of its open variables, decides which values satisfy it.
  virtual void describe(const Store& store, Key& key) const {
    for (const int v : scope)
      if (store.fixed(v)) key.put(store.min(v), std::bit_width<Word>(store.variable(v).values));
  }

  std::vector<int> scope;
  bool alert = true;  // Whether every removal wakes it, or only one that fixes a variable.
};

}  // namespace symcount::constraint_search
