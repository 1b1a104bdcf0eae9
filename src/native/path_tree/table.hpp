// For one part of a graph, a polynomial in the length for each way that its pieces can look.
#pragma once

#include "layered/mass.hpp"
#include "path_tree/pieces.hpp"
#include "support/control.hpp"

namespace symcount::path_tree {

struct Row {
  Pieces pieces;
  std::int64_t low, high;  // The lengths that it has coefficients for, both included.
  std::size_t first = 0;   // The place of its first coefficient.

  std::size_t terms() const { return static_cast<std::size_t>(high - low + 1); }
};

struct Table {
  explicit Table(Control& control) : rows(control), words(control) {}

  // Gives each row its coefficients, all 0, with room for so many bits beside the sign.
  void allocate(std::size_t bits) {
    limbs = bits / 64 + 1;
    std::size_t terms = 0;
    for (Row& row : rows) row.first = std::exchange(terms, terms + row.terms());
    words.assign(terms * limbs, 0);
  }

  Word* coefficient(const Row& row, std::int64_t length) {
    return &words[(row.first + static_cast<std::size_t>(length - row.low)) * limbs];
  }

  // The absolute values of all coefficients add up to less than 2 to this power.
  std::size_t bits() const {
    layered::Mass mass;
    for (std::size_t at = 0; at < words.size(); at += limbs) mass.add(&words[at], limbs);
    return mass.bits();
  }

  void resize(std::size_t new_limbs) {
    if (new_limbs == limbs) return;
    ChargedVector<Word> resized(words.size() / limbs * new_limbs, words.get_allocator());
    for (std::size_t k = 0; k < words.size() / limbs; ++k)
      limbs::resize(&resized[k * new_limbs], new_limbs, &words[k * limbs], limbs);
    words.swap(resized), limbs = new_limbs;
  }

  std::vector<int> scope;  // The vertex in each slot.
  ChargedVector<Row> rows;
  ChargedVector<Word> words;
  std::size_t limbs = 1;
};

}  // namespace symcount::path_tree
