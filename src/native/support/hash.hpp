// Hashes of words, and open addressing with linear probing.
#pragma once

#include <bit>

#include "support/control.hpp"
#include "support/limbs.hpp"

namespace symcount {

inline Word mix(Word hash, Word word) {
  const Wide product = Wide{hash ^ word} * 0x9e3779b97f4a7c15;
  return static_cast<Word>(product ^ product >> 64);
}

template <class Words>
Word hash_of(const Words& words) {
  Word hash = 0x243f6a8885a308d3;
  for (const Word word : words) hash = mix(hash, word);
  return mix(hash, 0);
}

// The slot that `matches`, or else the free one where it belongs. A free slot converts to false.
// The number of slots is a power of two, and at least one is free.
auto& probe(auto& slots, Word hash, auto&& matches) {
  for (;; ++hash) {
    auto& slot = slots[hash & (slots.size() - 1)];
    if (!slot || matches(slot)) return slot;
  }
}

// A hash set of positive numbers, which stand for things that are stored elsewhere.
class HashIndex {
 public:
  using Entry = std::uint32_t;

  explicit HashIndex(Control& control) : slots_(2, 0, control) {}

  // Empties the index, and makes room for at least so many entries.
  void reset(std::size_t entries) {
    if (entries >> 31) throw std::bad_alloc();
    slots_.assign(std::bit_ceil(2 * entries + 2), 0);
  }
  std::size_t room() const { return slots_.size() / 2 - 1; }
  void prefetch(Word hash) const { __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]); }

  // The entry that `matches`, or else the place for it, which holds 0.
  Entry& find(Word hash, auto&& matches) { return probe(slots_, hash, matches); }
  // The entry must be new.
  void insert(Word hash, Entry entry) {
    find(hash, [](Entry) { return false; }) = entry;
  }

 private:
  ChargedVector<Entry> slots_;
};

}  // namespace symcount
