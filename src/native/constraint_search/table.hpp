// A table of any shape, by a bit set of the rows that are still possible.
//
// The rows of each value are a sparse bit set, so memory is linear in the size of the table.
// Source: Demeulenaere and others, "Compact-table".
#pragma once

#include "constraint_search/constraint.hpp"

namespace symcount::constraint_search {

struct Supports {
  Supports(std::span<const int> sizes, std::span<const int> cells, Control& control)
      : rows(cells.size() / sizes.size()), columns(sizes.size()) {
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      control.spend(5 * rows + 20 * sizes[k]);
      columns[k].resize(sizes[k], ChargedVector<Piece>(control));
      for (int row = 0; row < rows; ++row) append(columns[k][cells[row * sizes.size() + k]], row);
    }
  }

  int rows;
  std::vector<std::vector<ChargedVector<Piece>>> columns;  // By place and value, its rows.
};

class Table final : public Constraint {
 public:
  Table(std::vector<int> variables, const Supports& supports, Layout& layout)
      : Constraint(std::move(variables)),
        supports_(supports),
        live_(layout.add_set(supports.rows)) {
    for (const int v : scope) {
      const int values = layout.variables[v].values;
      known_.push_back(layout.add_set(values));
      residues_.push_back(layout.add_cells(values));
    }
    layout.scratch = std::max<std::size_t>(layout.scratch, words_for(supports.rows));
  }

  Outcome propagate(Store& store) const override {
    for (std::size_t k = 0; k < scope.size(); ++k) drop_rows(store, k);
    Word any = 0;
    for (int word = 0; word < words_for(supports_.rows) && !any; ++word) any = store[live_ + word];
    if (!any) return Outcome::failed;
    int open = 0;
    for (std::size_t k = 0; k < scope.size(); ++k) {
      if (store.fixed(scope[k])) continue;
      drop_values(store, k);
      open += !store.fixed(scope[k]);
    }
    store.work += 8 * scope.size();
    return open > 1 ? Outcome::open : Outcome::entailed;
  }

 private:
  // By the values that went or by those that stay, whichever are fewer.
  void drop_rows(Store& store, int k) const {
    const auto domain = store.domain(scope[k]);
    const auto& column = supports_.columns[k];
    int gone = 0;
    for (std::size_t word = 0; word < domain.size(); ++word)
      gone += ones(store[known_[k] + word] ^ domain[word]);
    if (!gone) return;
    const auto drop = [&](int word, Word rows) {
      if (store[live_ + word] & rows) store.set(live_ + word, store[live_ + word] & ~rows);
    };
    const int words = words_for(supports_.rows);
    if (gone <= store.size(scope[k])) {
      for (std::size_t word = 0; word < domain.size(); ++word)
        for (Word bits = store[known_[k] + word] ^ domain[word]; bits; bits &= bits - 1) {
          const auto& pieces = column[64 * word + lowest(bits)];
          for (const Piece& piece : pieces) drop(piece.word, piece.bits);
          store.work += 5 + 2 * pieces.size();
        }
    } else {
      Word* kept = store.scratch();
      std::fill_n(kept, words, 0);
      store.for_each_value(scope[k], [&](int value) {
        for (const Piece& piece : column[value]) kept[piece.word] |= piece.bits;
        store.work += 5 + column[value].size();
      });
      for (int word = 0; word < words; ++word) drop(word, ~kept[word]);
      store.work += 2 * words;
    }
    catch_up(store, k);
  }

  // Some row is live, so some value stays.
  void drop_values(Store& store, int k) const {
    const int v = scope[k];
    const auto live = [&](const Piece& piece) { return store[live_ + piece.word] & piece.bits; };
    store.for_each_value(v, [&](int value) {
      const auto& pieces = supports_.columns[k][value];
      Word& residue = store.hint(residues_[k] + value);
      store.work += 3;
      if (!pieces.empty() && live(pieces[residue])) return;
      std::size_t found = 0;
      while (found < pieces.size() && !live(pieces[found])) ++found;
      store.work += 5 + found;
      if (found < pieces.size())
        residue = found;
      else
        store.remove(v, store.variable(v).first + value / 64, bit(value));
    });
    catch_up(store, k);
  }

  void catch_up(Store& store, int k) const {
    for (int cell = known_[k]; const Word bits : store.domain(scope[k])) {
      if (store[cell] != bits) store.set(cell, bits);
      ++cell;
    }
  }

  const Supports& supports_;
  int live_;  // The first cell of the set of rows.
  // By place, the first cell of the domain that those rows reflect, and of each value's piece that
  // last held a live row.
  std::vector<int> known_, residues_;
};

}  // namespace symcount::constraint_search
