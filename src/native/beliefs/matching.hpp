// A constraint as a matching: each row takes one of its entries, and no column is taken twice.
#pragma once

#include <algorithm>
#include <ranges>
#include <vector>

namespace symcount::beliefs {

// The column of an entry that is in conflict with no other.
inline constexpr int kNoColumn = -1;

struct Entry {
  int edge;  // Where its weight and its minor are kept.
  int column;
};

using Row = std::vector<Entry>;

struct Matching {
  std::vector<Row> rows;
  std::vector<bool> required;  // By column: whether some row must take it.

  std::size_t entries() const {
    std::size_t total = 0;
    for (const Row& row : rows) total += row.size();
    return total;
  }

  // How many rows can take each column.
  std::vector<int> takers() const {
    std::vector<int> count(required.size());
    for (const Row& row : rows)
      for (const Entry& entry : row)
        if (entry.column != kNoColumn) ++count[entry.column];
    return count;
  }

  // With no more columns than rows that need one, all columns are taken.
  void require_tight_columns() {
    const auto count = takers();
    const auto needy = std::ranges::count_if(rows, [](const Row& row) {
      return std::ranges::find(row, kNoColumn, &Entry::column) == row.end();
    });
    if (std::ranges::count_if(count, [](int n) { return n > 0; }) > needy) return;
    for (std::size_t column = 0; column < count.size(); ++column)
      if (count[column] > 0) required[column] = true;
  }
};

}  // namespace symcount::beliefs
