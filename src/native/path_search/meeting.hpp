// Counts paths as pairs of halves that share nothing but their middle vertex.
//
// Halves grow from both ends, always on the side where the next round is cheaper. The last and
// largest round of each side is made for one middle at a time, and for only one of a class of
// twins.
#pragma once

#include <mutex>

#include "path_search/disjoint_pairs.hpp"
#include "path_search/halves.hpp"
#include "support/team.hpp"

namespace symcount::path_search {

template <std::size_t kWords>
class Meeting {
 public:
  // No half gets more than `deepest` vertices, which must be over half of the limit. The absolute
  // weights of all such halves with one head must sum to less than 2^63.
  Meeting(const Region& region, std::span<const std::int64_t> weights, int deepest,
          Control& control)
      : region_(region),
        weights_(weights),
        deepest_(deepest),
        control_(control),
        team_(control),
        first_(region, false, weights, control),
        second_(region, true, weights, control) {
    for (int worker = 0; worker < team_.size(); ++worker) workers_.emplace_back(control);
  }

  // With `by_length`, coefficient k is for the paths with k inner vertices.
  std::vector<Integer> count(bool by_length) {
    while (rounds_left() > 0) grow(next_side());
    std::vector<int> order = middles();
    std::ranges::sort(order, std::greater(),
                      [&](int middle) { return first_.effort(middle) + second_.effort(middle); });
    std::vector<Integer> counts(by_length ? region_.limit + 1 : 1);
    std::mutex mutex;
    double done = 0;
    team_.for_each(order.size(), [&](std::size_t index, int worker) {
      const auto totals = through(order[index], by_length, workers_[worker]);
      const std::int64_t twins = std::ranges::count(region_.last_twin, order[index]);
      const std::lock_guard lock(mutex);
      for (std::size_t k = 0; k < totals.size(); ++k)
        counts[by_length ? k + 1 : 0] += totals[k] * twins;
      control_.report(++done / static_cast<double>(order.size()));
    });
    return counts;
  }

  // Makes the first rounds, as far as they look at no more than `sample` halves, and projects the
  // others. Returns how many halves all would look at, and how many would meet.
  std::pair<double, double> forecast(std::size_t sample) {
    double effort = 0, meeting = 0;
    while (rounds_left() > 0 && effort + next_side().effort() <= sample) {
      effort += next_side().effort();
      grow(next_side());
    }
    Forecast first = first_.forecast(), second = second_.forecast();
    for (int round = 0; round < rounds_left(); ++round) {
      Forecast& side = first.effort() <= second.effort() ? first : second;
      effort += side.effort();
      side.advance();
    }
    for (const int middle : middles())
      if (first.effort(middle) > 0) {
        effort += first.effort(middle) + second.effort(middle);
        meeting += first.size(middle) + second.size(middle);
      }
    return {effort, meeting};
  }

  std::size_t states() const { return states_; }

 private:
  template <std::size_t>
  friend class Gradient;

  struct alignas(64) Worker {
    explicit Worker(Control& control)
        : merger(control), pairs(control), before(control), after(control) {}
    Merger<kWords> merger;
    DisjointPairs<kWords> pairs;
    Family<kWords> before, after;
  };

  // Before the last one of each side.
  int rounds_left() const {
    return region_.limit - 1 - static_cast<int>(first_.rounds().size() + second_.rounds().size());
  }

  Halves<kWords>& next_side() {
    const auto full = [&](const auto& side) { return std::ssize(side.rounds()) + 1 >= deepest_; };
    if (full(first_) || full(second_)) return full(first_) ? second_ : first_;
    return first_.effort() <= second_.effort() ? first_ : second_;
  }

  void grow(Halves<kWords>& side) {
    typename Halves<kWords>::Round round(region_.source(), Family<kWords>(control_));
    team_.for_each(round.size(), [&](std::size_t head, int worker) {
      side.add_next(static_cast<int>(head), workers_[worker].merger);
      workers_[worker].merger.drain(round[head]);
      states_ += round[head].size();
    });
    side.append(std::move(round));
  }

  // One of each class of twins.
  std::vector<int> middles() const {
    std::vector<int> found;
    for (int vertex = 0; vertex < region_.source(); ++vertex)
      if (vertex == region_.last_twin[vertex]) found.push_back(vertex);
    return found;
  }

  // For 1, 2, ... inner vertices: the paths with this middle, or that end there as too short for
  // one. Unless `by_length`, only the sum is right.
  std::vector<Integer> through(int middle, bool by_length, Worker& worker) {
    auto& [merger, pairs, before, after] = worker;
    std::vector<Integer> totals;
    const int exit = region_.exits[middle];
    for (const auto& round : first_.rounds()) {
      std::int64_t sum = 0;
      for (const auto& member : round[middle]) sum += member.weight;
      totals.push_back(exit == kNoArc ? 0 : Integer(sum) * weights_[exit]);
    }
    first_.add_next(middle, merger);
    merger.drain(before);
    if (before.empty()) return totals;
    second_.add_next(middle, merger);
    for (const auto& round : second_.rounds())
      if (by_length)
        totals.push_back(Integer::from_wide(pairs.count(before, round[middle])));
      else
        merger.add(round[middle]);
    merger.drain(after);
    states_ += before.size() + after.size();
    totals.push_back(Integer::from_wide(pairs.count(before, after)));
    return totals;
  }

  const Region& region_;
  const std::span<const std::int64_t> weights_;
  const int deepest_;
  Control& control_;
  Team team_;
  Halves<kWords> first_, second_;
  std::deque<Worker> workers_;
  std::atomic<std::size_t> states_ = 0;
};

}  // namespace symcount::path_search
