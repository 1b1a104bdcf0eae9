// Paths and cycles of a grid, cell by cell, in one array that is updated in place.
//
// The frontier cuts width + 1 edges. A state is the set of those in use, and the pairing of their
// loose ends. Each set has a block of counts, one for each pairing. A cell changes two neighbouring
// members of the set and no others, so it works on two blocks at a time. A strip of cells thus
// splits the array into groups of blocks that fit the cache, and threads share nothing.
// A path from the top to the bottom has one more loose end, imagined to the left of the frontier.
//
// Where lengths matter, a count is a polynomial in the steps taken backwards, that is up or to the
// left. A curve that does not cross itself crosses the frontier forwards and backwards in turn, so
// the set alone tells the direction of each edge. A step is booked when it leaves the frontier, and
// a block has one term less for each step that is still to be booked.
#pragma once

#include <bit>
#include <type_traits>

#include "path_grid/pairings.hpp"
#include "support/integer.hpp"
#include "support/memory.hpp"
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
  int terms;                   // Of the result. It is 0 if lengths do not matter.
  Word modulus;  // Below 2^63, for numbers of one word. With 0, they just wrap around.
};

// The size of a number that is taken modulo the grid's modulus.
struct Residue : std::integral_constant<std::size_t, 1> {};

// `Size` is the type of the number of words in a number, which may be a compile-time constant.
template <class Size, bool kGraded>
class Sweep {
 public:
  Sweep(const Grid& grid, Size words, Control& control)
      : grid_(grid),
        words_(words),
        modulus_(grid.modulus),
        imagined_(std::popcount(grid.bottom)),
        control_(control),
        team_(control),
        pairings_(std::min((grid.width + 1 + imagined_) / 2, kGraded ? grid.terms + 1 : kMaxWidth),
                  control),
        starts_(std::size_t{2} << grid.width, control),
        counts_(lay_out(), control),
        total_(span(2)) {
    constexpr std::size_t kBatch = 1 << 18;
    team_.for_each(counts_.size() / kBatch + 1, [&](std::size_t batch, int) {
      const std::size_t first = batch * kBatch;
      std::fill_n(counts_.data() + first, std::min(kBatch, counts_.size() - first), 0);
    });
  }

  std::vector<Integer> run() {
    const std::size_t cells = grid_.cells.size();
    for (std::size_t index = 0; index < cells; ++index)
      if (grid_.cells[index] & kRequired) last_required_ = index;
    present_ = grid_.top << 1;
    *block(present_) = 1;
    const int strips = strips_per_row();
    for (std::size_t row = 0; row < cells; row += grid_.width) {
      for (int strip = 0; strip < strips; ++strip) {
        const int first = grid_.width * strip / strips, stop = grid_.width * (strip + 1) / strips;
        sweep_strip(row, first, stop);
        control_.report(static_cast<double>(row + stop) / static_cast<double>(cells));
      }
      next_row();
    }
    if (imagined_) add(total_.data(), block(grid_.bottom << 1), total_.size());
    return coefficients();
  }

 private:
  static constexpr std::size_t kGroupWords = 1 << 15;

  int ends(Cut cut) const { return std::popcount(cut) + imagined_; }
  Word* block(Cut cut) { return counts_.data() + starts_[cut]; }

  // The words of one count, and of the block, of a set with so many ends.
  std::size_t span(int ends) const {
    return kGraded ? std::max(0, grid_.terms + 1 - ends / 2) * words_ : words_;
  }
  std::size_t block_words(int ends) const {
    return span(ends) ? pairings_.count(ends) * span(ends) : 0;
  }

  // Returns the words of all blocks.
  std::size_t lay_out() {
    std::size_t size = 0;
    for (Cut cut = 0; cut < starts_.size(); ++cut) {
      starts_[cut] = size;
      if (ends(cut) % 2 == 0) size += block_words(ends(cut));
    }
    return size;
  }

  // Each column outside a strip doubles the number of its groups.
  int strips_per_row() const {
    const auto outside = static_cast<int>(std::bit_width(effort() / kGroupWords));
    const int columns = std::max(1, grid_.width - outside);
    return (grid_.width + columns - 1) / columns;
  }

  // Of one cell.
  std::size_t effort() const { return counts_.size() + 2 * starts_.size(); }

  // The edges from the left and from above give their places to those down and to the right.
  void sweep_strip(std::size_t row, int first, int stop) {
    const int columns = stop - first;
    const Cut groups = 1u << (grid_.width - columns), members = 1u << (columns - 1);
    Cut present[kMaxWidth];
    for (int column = first; column < stop; ++column) {
      present[column] = present_;
      const auto onward = static_cast<Cut>(grid_.cells[row + column] & (kDown | kRight));
      present_ = (present_ & ~(3u << column)) | onward << column;
    }
    // The largest groups have the most edges, and go first.
    team_.for_each(groups, [&](std::size_t index, int) {
      const Cut outer = with_gap(groups - 1 - static_cast<Cut>(index), first, columns + 1);
      for (int column = first; column < stop; ++column)
        for (Cut member = 0; member < members; ++member) {
          const Cut rest = outer | with_gap(member << first, column, 2);
          if (!(rest & ~present[column])) visit(rest, column, row + column);
        }
    });
    control_.spend(effort() * columns);
  }

  static Cut with_gap(Cut cut, int place, int size) {
    return (cut & ((1u << place) - 1)) | cut >> place << (place + size);
  }

  // Takes a cell, for the sets that differ from `rest` only at its edges.
  void visit(Cut rest, int column, std::size_t index) {
    const int others = ends(rest), place = ends(rest & ((1u << column) - 1));
    const int cell = grid_.cells[index];
    if (others % 2) {
      const bool backwards = (place - imagined_) % 2;
      return pass(block(rest | 1u << column), block(rest | 2u << column), others, backwards, cell);
    }
    Word *neither = block(rest), *both = block(rest | 3u << column);
    if (others == 0 && index >= last_required_) add(total_.data(), both, total_.size());
    if (span(others + 2)) open(neither, both, others, place, cell & kDown && cell & kRight);
    if (cell & kRequired) std::fill_n(neither, block_words(others), 0);
    if (span(others + 2)) join(neither, both, others, place);
  }

  // One loose end arrives, and leaves by either edge.
  [[gnu::noinline]] void pass(Word* down, Word* right, int others, bool backwards, int cell) const {
    const std::size_t size = block_words(others + 1), count = span(others + 1);
    if (kGraded && backwards) {
      for (std::size_t at = size; at > words_; at -= words_)
        add_to_both(down, right, at - 2 * words_, at - words_);
      for (std::size_t at = 0; at < size; at += count)
        for (std::size_t i = at; i < at + words_; ++i) down[i] = right[i] = 0;
    } else {
      for (std::size_t at = 0; at < size; at += words_) add_to_both(down, right, at, at);
    }
    if (!(cell & kDown)) std::fill_n(down, size, 0);
    if (!(cell & kRight)) std::fill_n(right, size, 0);
  }

  // No loose end arrives, and a new piece starts if it may. This overwrites the closed loops.
  [[gnu::noinline]] void open(const Word* neither, Word* both, int others, int place,
                              bool may) const {
    const std::size_t shorter = span(others), longer = span(others + 2);
    for (const Rank rank : pairings_.splice(others, place).opened) {
      for (std::size_t i = 0; i < longer; ++i) both[rank * longer + i] = may ? neither[i] : 0;
      neither += shorter;
    }
  }

  // Two loose ends arrive, one of them backwards, and their pieces become one.
  [[gnu::noinline]] void join(Word* neither, Word* both, int others, int place) const {
    const std::size_t shorter = span(others), longer = span(others + 2);
    for (const auto [from, to] : pairings_.splice(others, place).joined) {
      add(neither + to * shorter + (shorter - longer), both + from * longer, longer);
      std::fill_n(both + from * longer, longer, 0);
    }
  }

  // Adds the numbers that fill `size` words.
  void add(Word* sums, const Word* terms, std::size_t size) const {
    for (std::size_t at = 0; at < size; at += words_)
      add_numbers(sums + at, terms + at, [&](std::size_t i, Word word) { sums[at + i] = word; });
  }

  void add_to_both(Word* a, Word* b, std::size_t from, std::size_t to) const {
    add_numbers(a + from, b + from, [&](std::size_t i, Word sum) { a[to + i] = b[to + i] = sum; });
  }

  // Unlike `limbs::add`, this can store a sum in two places straight from the registers.
  [[gnu::always_inline]] void add_numbers(const Word* a, const Word* b, auto&& store) const {
    if constexpr (std::is_same_v<Size, Residue>)
      return store(0, std::min(*a + *b, *a + *b - modulus_));
    bool carry = false;
    for (std::size_t i = 0; i < words_; ++i) {
      Word sum;
      const bool wrapped = __builtin_add_overflow(a[i], b[i], &sum);
      carry = wrapped | __builtin_add_overflow(sum, Word{carry}, &sum);
      store(i, sum);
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

  std::vector<Integer> coefficients() const {
    std::vector<Integer> result;
    std::vector<Word> number(words_ + 1);  // The last word keeps it positive.
    for (std::size_t at = 0; at < total_.size(); at += words_) {
      std::copy_n(&total_[at], std::size_t{words_}, number.begin());
      result.push_back(Integer::from_words(number));
    }
    return result;
  }

  const Grid& grid_;
  const Size words_;
  const Word modulus_;
  const int imagined_;
  Control& control_;
  Team team_;
  const Pairings pairings_;
  ChargedVector<std::size_t> starts_;
  Buffer<Word> counts_;
  std::vector<Word> total_;
  std::size_t last_required_ = 0;
  Cut present_ = 0;  // The edges of the frontier that the graph has.
};

// With numbers of a fixed size, if they are short.
template <bool kGraded, std::size_t kWords = 1>
std::vector<Integer> count_fitted(const Grid& grid, Control& control) {
  using Fixed = std::integral_constant<std::size_t, kWords>;
  if constexpr (kWords == 1)
    if (grid.modulus) return Sweep<Residue, kGraded>(grid, Residue(), control).run();
  if constexpr (kWords > (kGraded ? 3 : 5))
    return Sweep<std::size_t, kGraded>(grid, grid.words, control).run();
  else if (grid.words == kWords)
    return Sweep<Fixed, kGraded>(grid, Fixed(), control).run();
  else
    return count_fitted<kGraded, kWords + 1>(grid, control);
}

// Coefficient k is for k steps backwards, not counting the last one of a cycle.
inline std::vector<Integer> count(const Grid& grid, Control& control) {
  return grid.terms ? count_fitted<true>(grid, control) : count_fitted<false>(grid, control);
}

}  // namespace symcount::path_grid
