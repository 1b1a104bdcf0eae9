// A submatrix that shares no item with the rest, and the key that identifies it.
//
// Idea: the options of a part are all those that hold only its items and agree with the colours
// given to them. So the items and their colours are a key. Of the bit set of items, the key lists
// only the words that differ from the one before, which keeps long runs short.
#pragma once

#include <algorithm>

#include "dancing/links.hpp"

namespace symcount::dancing {

struct Part {
  int item;  // The one to branch on.
  int size;  // The number of items.
  std::vector<Word> key;
};

// The part of a set of live items, all in its words `first` to `last`.
inline Part describe(const Links& links, const Bits& items, int first, int last) {
  Part part{links.scarcest(items, first, last), 0, {}};
  part.key.reserve(8);
  Word previous = 0;
  for (int index = first, ones = 0; index <= last + 1; ++index) {
    const Word word = items.words[index];
    if (word != previous) {
      part.key.push_back(index);
      part.key.push_back(word);
      previous = word;
      ones = std::popcount(word);
    }
    part.size += ones;
    for (Word rest = word & links.coloured().words[index]; rest; rest &= rest - 1) {
      const int item = std::countr_zero(rest) + index * 64;  // Negated, so that it is no index.
      part.key.push_back(~Word(item) << 32 | static_cast<std::uint32_t>(links.colour(item)));
    }
  }
  return part;
}

// Collects the items of one part after another.
class PartBuilder {
 public:
  explicit PartBuilder(const Links& links) : items_(links.items()) {}

  void add(int item) {
    items_.flip(item);
    first_ = std::min(first_, item / 64);
    last_ = std::max(last_, item / 64);
  }

  Part finish(const Links& links) {
    Part part = describe(links, items_, first_, last_);
    std::fill(&items_.words[first_], &items_.words[last_ + 1], 0);
    first_ = INT32_MAX;
    last_ = 0;
    return part;
  }

 private:
  Bits items_;
  int first_ = INT32_MAX, last_ = 0;
};

// A set of small numbers that is emptied in constant time.
class Seen {
 public:
  explicit Seen(int size) : stamps_(size) {}
  void clear() { ++now_; }
  bool contains(int number) const { return stamps_[number] == now_; }
  bool insert(int number) { return !contains(number) && (stamps_[number] = now_); }

 private:
  std::vector<std::uint64_t> stamps_;
  std::uint64_t now_ = 1;
};

}  // namespace symcount::dancing
