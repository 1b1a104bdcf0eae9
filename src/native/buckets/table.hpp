// What the clauses eliminated so far say about the variables that they share with the rest.
//
// A counted variable is a bit of a row's `values`. The hidden ones, which are not counted, only
// have to fit, so a row holds the set of their assignments that do, as a truth table. Its weight is
// that of all assignments of the eliminated counted variables that leave just this set.
// Source: Fichte, Hecher, Morak and Woltran, "Exploiting Treewidth for Projected Model Counting and
// Its Limits", with sets in place of inclusion and exclusion.
#pragma once

#include <bitset>

#include "support/hash.hpp"
#include "support/integer.hpp"

namespace symcount::buckets {

template <int kHidden>
class Table {
 public:
  using Fits = std::bitset<1 << kHidden>;

  // Its counted literals as bits, and the assignments that satisfy its hidden ones.
  struct Clause {
    Word positive = 0, negative = 0;
    Fits fits;
  };

  // The assignments in which a hidden variable is true.
  static const Fits& where_true(int hidden) {
    static const auto tables = [] {
      std::array<Fits, kHidden + 1> tables;
      for (int v = 0; v < kHidden; ++v)
        for (int i = 0; i < 1 << kHidden; ++i) tables[v][i] = i >> v & 1;
      return tables;
    }();
    return tables[hidden];
  }

  explicit Table(Control& control) : rows_(1, Row{0, ~Fits{}, 1}, control) {}

  std::size_t size() const { return rows_.size(); }
  // For a table without variables.
  Integer total() const { return rows_.empty() ? 0 : rows_[0].weight; }
  std::size_t bytes_of_weights() const {
    std::size_t bytes = 0;
    for (const Row& row : rows_) bytes += row.weight.words().size_bytes();
    return bytes;
  }

  // Takes in a counted variable, with the values that these clauses allow.
  void introduce(Word bit, std::span<const Clause> clauses) {
    mask_ |= bit;
    for (std::size_t i = 0, before = size(); i < before; ++i)
      if (const Fits fits = allowed(rows_[i].values | bit, rows_[i].fits, clauses); fits.any())
        rows_.push_back({rows_[i].values | bit, fits, rows_[i].weight});
    require(clauses);
  }

  void require(std::span<const Clause> clauses) {
    if (clauses.empty()) return;
    for (Row& row : rows_) row.fits = allowed(row.values, row.fits, clauses);
    std::erase_if(rows_, [](const Row& row) { return row.fits.none(); });
  }

  // Returns false, and is then of no use, if it would take more than so many rows.
  bool join(const Table& other, std::size_t most_rows) {
    const Word shared = mask_ & other.mask_;
    const auto key = [&](const Row* row) { return row->values & shared; };
    std::vector<const Row*> sorted;
    for (const Row& row : other.rows_) sorted.push_back(&row);
    std::ranges::sort(sorted, {}, key);
    ChargedVector<Row> joined(rows_.get_allocator());
    std::size_t bytes = 0;
    for (const Row& row : rows_)
      for (const Row* match : std::ranges::equal_range(sorted, key(&row), {}, key)) {
        control().poll();
        if (most_rows-- == 0) return false;
        const Fits fits = row.fits & match->fits;
        if (fits.none()) continue;
        joined.push_back({row.values | match->values, fits, row.weight * match->weight});
        bytes += joined.back().weight.words().size_bytes();
        if (bytes > control().memory_left()) throw std::bad_alloc();
      }
    rows_ = std::move(joined);
    mask_ |= other.mask_;
    if (kHidden) merge();
    return true;
  }

  void sum_out(Word bit, const Integer& if_false, const Integer& if_true) {
    for (Row& row : rows_) {
      control().poll();
      if (const Integer& weight = row.values & bit ? if_true : if_false; weight != 1)
        row.weight *= weight;
      row.values &= ~bit;
    }
    mask_ &= ~bit;
    merge();
  }

  void project_out(int hidden) {
    const Fits& high = where_true(hidden);
    for (Row& row : rows_)
      row.fits |= (row.fits & high) >> (1 << hidden) | (row.fits & ~high) << (1 << hidden);
    merge();
  }

 private:
  struct Row {
    Word values;
    Fits fits;
    Integer weight;
  };

  Control& control() const { return *rows_.get_allocator().control; }

  static Fits allowed(Word values, Fits fits, std::span<const Clause> clauses) {
    for (const Clause& clause : clauses)
      if (!((values & clause.positive) | (~values & clause.negative))) fits &= clause.fits;
    return fits;
  }

  // Adds up the rows that differ only in their weights.
  void merge() {
    HashIndex index(control());
    index.reset(size());
    HashIndex::Entry kept = 0;
    for (Row& row : rows_) {
      const Word hash = mix(kHidden ? std::hash<Fits>{}(row.fits) : 0, row.values);
      auto& entry = index.find(hash, [&](auto other) {
        return rows_[other - 1].values == row.values && rows_[other - 1].fits == row.fits;
      });
      if (entry) {
        rows_[entry - 1].weight += row.weight;
      } else {
        std::swap(rows_[kept], row);
        entry = ++kept;
      }
    }
    rows_.resize(kept);
  }

  Word mask_ = 0;  // The counted variables.
  ChargedVector<Row> rows_;
};

}  // namespace symcount::buckets
