// The ways to pair loose ends without crossings, and how a cell changes them.
//
// A pairing is a word of balanced brackets, with the first in the lowest bit and 1 for an opening
// one. It is known by its rank among the words of its length.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "support/control.hpp"

namespace symcount::path_grid {

using Brackets = std::uint32_t;
using Rank = std::uint32_t;

// Relates the pairings of some ends to those with two more ends, side by side at one place.
struct Splice {
  struct Join {
    Rank longer, shorter;
  };

  ChargedVector<Rank> opened;  // For each shorter pairing: with the new ends paired together.
  ChargedVector<Join> joined;  // For each other longer pairing: what joining the two ends leaves.
};

class Pairings {
 public:
  Pairings(int most_pairs, Control& control) : words_(most_pairs + 1) {
    words_[0] = {0};
    for (int pairs = 1; pairs <= most_pairs; ++pairs) {
      for (int inside = 0; inside < pairs; ++inside)
        for (const Brackets inner : words_[inside])
          for (const Brackets after : words_[pairs - 1 - inside])
            words_[pairs].push_back(1 | inner << 1 | after << (2 * inside + 2));
      std::ranges::sort(words_[pairs]);
      auto& splices = splices_.emplace_back();
      for (int place = 0; place < 2 * pairs - 1; ++place) {
        control.poll();
        splices.push_back(tabulate(pairs, place, control));
      }
    }
  }

  std::size_t count(int ends) const { return words_[ends / 2].size(); }
  // For two more ends, after the first `place` of `ends`.
  const Splice& splice(int ends, int place) const { return splices_[ends / 2][place]; }

 private:
  static int partner(Brackets word, int place) {
    const Brackets kind = word >> place & 1;
    for (int depth = 1; depth; depth += (word >> place & 1) == kind ? 1 : -1)
      place += kind ? 1 : -1;
    return place;
  }

  Splice tabulate(int pairs, int place, Control& control) const {
    const auto &longer = words_[pairs], &shorter = words_[pairs - 1];
    Splice splice{ChargedVector<Rank>(shorter.size(), control),
                  ChargedVector<Splice::Join>(control)};
    splice.joined.reserve(longer.size() - shorter.size());
    for (Rank rank = 0; rank < longer.size(); ++rank) {
      Brackets word = longer[rank];
      const auto [low, high] = std::minmax({partner(word, place), partner(word, place + 1)});
      word = (word | 1u << low) & ~(1u << high);
      word = (word & ((1u << place) - 1)) | word >> (place + 2) << place;
      const auto rest =
          static_cast<Rank>(std::ranges::lower_bound(shorter, word) - shorter.begin());
      if (low == place)
        splice.opened[rest] = rank;
      else
        splice.joined.push_back({rank, rest});
    }
    return splice;
  }

  std::vector<std::vector<Brackets>> words_;
  std::vector<std::vector<Splice>> splices_;
};

}  // namespace symcount::path_grid
