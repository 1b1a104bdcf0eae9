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
  Taken taken;
  int live_options;
};

// No weights means all 1.
inline Integer weight_of(std::span<const int> options, std::span<const Integer> weights) {
  Integer weight = 1;
  if (!weights.empty())
    for (const int option : options) weight *= weights[option];
  return weight;
}

// About `wanted` tasks, largest first, whose sums add up to that of the `roots`.
inline std::vector<Task> split(const Table& table, std::span<const Taken> roots, std::size_t wanted,
                               Control& control) {
  std::vector<Task> heap;
  for (const Taken& taken : roots) {
    const std::vector<Word> state = state_after(table, taken);
    heap.push_back(
        {{state.begin(), state.end(), control}, taken, table.live_options(state.data())});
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
      Task next{task.state, task.taken, 0};
      next.taken.push_back(option);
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
std::vector<Task> split_on(const Table& table, std::span<const Taken> roots, std::size_t wanted,
                           Control& control) {
  return Cpu::call([&] { return split(table, roots, wanted, control); });
}

// A team, with a search for each of its threads.
template <class Cpu, class Tally>
class Searches {
 public:
  Searches(const Tally& tally, Control& control) : control_(control), team_(control) {
    for (int worker = 0; worker < team_.size(); ++worker) searches_.emplace_back(tally, control);
  }

  // Calls `run(task, search)` for each task, and reports the progress.
  void for_each(std::size_t tasks, auto&& run) {
    std::atomic<std::size_t> done = 0;
    team_.for_each(tasks, [&](std::size_t task, int worker) {
      run(task, searches_[worker]);
      control_.report(1.0 * ++done / tasks);
    });
  }

  auto& all() { return searches_; }

 private:
  Control& control_;
  std::deque<Search<Cpu, Tally>> searches_;
  Team team_;
};

// Adds to the total. If it is stopped, and no weight is below 1, that is a lower bound.
template <class Cpu, class Sum>
void count(const Table& table, std::span<const Integer> weights, std::span<const Taken> roots,
           std::size_t wanted_tasks, Integer& total, Control& control) {
  const auto tasks = split_on<Cpu>(table, roots, wanted_tasks, control);
  std::mutex mutex;
  Searches<Cpu, Total<Sum>> searches(Total<Sum>(weights), control);
  try {
    searches.for_each(tasks.size(), [&](std::size_t index, auto& search) {
      const Task& task = tasks[index];
      const Integer sum = weight_of(task.taken, weights) * search.count(table, task.state.data());
      const std::lock_guard lock(mutex);
      total += sum;
    });
  } catch (...) {
    for (const auto& search : searches.all()) total += search.finished();
    throw;
  }
}

}  // namespace symcount::bitset
