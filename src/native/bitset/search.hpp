// Depth-first search for exact covers, on tables that narrow as the search deepens.
//
// Idea: branch on the item with the fewest live options. Once few options are live, pack them
// into a table of their own, so that the many nodes near the leaves work on a few words each.
// The work that the first branches of a node took tells whether packing pays for the others.
//
// Cost: a node takes one population count for each open item and word of options.
// Source: the search is Algorithm X of Knuth, "Dancing links".
#pragma once

#include <deque>
#include <utility>

#include "bitset/tallies.hpp"

namespace symcount::bitset {

// Work, in about nanoseconds, of a node and of packing a table.
constexpr std::uint64_t node_work(std::uint64_t items, std::uint64_t words) {
  return 30 + 3 * items * (words + 2) / 4;
}
constexpr std::uint64_t packing_work(std::uint64_t rows, std::uint64_t words) {
  return 150 + 3 * rows * (words + 2);
}

// One thread's search, which adds up one of the tallies.
template <class Cpu, class Tally>
class alignas(64) Search {
 public:
  using Sum = Tally::Sum;

  Search(const Tally& tally, Control& control) : tally_(tally), control_(control) {}

  Tally& tally() { return tally_; }

  // After a stop, the branches that `count` had finished, without the weights that lead to them.
  const Sum& finished() const { return finished_; }

  // The sum over the ways to complete a state.
  Sum count(const Table& table, const Word* state) {
    if (!table.open_items(state)) return 1;
    Word* stack = level(0).stack_for(table);
    std::copy_n(state, table.stride(), stack);
    Sum sum = enter(table, stack, 0);
    tally_.leave(table);
    book();
    return sum;
  }

 private:
  static constexpr std::uint64_t work_batch = 100'000;

  // What the search needs after so many packings.
  struct Level {
    explicit Level(Control& control) : table(control), stack(control) {}

    // Room for the states along any path.
    Word* stack_for(const Table& searched) {
      const std::size_t depth = std::min(searched.items(), searched.options());
      const std::size_t size = (depth + 1) * searched.stride() + cache_line;
      if (stack.size() < size) stack.resize(size);
      return stack.data();
    }

    static constexpr int cache_line = 8;  // Words that keep the stacks of two threads apart.
    Table table;
    ChargedVector<Word> stack;
  };

  Level& level(std::size_t packings) {
    if (packings == levels_.size()) levels_.emplace_back(control_);
    return levels_[packings];
  }

  // Goes on with the code for the width of this table.
  template <int Width = Cpu::widest_unrolled>
  Sum enter(const Table& table, Word* state, int packings) {
    if constexpr (Width != any_width)
      if (table.words() != Width || table.item_words() != 1)
        return enter<Width - 1>(table, state, packings);
    return branch<Width>(table, state, table.choose<Width>(state), packings);
  }

  Sum pack(const Table& wide, const Word* state, int packings) {
    Level& narrow = level(packings + 1);
    Cpu::call([&] { narrow.table.template pack<Cpu>(wide, state); });
    work_ += packing_work(narrow.table.options() + narrow.table.items(), wide.words());
    Word* stack = narrow.stack_for(narrow.table);
    narrow.table.write_start(stack);
    tally_.leave(wide);
    Sum sum = Cpu::call([&] { return enter(narrow.table, stack, packings + 1); });
    tally_.leave(narrow.table);
    return sum;
  }

  // A finished option leaves the state, so that a packed table can take over at any branch.
  template <int Width>
  Sum branch(const Table& table, Word* state, Choice choice, int packings) {
    return Cpu::call([=, this, &table] {
      if (work_ - booked_ > work_batch) book();
      const std::uint64_t work_before = work_;
      Word* next = state + table.stride<Width>();
      Sum sum = 0;
      int done = 0;
      bool packs = false;
      try {
        table.for_each_option<Width>(state, choice.item, [&](int option) {
          if (packs) return;
          table.take<Width>(state, option, next);
          tally_.descend(table, option);
          tally_.add(sum, visit<Width>(table, next, packings), table, option);
          if constexpr (Width != 1) {
            flip(state, option);
            ++done;
            packs =
                packing_pays<Width>(table, state, work_ - work_before, done, choice.options - done);
          }
        });
        if (packs) Portable::call([&] { sum += pack(table, state, packings); });
      } catch (...) {
        if constexpr (Width != 1) Portable::call([this, sum] { finished_ += sum; });
        throw;
      }
      return sum;
    });
  }

  // Expects the branches that are `left` to be like those `done`, which took so much `work`.
  template <int Width>
  static bool packing_pays(const Table& table, const Word* state, std::uint64_t work, int done,
                           int left) {
    const auto repays = [&](std::uint64_t price) { return work * left > 5 * price * done; };
    if (!repays(packing_work(0, 0))) return false;
    const int live = table.live_options<Width>(state), words = table.words<Width>();
    return 2 * words_for(live) <= words && repays(packing_work(live, words));
  }

  void book() { control_.spend(work_ - std::exchange(booked_, work_)); }

  // Settles leaves and dead ends without a call.
  template <int Width>
  Sum visit(const Table& table, Word* state, int packings) {
    const int open = table.open_items<Width>(state);
    work_ += node_work(open, table.words<Width>());
    if (!open) return 1;
    const Choice choice = table.choose<Width>(state);
    if (!choice.options) return 0;
    if (!Tally::weighted && open == 1) {
      tally_.template finish<Width>(table, state, choice);
      return choice.options;
    }
    return branch<Width>(table, state, choice, packings);
  }

  Tally tally_;
  Control& control_;
  std::deque<Level> levels_;
  std::uint64_t work_ = 0, booked_ = 0;
  Sum finished_ = 0;
};

}  // namespace symcount::bitset
