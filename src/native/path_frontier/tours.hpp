// Can the pieces of a state still be joined into one cycle within the length that is left?
//
// Idea: the joins run through the vertices not yet taken, so each is at least as long as the
// distance there. Forgetting that joins must be disjoint leaves a tiny travelling salesman
// problem over the pieces. A feasible dual of its matching relaxation refutes most hopeless
// states, and a short search over reduced costs settles most others. In doubt the answer is yes.
//
// Cost: O(k^2) for k pieces, after a shortest-path search from each slot of each stage.
// Source: pruning by distance follows the counters of the ICGCA 2023 competition;
// the dual is that of Juenger and Pulleyblank, "Geometric duality and combinatorial optimization".
#pragma once

#include <bit>
#include <queue>

#include "path_frontier/schedule.hpp"
#include "support/control.hpp"

namespace symcount::path_frontier {

using Length = std::int64_t;

// For each stage, the distances between its slots among the later vertices, ignoring directions.
// Those beyond the limit are given as one more than it.
class Distances {
 public:
  Distances(const Schedule& schedule, Length limit, Control& control)
      : slots_(schedule.slots),
        far_(limit + 1),
        table_(schedule.stages.size() * slots_ * slots_, far_, control) {
    Graph later(schedule.stages.size());
    std::vector<Length> distance(later.size(), far_);
    for (std::size_t vertex = later.size(); vertex-- > 0;) {
      const Stage& stage = schedule.stages[vertex];
      for (std::size_t a = 0; a < stage.holders.size(); ++a) {
        if (stage.holders[a] == kNone) continue;
        const std::vector<int> reached = explore(later, stage.holders[a], distance);
        for (std::size_t b = 0; b < stage.holders.size(); ++b)
          if (stage.holders[b] != kNone)
            table_[(vertex * slots_ + a) * slots_ + b] = distance[stage.holders[b]];
        for (const int other : reached) distance[other] = far_;
        control.spend(50 * reached.size());
      }
      for (const Move& move : stage.moves) {
        later[vertex].emplace_back(move.vertex, move.length);
        later[move.vertex].emplace_back(static_cast<int>(vertex), move.length);
      }
    }
  }

  const Length* from(std::size_t stage, int slot) const {
    return &table_[(stage * slots_ + slot) * slots_];
  }

 private:
  using Graph = std::vector<std::vector<std::pair<int, Length>>>;

  // Dijkstra's search. No join passes through the apex, which is a piece of its own.
  static std::vector<int> explore(const Graph& graph, int source, std::vector<Length>& distance) {
    using Entry = std::pair<Length, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<int> reached;
    queue.emplace(distance[source] = 0, source);
    while (!queue.empty()) {
      const auto [length, vertex] = queue.top();
      queue.pop();
      if (length > distance[vertex]) continue;
      reached.push_back(vertex);
      for (const auto& [next, step] : graph[vertex]) {
        if (length + step >= distance[next]) continue;
        distance[next] = length + step;
        if (step == 0 && next > vertex)
          reached.push_back(next);
        else
          queue.emplace(length + step, next);
      }
    }
    return reached;
  }

  std::size_t slots_;
  Length far_;
  ChargedVector<Length> table_;
};

class Tours {
 public:
  void clear() { count_ = 0; }

  // A piece by the slots of its ends; they are equal for a lone vertex that must be visited.
  // Callers pass `present` rather than branch on it, which would mispredict.
  void add_if(bool present, int a, int b) {
    slot_[count_] = a;
    slot_[count_ + 1] = b;
    count_ += 2 * present;
  }

  std::size_t pieces() const { return count_ / 2; }

  bool may_close(const Distances& distances, std::size_t stage, Length allowance) {
    if (count_ == 0 || count_ > kRoom) return true;
    if (count_ == 2) return distances.from(stage, slot_[0])[slot_[1]] <= allowance;
    for (int a = 0; a < count_; ++a) row_[a] = distances.from(stage, slot_[a]);
    if (count_ == 4)
      return std::min(cost(0, 2) + cost(1, 3), cost(0, 3) + cost(1, 2)) <= 2 * allowance;
    if (tour_in_order() <= 2 * allowance) return true;
    const Length slack = 2 * allowance - raise_radii();
    patience_ = kPatience;
    return slack >= 0 && extend(1, (Word{1} << count_) - 4, slack);
  }

 private:
  static constexpr int kRoom = 32, kPatience = 32;

  // Doubled, so that radii are whole. Ends 2i and 2i + 1 are mates.
  Length cost(int a, int b) const { return 2 * row_[a][slot_[b]]; }
  Length reduced(int a, int b) const { return cost(a, b) - radius_[a] - radius_[b]; }

  Length tour_in_order() const {
    Length length = cost(count_ - 1, 0);
    for (int a = 1; a + 1 < count_; a += 2) length += cost(a, a + 1);
    return length;
  }

  // Gives the ends discs that do not overlap, except those of mates. Returns the sum of the radii.
  Length raise_radii() {
    const auto least = [&](int a, auto&& measure) {
      Length best = INT64_MAX;
      for (int b = 0; b < count_; ++b)
        best = std::min(best, measure(b) + (Length{(a ^ b) < 2} << 60));
      return best;
    };
    for (int a = 0; a < count_; ++a) radius_[a] = least(a, [&](int b) { return cost(a, b); }) / 2;
    Length sum = 0;
    for (int a = 0; a < count_; ++a)
      sum += radius_[a] = least(a, [&](int b) { return cost(a, b) - radius_[b]; });
    return sum;
  }

  // Whether a tour may go on from the end `at`, through the ends `left`, to end 0.
  bool extend(int at, Word left, Length slack) {
    if (!left) return reduced(at, 0) <= slack;
    if (--patience_ < 0) return true;
    for (Word rest = left; rest; rest &= rest - 1) {
      const int next = std::countr_zero(rest);
      const Length spare = slack - reduced(at, next);
      if (spare >= 0 && extend(next ^ 1, left & ~(Word{3} << (next & ~1)), spare)) return true;
    }
    return false;
  }

  int count_ = 0, patience_ = 0;
  int slot_[2 * kMaxSlots + 2];
  const Length* row_[kRoom];
  Length radius_[kRoom];
};

}  // namespace symcount::path_frontier
