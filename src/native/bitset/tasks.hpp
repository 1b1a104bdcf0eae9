// The search on all cores: the top of its tree is cut into tasks, which threads take in turn.
//
// Idea: the state with the most live options is likely to have the largest subtree, so it is the
// first to be split, and the first to be searched.
#pragma once

#include "bitset/branches.hpp"
#include "bitset/search.hpp"
#include "support/team.hpp"

namespace symcount::bitset {

struct Task {
  ChargedVector<Word> state;
  Integer weight;  // Of the options that are taken.
  int live_options;
};

// About `wanted` tasks, largest first, whose sums add up to that of the `roots`.
// No weights means all 1.
inline std::vector<Task> split(const Table& table, std::span<const Integer> weights,
                               std::span<const Taken> roots, std::size_t wanted, Control& control) {
  std::vector<Task> heap;
  for (const Taken& taken : roots) {
    const std::vector<Word> state = state_after(table, taken);
    Integer weight = 1;
    if (!weights.empty())
      for (const int option : taken) weight = weight * weights[option];
    heap.push_back(
        {{state.begin(), state.end(), control}, weight, table.live_options(state.data())});
  }
  std::ranges::make_heap(heap, {}, &Task::live_options);
  // Where most branches die the heap stays small, so the steps need a bound of their own.
  for (std::size_t steps = 16 * wanted + table.items(); steps && heap.size() < wanted; --steps) {
    if (heap.empty() || !heap.front().live_options) break;
    std::ranges::pop_heap(heap, {}, &Task::live_options);
    const Task task = std::move(heap.back());
    heap.pop_back();
    const Word* state = task.state.data();
    control.spend(node_work(table.open_items(state), table.words()));
    table.for_each_option(state, table.choose(state).item, [&](int option) {
      control.spend(table.stride());
      Task next{task.state, weights.empty() ? task.weight : task.weight * weights[option], 0};
      table.take(state, option, next.state.data());
      next.live_options = table.live_options(next.state.data());
      heap.push_back(std::move(next));
      std::ranges::push_heap(heap, {}, &Task::live_options);
    });
  }
  Portable::call([&] { std::ranges::sort(heap, std::greater{}, &Task::live_options); });
  return heap;
}

// Apart from `count`, so that all kinds of sum share one copy.
template <class Cpu>
std::vector<Task> split_on(const Table& table, std::span<const Integer> weights,
                           std::span<const Taken> roots, std::size_t wanted, Control& control) {
  return Cpu::call([&] { return split(table, weights, roots, wanted, control); });
}

template <class Cpu, class Sum>
Integer count(const Table& table, std::span<const Integer> weights, std::span<const Taken> roots,
              std::size_t wanted_tasks, Control& control) {
  const auto tasks = split_on<Cpu>(table, weights, roots, wanted_tasks, control);
  Team team(control);
  std::deque<Search<Cpu, Sum>> searches;
  for (int worker = 0; worker < team.size(); ++worker) searches.emplace_back(weights, control);
  std::mutex mutex;
  Integer total;
  double done = 0;
  team.for_each(tasks.size(), [&](std::size_t index, int worker) {
    const Integer sum = searches[worker].count(table, tasks[index].state.data());
    const std::lock_guard lock(mutex);
    total += sum * tasks[index].weight;
    control.report(++done / tasks.size());
  });
  return total;
}

}  // namespace symcount::bitset
