// Bit sets that take room only for the words they use, and a stack to keep them on.
#pragma once

#include <bit>

#include "support/memo.hpp"

namespace symcount::memo_search {

inline Word bit(int index) { return Word{1} << (index & 63); }

// One non-zero word of a sparse bit set.
struct Block {
  int word;
  Word mask;
};

template <class Visit>
[[gnu::always_inline]] inline void for_each_bit(int word, Word mask, Visit&& visit) {
  for (; mask; mask &= mask - 1) visit(word * 64 + std::countr_zero(mask));
}

// A view of the words `low` to `high` of a bit set, with a spare word before them.
struct Window {
  Word& operator[](int word) const { return data[word - low]; }
  int size() const { return high - low; }
  bool has(int index) const {
    return index >> 6 >= low && index >> 6 < high && (*this)[index >> 6] & bit(index);
  }
  void erase(int index) const { (*this)[index >> 6] &= ~bit(index); }

  void trim() {
    while (low < high && !(*this)[high - 1]) --high;
    while (low < high && !*data) ++low, ++data;
  }
  // Equal trimmed sets have equal keys.
  Memo::Key key() const {
    data[-1] = low;
    return Memo::Key({data - 1, data + size()});
  }

  Word* data;
  int low, high;
};

// Windows stay in place until the scope that they were made in ends.
class WindowStack {
 public:
  explicit WindowStack(Control& control) : control_(control) {}

  class Scope {
   public:
    explicit Scope(WindowStack& stack) : stack_(stack), chunk_(stack.chunk_), used_(stack.used_) {}
    ~Scope() { stack_.chunk_ = chunk_, stack_.used_ = used_; }

   private:
    WindowStack& stack_;
    std::size_t chunk_, used_;
  };

  // The words are not cleared.
  Window make(int low, int high) {
    const std::size_t words = high - low + 1;
    for (;; ++chunk_, used_ = 0) {
      if (chunk_ == chunks_.size()) chunks_.emplace_back(8 * words + 256, control_);
      if (used_ + words <= chunks_[chunk_].size()) break;
    }
    used_ += words;
    return {chunks_[chunk_].data() + used_ - words + 1, low, high};
  }
  Window copy(Window source) {
    const Window result = make(source.low, source.high);
    std::copy_n(source.data, source.size(), result.data);
    return result;
  }

 private:
  Control& control_;
  std::vector<ChargedVector<Word>> chunks_;
  std::size_t chunk_ = 0, used_ = 0;
};

}  // namespace symcount::memo_search
