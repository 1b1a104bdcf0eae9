// A set of vertices as bits: `kWords` words in place, or any number on the heap if that is 0.
#pragma once

#include <array>
#include <bit>

#include "support/integer.hpp"

namespace symcount {

template <std::size_t kWords>
class VertexSet {
 public:
  VertexSet() = default;
  explicit VertexSet(std::size_t words) {
    if constexpr (kWords == 0) words_.resize(words);
  }
  VertexSet(const Word* from, std::size_t words) : VertexSet(words) {
    std::copy_n(from, size(), words_.begin());
  }

  std::size_t size() const { return words_.size(); }
  Word operator[](std::size_t index) const { return words_[index]; }

  bool has(int vertex) const { return words_[word_of(vertex)] & bit_of(vertex); }
  void add(int vertex) {
    if constexpr (kWords == 2) {  // An index would force the words out of their registers.
      const Word high = -static_cast<Word>(vertex >> 6);
      words_[0] |= bit_of(vertex) & ~high;
      words_[1] |= bit_of(vertex) & high;
    } else {
      words_[word_of(vertex)] |= bit_of(vertex);
    }
  }
  void remove(int vertex) { words_[word_of(vertex)] &= ~bit_of(vertex); }

  bool meets(const VertexSet& other) const {
    Word common = 0;
    for (std::size_t i = 0; i < size(); ++i) common |= words_[i] & other[i];
    return common != 0;
  }
  bool agrees(const VertexSet& other, const VertexSet& on) const {
    Word differing = 0;
    for (std::size_t i = 0; i < size(); ++i) differing |= (words_[i] ^ other[i]) & on[i];
    return differing == 0;
  }
  explicit operator bool() const { return meets(*this); }
  bool operator==(const VertexSet& other) const {
    Word differing = 0;
    for (std::size_t i = 0; i < size(); ++i) differing |= words_[i] ^ other[i];
    return differing == 0;
  }

  [[gnu::always_inline]] int count() const {
    int total = 0;
    for (const Word word : words_) total += std::popcount(word);
    return total;
  }

  // The lowest vertex that is in both sets, or -1.
  int first_in(const VertexSet& other) const {
    for (std::size_t i = 0; i < size(); ++i)
      if (const Word common = words_[i] & other[i]) return lowest(i, common);
    return -1;
  }

  // Removes the lowest vertex and returns it, or -1.
  int take_first() {
    for (std::size_t i = 0; i < size(); ++i)
      if (const Word word = words_[i]) {
        words_[i] &= word - 1;
        return lowest(i, word);
      }
    return -1;
  }

  // The lowest vertex that passes the test, or -1.
  template <class Test>
  int first_that(Test&& test) const {
    for (std::size_t i = 0; i < size(); ++i)
      for (Word word = words_[i]; word; word &= word - 1)
        if (test(lowest(i, word))) return lowest(i, word);
    return -1;
  }

  // In rising order.
  template <class Visit>
  [[gnu::always_inline]] void for_each(Visit&& visit) const {
    for (std::size_t i = 0; i < size(); ++i)
      for (Word word = words_[i]; word; word &= word - 1) visit(lowest(i, word));
  }

  VertexSet& operator&=(const VertexSet& other) {
    for (std::size_t i = 0; i < size(); ++i) words_[i] &= other[i];
    return *this;
  }
  VertexSet& operator|=(const VertexSet& other) {
    for (std::size_t i = 0; i < size(); ++i) words_[i] |= other[i];
    return *this;
  }
  VertexSet& operator-=(const VertexSet& other) {
    for (std::size_t i = 0; i < size(); ++i) words_[i] &= ~other[i];
    return *this;
  }
  friend VertexSet operator&(VertexSet a, const VertexSet& b) { return a &= b; }
  friend VertexSet operator|(VertexSet a, const VertexSet& b) { return a |= b; }
  friend VertexSet operator-(VertexSet a, const VertexSet& b) { return a -= b; }

 private:
  static std::size_t word_of(int vertex) { return kWords == 1 ? 0 : vertex >> 6; }
  static Word bit_of(int vertex) { return Word{1} << (vertex & 63); }
  static int lowest(std::size_t index, Word word) {
    return static_cast<int>(64 * index) + std::countr_zero(word);
  }

  std::conditional_t<kWords == 0, std::vector<Word>, std::array<Word, kWords>> words_{};
};

}  // namespace symcount
