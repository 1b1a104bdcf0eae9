// A walk in which each row takes a free column. `engines/estimates/matchings.py` has the idea.
#pragma once

#include <cstdint>

namespace symcount::particles {

struct Matching {
  using Cell = std::uint8_t;  // Whether a column is taken.

  std::size_t height, width;
  const std::int64_t *starts, *columns;  // The entries, row by row.
  // By entry: the factor for leaving its column free, which is 0 at the column's last chance; the
  // odds of taking it; and one more factor for taking it.
  const double *passes, *odds, *gains;

  std::size_t layers() const { return height; }
  std::size_t cells() const { return width; }

  double step(std::size_t row, Cell* taken, double uniform) const {
    double passed = 1, total = 0;
    std::int64_t chosen = -1;
    for (auto k = starts[row]; k < starts[row + 1]; ++k) {
      const double gone = taken[columns[k]];
      if (passes[k] > 0) {
        passed *= gone + (1 - gone) * passes[k], total += (1 - gone) * odds[k];
      } else if (!taken[columns[k]]) {
        if (chosen >= 0) return 0;
        chosen = k;
      }
    }
    if (chosen >= 0) {
      total = odds[chosen];
    } else {
      if (total == 0) return 0;
      double rest = uniform * total;
      for (auto k = starts[row]; k < starts[row + 1] && rest >= 0; ++k) {
        const bool gone = taken[columns[k]];
        rest -= !gone * odds[k], chosen = gone ? chosen : k;
      }
    }
    taken[columns[chosen]] = 1;
    return passed * total * gains[chosen];
  }
};

}  // namespace symcount::particles
