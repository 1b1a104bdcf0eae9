// An order as the sweep sees it, and sets of its elements.
#pragma once

#include <array>
#include <bit>

#include "support/integer.hpp"

namespace symcount::extensions {

using Elements = std::vector<int>;

// The sources come first, then the core in a topological order, then the sinks. A source has
// successors and no predecessor; a sink has predecessors and no successor.
struct Outline {
  int size() const { return static_cast<int>(predecessors.size()); }
  bool is_source(int element) const { return element < sources; }
  bool is_sink(int element) const { return element >= sources + core; }

  int sources, core;
  std::vector<Elements> predecessors;
  std::vector<int> weights;  // The positions that an element takes. Only a sink's may exceed 1.
};

inline bool contains(const Word* set, int element) {
  return set[element >> 6] >> (element & 63) & 1;
}
inline void insert(Word* set, int element) { set[element >> 6] |= Word{1} << (element & 63); }
inline void erase(Word* set, int element) { set[element >> 6] &= ~(Word{1} << (element & 63)); }

// Written out, as the portable builtin is a library call on x86.
inline int count_bits(Word word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<int>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

// A constant set, to be held against bit sets of `kWords` words. Where that is 0, for any
// length, it keeps only its words that are not empty.
template <std::size_t kWords>
class Mask {
 public:
  // Elements come in rising order.
  void add(int element) { add_word(element >> 6, Word{1} << (element & 63)); }
  void add_word(std::size_t index, Word word) {
    if constexpr (kWords > 0) {
      words_[index] |= word;
    } else {
      if (words_.empty() || words_.back().first != index) words_.emplace_back(index, 0);
      words_.back().second |= word;
    }
  }

  void add_to(Word* set) const {
    each_word([&](std::size_t index, Word word) { set[index] |= word; });
  }
  // `common` must be empty.
  void intersect(const Word* set, Word* common) const {
    each_word([&](std::size_t index, Word word) { common[index] = word & set[index]; });
  }
  bool meets(const Word* set) const {
    Word common = 0;
    each_word([&](std::size_t index, Word word) { common |= word & set[index]; });
    return common != 0;
  }
  int count_in(const Word* set) const {
    int count = 0;
    each_word([&](std::size_t index, Word word) { count += count_bits(word & set[index]); });
    return count;
  }
  void erase_from(Word* set) const {
    each_word([&](std::size_t index, Word word) { set[index] &= ~word; });
  }
  void each_in(const Word* set, auto&& visit) const {
    each_word([&](std::size_t index, Word word) {
      for (word &= set[index]; word; word &= word - 1)
        visit(static_cast<int>(64 * index) + std::countr_zero(word));
    });
  }

 private:
  void each_word(auto&& visit) const {
    if constexpr (kWords > 0)
      for (std::size_t index = 0; index < kWords; ++index) visit(index, words_[index]);
    else
      for (const auto& [index, word] : words_) visit(index, word);
  }

  std::conditional_t<(kWords > 0), std::array<Word, kWords>,
                     std::vector<std::pair<std::size_t, Word>>>
      words_{};
};

// What the sweep asks of one element.
template <std::size_t kWords>
struct Node {
  Mask<kWords> predecessors;
  Mask<kWords> sources, awaited;  // The predecessors that are sources, and the others.
  Mask<kWords> sinks;             // Those that may come free when this element is placed.
  Mask<kWords> upwards;           // This element, and those above it that are not too far on.
  int weight = 1;
  bool has_sources = false;
};

template <std::size_t kWords>
void look_upwards(const Outline& outline, std::vector<Node<kWords>>& nodes) {
  constexpr std::size_t kFarthest = 64;  // In words, so that memory stays linear.
  std::vector<Elements> successors(outline.size());
  std::vector<Word> reached(outline.size() / 64 + kFarthest + 1);
  for (int element = outline.size() - 1; element >= outline.sources; --element) {
    insert(reached.data(), element);
    for (const int above : successors[element]) nodes[above].upwards.add_to(reached.data());
    for (std::size_t index = element / 64; index < element / 64 + kFarthest; ++index)
      if (reached[index]) nodes[element].upwards.add_word(index, reached[index]);
    std::ranges::fill(reached, 0);
    for (const int below : outline.predecessors[element]) successors[below].push_back(element);
  }
}

template <std::size_t kWords>
std::vector<Node<kWords>> nodes_of(const Outline& outline) {
  std::vector<Node<kWords>> nodes(outline.size());
  std::vector<Mask<0>> sinks_above(outline.size());
  for (int sink = outline.sources + outline.core; sink < outline.size(); ++sink)
    for (const int below : outline.predecessors[sink]) sinks_above[below].add(sink);

  const std::vector<Word> all(outline.size() / 64 + 1, ~Word{0});
  for (int element = outline.sources; element < outline.size(); ++element) {
    Node<kWords>& node = nodes[element];
    node.weight = outline.weights[element];
    std::vector<Word> unaffected = all;
    sinks_above[element].erase_from(unaffected.data());
    for (const int below : outline.predecessors[element]) {
      node.predecessors.add(below);
      (outline.is_source(below) ? node.sources : node.awaited).add(below);
      if (!outline.is_source(below)) continue;
      node.has_sources = true;
      sinks_above[below].erase_from(unaffected.data());
    }
    for (std::size_t index = 0; index < all.size(); ++index)
      for (Word word = ~unaffected[index]; word; word &= word - 1)
        if (const int sink = static_cast<int>(64 * index) + std::countr_zero(word); sink != element)
          node.sinks.add(sink);
  }
  look_upwards(outline, nodes);
  return nodes;
}

// Visits those of some remaining elements that await no other, and leaves `candidates` empty. Each
// rules out all that is above it, so the cost goes by the width of the order and not by its size.
template <std::size_t kWords>
[[gnu::always_inline]] inline void each_ready(const std::vector<Node<kWords>>& nodes,
                                              const Word* remaining, std::span<Word> candidates,
                                              auto&& visit) {
  for (std::size_t index = 0; index < candidates.size(); ++index)
    while (candidates[index]) {
      const int element = static_cast<int>(64 * index) + std::countr_zero(candidates[index]);
      nodes[element].upwards.erase_from(candidates.data());
      if (!nodes[element].awaited.meets(remaining)) visit(element);
    }
}

// Takes out the element, its sources and the sinks that come free. Returns how many open
// positions the sinks take.
template <std::size_t kWords>
[[gnu::always_inline]] inline int place(const std::vector<Node<kWords>>& nodes, int element,
                                        Word* remaining) {
  const Node<kWords>& node = nodes[element];
  erase(remaining, element);
  node.sources.erase_from(remaining);
  int freed = node.weight - 1;
  node.sinks.each_in(remaining, [&](int sink) {
    const bool is_free = !nodes[sink].predecessors.meets(remaining);
    remaining[kWords == 1 ? 0 : sink >> 6] ^= Word{is_free} << (sink & 63);
    freed += nodes[sink].weight * is_free;
  });
  return freed;
}

}  // namespace symcount::extensions
