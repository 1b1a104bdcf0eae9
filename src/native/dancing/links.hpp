// The matrix of an exact cover, from which options are removed and restored in place.
//
// Idea: the options that hold an item form a doubly linked list. An unlinked cell keeps its
// links, so it can go back as long as changes are undone in reverse.
// Cost: constant for each cell that is removed or restored.
// Source: Knuth, "Dancing links"; colours as in The Art of Computer Programming, 7.2.2.1.
#pragma once

#include <bit>
#include <ranges>
#include <span>
#include <vector>

#include "support/integer.hpp"

namespace symcount::dancing {

inline constexpr int kNone = -1;
inline constexpr std::size_t kWorkPerStep = 30;  // A step is about the handling of one option.

// Option k has the cells from `starts[k]` to `starts[k + 1]`, and at least one primary item.
struct Problem {
  int primary, items;
  std::span<const int> starts, cell_items, cell_colours;  // Colour 0 shares with nothing.
  std::span<const Integer> weights;
};

// A set of items. The last word is always zero.
struct Bits {
  explicit Bits(int items) : words(items / 64 + 2) {}
  void flip(int item) { words[item / 64] ^= Word{1} << item % 64; }
  std::vector<Word> words;
};

class Links {
 public:
  struct Mark {
    std::size_t removed, coloured;
    int covered;
  };

  explicit Links(const Problem& problem)
      : problem_(problem),
        heads_(static_cast<int>(problem.cell_items.size())),
        cells_(heads_ + problem.items),
        sizes_(problem.items),
        colours_(problem.items),
        live_(problem.items),
        forced_(problem.items),
        coloured_(problem.items),
        emptied_(problem.primary) {
    for (int head = heads_; head < heads_ + items(); ++head)
      cells_[head] = {head, head, head - heads_, kNone};
    for (int option = 0; option < options(); ++option)
      for (const int cell : cells_of(option)) {
        const int item = problem.cell_items[cell], head = heads_ + item;
        cells_[cell] = {cells_[head].up, head, item, option};
        relink(cell);
      }
  }

  int primary() const { return problem_.primary; }
  int items() const { return problem_.items; }
  int options() const { return static_cast<int>(problem_.starts.size()) - 1; }
  int cells() const { return heads_; }
  int item_at(int cell) const { return cells_[cell].item; }
  int option_at(int cell) const { return cells_[cell].option; }
  std::ranges::iota_view<int, int> cells_of(int option) const {
    return std::views::iota(problem_.starts[option], problem_.starts[option + 1]);
  }

  // Calls `visit(cell)` for each remaining option of the item; it may remove that option.
  template <class Visit>
  void for_column(int item, Visit&& visit) const {
    for (int cell = cells_[heads_ + item].down; cell < heads_; cell = cells_[cell].down)
      visit(cell);
  }

  int size(int item) const { return sizes_[item]; }
  int colour(int item) const { return colours_[item]; }
  const Bits& live() const { return live_; }  // The items that have an option left.
  const Bits& coloured() const { return coloured_; }
  bool solved() const { return covered_ == primary(); }
  bool stuck() const { return emptied_ > covered_; }  // An uncovered primary item has no option.

  // The first primary item with just one option, or kNone.
  int forced_item() const {
    if (forced_count_ == 0) return kNone;
    int index = 0;
    while (!forced_.words[index]) ++index;
    return index * 64 + std::countr_zero(forced_.words[index]);
  }

  // The first primary item with the fewest options, among the live items in words `first` to
  // `last` of a set. No item may be forced, so two options cannot be bettered.
  int scarcest(const Bits& among, int first, int last) const {
    int best = kNone;
    for (int index = first; index <= last; ++index)
      for (Word rest = among.words[index]; rest; rest &= rest - 1) {
        const int item = index * 64 + std::countr_zero(rest);
        if (item >= primary()) return best;
        if (sizes_[item] == 2) return item;
        if (best == kNone || sizes_[item] < sizes_[best]) best = item;
      }
    return best;
  }

  // Removes all options of the item.
  void cover(int item) {
    covered_ += item < primary();
    for_column(item, [&](int cell) { remove(option_at(cell)); });
  }

  // Takes an option of the item that was just covered, and removes those that clash with it.
  void commit(int option, int covered_item) {
    for (const int cell : cells_of(option)) {
      if (const int colour = problem_.cell_colours[cell])
        purify(item_at(cell), colour);
      else if (item_at(cell) != covered_item)
        cover(item_at(cell));
    }
  }

  // The options that are out, in the order of their removal.
  const std::vector<int>& removed() const { return removed_; }
  Mark mark() const { return {removed_.size(), purified_.size(), covered_}; }

  void undo(const Mark& mark) {
    for (; removed_.size() > mark.removed; removed_.pop_back())
      for (const int cell : cells_of(removed_.back())) relink(cell);
    for (; purified_.size() > mark.coloured; purified_.pop_back()) {
      colours_[purified_.back()] = 0;
      coloured_.flip(purified_.back());
    }
    covered_ = mark.covered;
  }

 private:
  struct Cell {
    int up, down, item, option;
  };

  void purify(int item, int colour) {
    if (colours_[item]) return;
    colours_[item] = colour;
    coloured_.flip(item);
    purified_.push_back(item);
    for_column(item, [&](int cell) {
      if (problem_.cell_colours[cell] != colour) remove(option_at(cell));
    });
  }

  void remove(int option) {
    removed_.push_back(option);
    for (const int cell : cells_of(option)) {
      const Cell& links = cells_[cell];
      cells_[links.up].down = links.down;
      cells_[links.down].up = links.up;
      if (const int size = --sizes_[links.item]; size < 2) cross(links.item, size, -1);
    }
  }

  void relink(int cell) {
    const Cell& links = cells_[cell];
    cells_[links.up].down = cells_[links.down].up = cell;
    if (const int size = sizes_[links.item]++; size < 2) cross(links.item, size, +1);
  }

  // The item's size has moved by `step` between `lower`, which is 0 or 1, and `lower + 1`.
  void cross(int item, int lower, int step) {
    if (lower == 0) live_.flip(item);
    if (item >= primary()) return;
    forced_.flip(item);
    forced_count_ += lower == 0 ? step : -step;
    if (lower == 0) emptied_ -= step;
  }

  Problem problem_;
  int heads_;  // The list heads follow the cells of the options.
  std::vector<Cell> cells_;
  std::vector<int> sizes_, colours_, removed_, purified_;
  Bits live_, forced_, coloured_;
  int emptied_, covered_ = 0, forced_count_ = 0;  // Numbers of primary items.
};

}  // namespace symcount::dancing
