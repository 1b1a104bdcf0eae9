// Takes from many sets the bits that one mask selects, with no gaps between them.
//
// Idea: some processors have an instruction for this. Elsewhere each bit moves down by the number
// of gaps below it, one binary digit of that number at a time. Which bits move in each of the six
// stages depends only on the mask.
//
// Source: Warren, "Hacker's Delight", on "compress".
#pragma once

#include <array>

#include "bitset/bits.hpp"

namespace symcount::bitset {

class Gather {
 public:
  template <class Cpu>
  void select(const Word* mask, int words) {
    masks_.resize(words);
    for (int w = 0; w < words; ++w) {
      masks_[w].bits = mask[w];
      if (!Cpu::extracts_quickly()) masks_[w].plan_stages();
    }
  }

  template <class Cpu>
  void apply(const Word* set, Word* packed) const {
    if constexpr (requires { Cpu::extract; })
      if (Cpu::extracts_quickly())
        return join(set, packed,
                    [](Word word, const Mask& m) { return Cpu::extract(word, m.bits); });
    join(set, packed, [](Word word, const Mask& mask) { return mask.extract(word); });
  }

 private:
  static constexpr int kStages = 6;

  struct Mask {
    void plan_stages() {
      Word left = bits, gaps = ~bits << 1;
      for (int stage = 0; stage < kStages; ++stage) {
        Word odd = gaps;  // Becomes the places that have an odd number of gaps up to them.
        for (int span = 1; span < 64; span *= 2) odd ^= odd << span;
        moving[stage] = odd & left;
        left = moved(left, stage);
        gaps &= ~odd;
      }
    }
    Word extract(Word word) const {
      word &= bits;
      for (int stage = 0; stage < kStages; ++stage) word = moved(word, stage);
      return word;
    }
    Word moved(Word word, int stage) const {
      const Word movers = word & moving[stage];
      return (word ^ movers) | movers >> (1 << stage);
    }

    Word bits;
    std::array<Word, kStages> moving;
  };

  void join(const Word* set, Word* packed, auto extract) const {
    Word pending = 0;
    int filled = 0;
    for (const Mask& mask : masks_) {
      const Word bits = extract(*set++, mask);
      const int total = filled + std::popcount(mask.bits);
      pending |= bits << filled;
      if (total >= 64) {
        *packed++ = pending;
        pending = bits >> 1 >> (63 - filled);
      }
      filled = total % 64;
    }
    if (filled) *packed = pending;
  }

  std::vector<Mask> masks_;
};

}  // namespace symcount::bitset
