// The packed state of the sweep: what the chosen edges have made of each vertex on the frontier.
//
// A slot says that its vertex is untouched, or inside a piece of path, or one end of a piece; an
// end names the slot of the other end, its mate. The form is canonical as it stands, so choosing
// an edge changes a few fields and nothing is renumbered.
#pragma once

#include <array>
#include <bit>
#include <vector>

#include "support/integer.hpp"

namespace symcount::path_frontier {

using Code = Word;
inline constexpr Code kUntouched = 0, kInside = 1, kFirstEnd = 2;

struct Field {
  unsigned word, shift;
  Word mask;
};

// Where the fields lie. None straddles two words.
class Layout {
 public:
  Layout(int slots, bool directed) : directed_(directed) {
    const auto bits = static_cast<unsigned>(std::bit_width(end(slots - 1, true)));
    for (int slot = 0; slot < slots; ++slot) slots_.push_back(place(bits));
  }

  std::size_t words() const { return word_ + 1; }
  const Field& operator[](int slot) const { return slots_[slot]; }

  // A directed piece runs from its tail to its head.
  Code end(int mate, bool head) const {
    return kFirstEnd + (static_cast<Code>(mate) << directed_ | (head & directed_));
  }
  int mate(Code end) const { return static_cast<int>((end - kFirstEnd) >> directed_); }
  // Whether an edge may leave this end, or else enter it.
  bool admits(Code end, bool leaving) const { return !((end ^ leaving) & directed_); }

 private:
  Field place(unsigned bits) {
    if (shift_ + bits > 64) ++word_, shift_ = 0;
    shift_ += bits;
    return {word_, shift_ - bits, (Word{1} << bits) - 1};
  }

  unsigned directed_;
  unsigned word_ = 0, shift_ = 0;
  std::vector<Field> slots_;
};

// Short keys select among their words instead of indexing them, and so stay in registers.
template <std::size_t kWords>
struct Key {
  Code get(const Field& field) const {
    Word word = words[kWords > 2 ? field.word : 0];
    if constexpr (kWords == 2) word ^= (word ^ words[1]) & -Word{field.word};
    return word >> field.shift & field.mask;
  }

  void set(const Field& field, Code code) { flip(field, get(field) ^ code); }

  void flip(const Field& field, Code change) {
    change <<= field.shift;
    if constexpr (kWords == 2) {
      const Word second = change & -Word{field.word};
      words[0] ^= change ^ second;
      words[1] ^= second;
    } else {
      words[kWords > 1 ? field.word : 0] ^= change;
    }
  }

  // Whether the bits under `mask` are those of `pattern`.
  bool matches(const Key& mask, const Key& pattern) const {
    for (std::size_t i = 0; i < kWords; ++i)
      if ((words[i] & mask.words[i]) != pattern.words[i]) return false;
    return true;
  }

  std::array<Word, kWords> words{};
};

}  // namespace symcount::path_frontier
