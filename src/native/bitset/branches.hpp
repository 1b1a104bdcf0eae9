// The top of the search tree, cut into branches of about equal work for other machines to search.
//
// Idea: the options of any item part the covers. So the branch with the most work, as random probes
// tell it, is replaced by its children until there are enough. A branch is named by the options
// that it takes, which mean the same on any machine.
//
// Cost: a thousandth of the search's own work for each level of the cut, within bounds.
#pragma once

#include "bitset/probes.hpp"

namespace symcount::bitset {

using Taken = std::vector<int>;

inline std::vector<Word> state_after(const Table& table, const Taken& taken) {
  std::vector<Word> state = table.start();
  for (const int option : taken) table.take(state.data(), option, state.data());
  return state;
}

// About `wanted` branches, largest first, whose sums add up to the whole.
inline std::vector<Taken> branches(const Table& table, std::size_t wanted, Control& control) {
  constexpr double kLeastEffort = 2e4, kMostEffort = 1e6, kShare = 1e-3;
  struct Branch {
    Taken taken;
    double work;  // 0 for a cover, which has no children.
  };
  Probes probes(table, control);
  std::vector<Branch> heap{{{}, table.items() ? 1.0 : 0.0}};
  // Where most branches die the heap stays small, so the steps need a bound of their own.
  for (std::size_t steps = 16 * wanted + table.items(); steps && heap.size() < wanted; --steps) {
    if (heap.empty() || !heap.front().work) break;
    std::ranges::pop_heap(heap, {}, &Branch::work);
    const Taken taken = std::move(heap.back().taken);
    heap.pop_back();
    control.poll();
    const std::vector<Word> state = state_after(table, taken);
    std::vector<Word> next = state;
    table.for_each_option(state.data(), table.choose(state.data()).item, [&](int option) {
      table.take(state.data(), option, next.data());
      const bool open = table.open_items(next.data());
      heap.push_back({taken, open ? probes.estimate(next, kLeastEffort, kMostEffort, kShare) : 0});
      heap.back().taken.push_back(option);
      std::ranges::push_heap(heap, {}, &Branch::work);
    });
  }
  Portable::call([&] { std::ranges::sort(heap, std::greater{}, &Branch::work); });
  std::vector<Taken> sorted;
  for (Branch& branch : heap) sorted.push_back(std::move(branch.taken));
  return sorted;
}

}  // namespace symcount::bitset
