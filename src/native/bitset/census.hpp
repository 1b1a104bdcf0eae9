// Counts in how many of a stream of sets each member is, without a step for each member.
//
// Idea: a word holds eight counters of a byte each, so eight additions take in 64 members.
#pragma once

#include <array>
#include <utility>

#include "bitset/bits.hpp"

namespace symcount::bitset {

class Census {
 public:
  // Whether it must be drained before the next set.
  bool full() const { return sets_ == 255; }

  // Until it is drained, all sets have the same number of words.
  void add(const Word* set, int words) {
    if (!sets_++) counters_.assign(words, {});
    for (int w = 0; w < words; ++w)
      if (const Word members = set[w])
        for (int bit = 0; bit < 8; ++bit) counters_[w][bit] += members >> bit & kLowBits;
  }

  // Calls `visit(member, sets)` for each member that was seen, and forgets all.
  void drain(auto&& visit) {
    if (!std::exchange(sets_, 0)) return;
    for (int w = 0; w < std::ssize(counters_); ++w)
      for (int bit = 0; bit < 8; ++bit) {
        Word bytes = counters_[w][bit];
        for (int member = 64 * w + bit; bytes; member += 8, bytes >>= 8)
          if (bytes & 0xff) visit(member, bytes & 0xff);
      }
  }

 private:
  static constexpr Word kLowBits = 0x0101010101010101;

  std::vector<std::array<Word, 8>> counters_;
  int sets_ = 0;
};

}  // namespace symcount::bitset
