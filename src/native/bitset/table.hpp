// An exact cover as bit sets, and the two steps of a search: choose an item, take an option.
//
// A state of the search is a row of words: the live options, then the open primary items.
// Secondary items and colours show only in which options are compatible.
//
// Cost: n^2 / 8 bytes for n options.
#pragma once

#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include "bitset/gather.hpp"
#include "support/control.hpp"

namespace symcount::bitset {

// Option `o` has the entries from `starts[o]` to `starts[o + 1]`. Colour 0 is no colour.
struct Problem {
  int primary, items;
  std::span<const int> starts, entry_items, entry_colours;

  int options() const { return static_cast<int>(starts.size()) - 1; }
};

// An open item and the number of its live options.
struct Choice {
  int item, options;
};

// The template parameter `Width` is the number of words in a set of options, for a table with at
// most 64 items. Any table can be read with `any_width`.
constexpr int any_width = 0;

class Table {
 public:
  explicit Table(Control& control) : control_(control), rows_(control), origins_(control) {}

  Table(const Problem& problem, Control& control) : Table(control) {
    resize(problem.options(), problem.primary);
    std::iota(origins_.begin(), origins_.end(), 0);
    const std::vector<Word> all = start();
    std::vector<std::vector<Use>> uses(problem.items);
    for (int option = 0; option < options_; ++option) {
      control.spend(stride());
      std::ranges::copy(all, row(option));
      for (int e = problem.starts[option]; e < problem.starts[option + 1]; ++e) {
        const int item = problem.entry_items[e];
        uses[item].push_back({problem.entry_colours[e], option});
        if (item >= items_) continue;
        flip(row(option) + words_, item);
        flip(row(options_ + item), option);
      }
    }
    for (auto& of_item : uses) separate(of_item);
  }

  int options() const { return options_; }
  int items() const { return items_; }
  // The number that an option has in the problem.
  int origin(int option) const { return origins_[option]; }

  template <int Width = any_width>
  int words() const {
    return Width ? Width : words_;
  }
  template <int Width = any_width>
  int item_words() const {
    return Width ? 1 : item_words_;
  }
  // The words in a state.
  template <int Width = any_width>
  int stride() const {
    return words<Width>() + item_words<Width>();
  }

  // The state in which nothing is taken.
  std::vector<Word> start() const {
    std::vector<Word> state(stride());
    write_start(state.data());
    return state;
  }
  void write_start(Word* state) const {
    write_range(state, options_);
    write_range(state + words_, items_);
  }

  template <int Width = any_width>
  int live_options(const Word* state) const {
    return size_of(state, words<Width>());
  }
  template <int Width = any_width>
  int open_items(const Word* state) const {
    return size_of(state + words<Width>(), item_words<Width>());
  }

  // The item with the fewest live options, of which there must be one. In a wide table, where a
  // look at an item costs more than a mispredicted branch, any item with under two will do.
  template <int Width = any_width>
  Choice choose(const Word* state) const {
    const Word* open = state + words<Width>();
    Word best = std::numeric_limits<Word>::max();
    for (int w = 0; w < item_words<Width>(); ++w)
      for (Word rest = open[w]; rest; rest &= rest - 1) {
        const int item = 64 * w + std::countr_zero(rest);
        const Word* holders = row<Width>(options_ + item);
        Word options = 0;
        for (int k = 0; k < words<Width>(); ++k) options += std::popcount(holders[k] & state[k]);
        if (Width == any_width && options < 2) return {item, static_cast<int>(options)};
        best = std::min(best, options << 32 | static_cast<unsigned>(item));
      }
    return {static_cast<int>(best & 0xffffffff), static_cast<int>(best >> 32)};
  }

  template <int Width = any_width, class Visit>
  void for_each_option(const Word* state, int item, Visit&& visit) const {
    for_each_common(state, row<Width>(options_ + item), words<Width>(), visit);
  }

  template <int Width = any_width>
  void take(const Word* state, int option, Word* next) const {
    const Word* kept = row<Width>(option);
    for (int w = 0; w < stride<Width>(); ++w) next[w] = state[w] & kept[w];
  }

  // Becomes the table of just the live options and open items of a state of `wide`.
  template <class Cpu>
  void pack(const Table& wide, const Word* state) {
    resize(wide.live_options(state), wide.open_items(state));
    const Word* open = state + wide.words_;
    live_.select<Cpu>(state, wide.words_);
    open_.select<Cpu>(open, wide.item_words_);
    int next = 0;
    for_each_common(state, state, wide.words_, [&](int option) {
      origins_[next] = wide.origins_[option];
      Word* packed = row(next++);
      live_.apply<Cpu>(wide.row(option), packed);
      open_.apply<Cpu>(wide.row(option) + wide.words_, packed + words_);
    });
    for_each_common(open, open, wide.item_words_, [&](int item) {
      live_.apply<Cpu>(wide.row(wide.options_ + item), row(next++));
    });
  }

 private:
  struct Use {
    int colour, option;
  };

  // A row for each option, with what taking it leaves of a state; then a row for each item, with
  // the options that hold it.
  template <int Width = any_width>
  const Word* row(int index) const {
    return rows_.data() + static_cast<std::size_t>(index) * stride<Width>();
  }
  Word* row(int index) { return rows_.data() + static_cast<std::size_t>(index) * stride(); }

  void resize(int options, int items) {
    options_ = options;
    items_ = items;
    words_ = words_for(options);
    item_words_ = words_for(items);
    const std::size_t size = (static_cast<std::size_t>(options) + items) * stride();
    rows_.reserve(size);
    while (rows_.size() < size) {  // In steps, since a gigabyte takes seconds to clear.
      control_.poll();
      rows_.resize(std::min(size, rows_.size() + (1 << 20)));
    }
    origins_.resize(options);
  }

  // Makes the options that use one item incompatible, unless they give it the same colour.
  void separate(std::vector<Use>& uses) {
    std::ranges::sort(uses, {}, &Use::colour);
    std::vector<Word> allowed(words_, ~Word{0});
    const auto toggle = [&](std::span<const Use> some) {
      for (const Use& use : some) flip(allowed.data(), use.option);
    };
    toggle(uses);
    for (auto first = uses.begin(), last = first; first != uses.end(); first = last) {
      last = std::ranges::upper_bound(uses, first->colour, {}, &Use::colour);
      const std::span<const Use> alike(first, last);
      if (first->colour) toggle(alike);
      for (const Use& use : alike) {
        control_.spend(words_);
        Word* kept = row(use.option);
        for (int w = 0; w < words_; ++w) kept[w] &= allowed[w];
      }
      if (first->colour) toggle(alike);
    }
  }

  static void write_range(Word* set, int size) {
    std::fill_n(set, size / 64, ~Word{0});
    if (size % 64) set[size / 64] = (Word{1} << size % 64) - 1;
  }

  Control& control_;
  int options_ = 0, items_ = 0, words_ = 0, item_words_ = 0;
  ChargedVector<Word> rows_;
  ChargedVector<int> origins_;
  Gather live_, open_;  // Kept, so that packing seldom allocates.
};

}  // namespace symcount::bitset
