// Paths and cycles of a grid, cell by cell, in one array that is updated in place.
//
// The frontier cuts width + 1 edges. A state is the set of those in use, and the pairing of their
// loose ends. Each set has a block of counts, one for each pairing. A cell changes two neighbouring
// members of the set and no others, so it works on two blocks at a time, and threads share nothing.
// A path from the top to the bottom has one more loose end, imagined to the left of the frontier.
#pragma once

#include <bit>
#include <type_traits>

#include "path_grid/pairings.hpp"
#include "support/integer.hpp"
#include "support/team.hpp"

namespace symcount::path_grid {

constexpr int kMaxWidth = 24;
enum Cell { kDown = 1, kRight = 2, kRequired = 4 };

using Cut = std::uint32_t;  // A set of the edges that the frontier cuts, from the left.

struct Grid {
  int width;
  std::span<const int> cells;  // Row by row.
  Cut top, bottom;             // The columns of the ends: none, one and one, or two at the top.
  std::size_t words;           // Enough for the count. Other sums may wrap around.
};

// `Size` is the type of the number of words in a count, which may be a compile-time constant.
template <class Size>
class Sweep {
 public:
  Sweep(const Grid& grid, Size words, Control& control)
      : grid_(grid),
        words_(words),
        imagined_(std::popcount(grid.bottom)),
        control_(control),
        pairings_((grid.width + 1 + imagined_) / 2, control),
        starts_(std::size_t{2} << grid.width, control),
        counts_(control),
        total_(words + 1),
        team_(control) {
    std::size_t size = 0;
    for (Cut cut = 0; cut < starts_.size(); ++cut) {
      starts_[cut] = size;
      if (ends(cut) % 2 == 0) size += pairings_.count(ends(cut)) * words_;
    }
    counts_.reserve(size);
    while (counts_.size() < size) {
      control_.poll();
      counts_.resize(std::min(size, counts_.size() + kBatchWords));
    }
  }

  Integer run() {
    const auto cells = grid_.cells;
    std::size_t last_required = 0;
    for (std::size_t index = 0; index < cells.size(); ++index)
      if (cells[index] & kRequired) last_required = index;
    present_ = grid_.top << 1;
    *block(present_) = 1;
    for (std::size_t index = 0; index < cells.size(); ++index) {
      const int column = static_cast<int>(index % grid_.width);
      if (!imagined_ && index >= last_required) add(total_.data(), block(3u << column));
      visit(column, cells[index]);
      if (column == grid_.width - 1) next_row();
      control_.report(static_cast<double>(index + 1) / static_cast<double>(cells.size()));
    }
    if (imagined_) add(total_.data(), block(grid_.bottom << 1));
    return Integer::from_words(total_);
  }

 private:
  static constexpr std::size_t kBatchWords = 1 << 17;

  int ends(Cut cut) const { return std::popcount(cut) + imagined_; }
  Word* block(Cut cut) { return &counts_[starts_[cut]]; }

  void add(Word* sum, const Word* term) const {
    bool carry = false;
    for (std::size_t i = 0; i < words_; ++i) {
      Word word;
      const bool wrapped = __builtin_add_overflow(sum[i], term[i], &word);
      carry = wrapped | __builtin_add_overflow(word, Word{carry}, &sum[i]);
    }
  }
  void copy_or_clear(Word* to, const Word* from, bool copy) const {
    for (std::size_t i = 0; i < words_; ++i) to[i] = copy ? from[i] : 0;
  }
  void clear(Word* count) const { std::fill_n(count, std::size_t{words_}, 0); }

  // The edges from the left and from above give their places to those down and to the right.
  void visit(int column, int cell) {
    const Cut before = (1u << column) - 1, others = 1u << (grid_.width - 1);
    const std::size_t batches = std::min<std::size_t>(others, counts_.size() / kBatchWords + 1);
    team_.for_each(batches, [&](std::size_t batch, int) {
      for (auto other = static_cast<Cut>(others * batch / batches),
                stop = static_cast<Cut>(others * (batch + 1) / batches);
           other < stop; ++other) {
        const Cut rest = (other & before) | (other & ~before) << 2;
        if (rest & ~present_) continue;
        ends(rest) % 2 ? pass(rest, column, cell) : open_or_join(rest, column, cell);
      }
    });
    control_.spend(counts_.size());
    present_ = (present_ & ~(3u << column)) | static_cast<Cut>(cell & (kDown | kRight)) << column;
  }

  // One loose end arrives, and leaves by either edge.
  void pass(Cut rest, int column, int cell) {
    Word *down = block(rest | 1u << column), *right = block(rest | 2u << column);
    const std::size_t size = pairings_.count(ends(rest) + 1) * words_;
    for (std::size_t at = 0; at < size; at += words_) {
      add(down + at, right + at);
      copy_or_clear(right + at, down + at, true);
    }
    if (!(cell & kDown)) std::fill_n(down, size, 0);
    if (!(cell & kRight)) std::fill_n(right, size, 0);
  }

  // No loose end arrives and a new piece may start, or two arrive and their pieces become one.
  void open_or_join(Cut rest, int column, int cell) {
    Word *neither = block(rest), *both = block(rest | 3u << column);
    const Splice& splice = pairings_.splice(ends(rest), ends(rest & ((1u << column) - 1)));
    const bool may_open = cell & kDown && cell & kRight;
    for (std::size_t rank = 0; rank < splice.opened.size(); ++rank)
      copy_or_clear(both + splice.opened[rank] * words_, neither + rank * words_, may_open);
    if (cell & kRequired) std::fill_n(neither, splice.opened.size() * words_, 0);
    for (const auto [longer, shorter] : splice.joined) {
      add(neither + shorter * words_, both + longer * words_);
      clear(both + longer * words_);
    }
  }

  // The unused last edge of the frontier becomes its first. Blocks are renamed, not moved.
  void next_row() {
    ChargedVector<std::size_t> starts(starts_.size(), control_);
    const std::size_t half = starts.size() / 2;
    for (std::size_t cut = 0; cut < half; ++cut) {
      starts[2 * cut] = starts_[cut];
      starts[2 * cut + 1] = starts_[half + cut];
    }
    starts_.swap(starts);
    present_ <<= 1;
  }

  const Grid& grid_;
  const Size words_;
  const int imagined_;
  Control& control_;
  const Pairings pairings_;
  ChargedVector<std::size_t> starts_;
  ChargedVector<Word> counts_;
  std::vector<Word> total_;
  Cut present_ = 0;  // The edges of the frontier that the graph has.
  Team team_;
};

template <std::size_t kWords = 1>
Integer count(const Grid& grid, Control& control) {
  if constexpr (kWords > 5)
    return Sweep(grid, grid.words, control).run();
  else if (grid.words == kWords)
    return Sweep(grid, std::integral_constant<std::size_t, kWords>(), control).run();
  else
    return count<kWords + 1>(grid, control);
}

}  // namespace symcount::path_grid
