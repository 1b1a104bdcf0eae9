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

#include <array>
#include <bit>

#include "path_frontier/schedule.hpp"
#include "support/control.hpp"
#include "support/distances.hpp"

namespace symcount::path_frontier {

using Length = std::int64_t;
using Distance = std::int16_t;  // Short, so that a row of them fills few vector registers.

// For each stage, the distances between its slots among the later vertices, ignoring directions.
// Those beyond the limit, or beyond kFarthest edges of mean length, are understated. They are
// rounded down to a unit in which they fit a Distance.
class Distances {
 public:
  Distances(const Schedule& schedule, Length limit, Control& control)
      : slots_(schedule.slots),
        far_(horizon(schedule, limit) + 1),
        shift_(static_cast<int>(std::bit_width(static_cast<Word>(far_ / (kFarthest + 2))))),
        table_(schedule.stages.size() * slots_ * slots_, control) {
    Graph later(schedule.stages.size());
    std::vector<Length> distance(later.size(), far_);
    for (std::size_t vertex = later.size(); vertex-- > 0;) {
      const Stage& stage = schedule.stages[vertex];
      for (std::size_t a = 0; a < stage.holders.size(); ++a) {
        if (stage.holders[a] == kNone) continue;
        const std::vector<int> reached = explore(later, stage.holders[a], distance);
        for (std::size_t b = 0; b < stage.holders.size(); ++b)
          if (stage.holders[b] != kNone)
            table_[(vertex * slots_ + a) * slots_ + b] =
                static_cast<Distance>(in_units(distance[stage.holders[b]]));
        for (const int other : reached) distance[other] = far_;
        control.spend(50 * reached.size());
      }
      for (const Move& move : stage.moves) {
        later[vertex].emplace_back(move.vertex, move.length);
        later[move.vertex].emplace_back(static_cast<int>(vertex), move.length);
      }
    }
  }

  Length in_units(Length length) const { return length >> shift_; }

  const Distance* from(std::size_t stage, int slot) const {
    return &table_[(stage * slots_ + slot) * slots_];
  }

 private:
  static constexpr Length kFarthest = 2000;
  using Graph = std::vector<std::vector<std::pair<int, Length>>>;

  static Length horizon(const Schedule& schedule, Length limit) {
    Length sum = 0, edges = 1;
    for (const Stage& stage : schedule.stages)
      for (const Move& move : stage.moves) sum += move.length, ++edges;
    const Length mean = sum / edges + 1;
    return limit / kFarthest < mean ? limit : kFarthest * mean;
  }

  // No join passes through the apex, which is a piece of its own. It is the last vertex.
  static std::vector<int> explore(const Graph& graph, int source, std::vector<Length>& distance) {
    return dijkstra(source, distance, [&](int vertex, auto&& relax) {
      for (const auto& [next, length] : graph[vertex]) {
        if (length == 0 && next < vertex && vertex != source) return;
        relax(next, length);
      }
    });
  }

  std::size_t slots_;
  Length far_;
  int shift_;
  ChargedVector<Distance> table_;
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

  bool may_close(const Distances& distances, std::size_t stage, Length left) {
    const Length allowance = distances.in_units(left);
    if (count_ == 0 || count_ > kRoom) return true;
    if (count_ == 2) return distances.from(stage, slot_[0])[slot_[1]] <= allowance;
    tabulate(distances, stage);
    if (count_ == 4)
      return std::min(cost_[0][2] + cost_[1][3], cost_[0][3] + cost_[1][2]) <= 2 * allowance;
    const Length slack = 2 * allowance - raise_radii();
    patience_ = kPatience;
    return slack >= 0 && extend(1, (Word{1} << count_) - 4, slack);
  }

 private:
  static constexpr int kRoom = 24, kPatience = 24;
  static constexpr Distance kBarred = 30000;
  using Row = std::array<Distance, kRoom>;

  // Costs are doubled, so that radii are whole. Ends 2i and 2i + 1 are mates.
  void tabulate(const Distances& distances, std::size_t stage) {
    for (int a = 0; a < count_; a += 2) {
      const Distance* first = distances.from(stage, slot_[a]);
      const Distance* second = distances.from(stage, slot_[a + 1]);
      cost_[a].fill(kBarred);
      cost_[a + 1].fill(kBarred);
      for (int b = 0; b < a; ++b) {
        cost_[a][b] = cost_[b][a] = static_cast<Distance>(2 * first[slot_[b]]);
        cost_[a + 1][b] = cost_[b][a + 1] = static_cast<Distance>(2 * second[slot_[b]]);
      }
    }
  }

  // Gives the ends discs that do not overlap, except those of mates. Returns the sum of the radii.
  Length raise_radii() {
    Row nearest = cost_[0];
    for (int a = 1; a < count_; ++a)
      for (int b = 0; b < kRoom; ++b) nearest[b] = std::min(nearest[b], cost_[a][b]);
    for (int b = 0; b < kRoom; ++b) radius_[b] = static_cast<Distance>(nearest[b] >> 1);
    Length sum = 0;
    for (int a = 0; a < count_; ++a) {
      Distance room = kBarred;
#pragma GCC unroll 1  // Unrolled, it is not vectorised.
      for (int b = 0; b < kRoom; ++b)
        room = std::min(room, static_cast<Distance>(cost_[a][b] - radius_[b]));
      sum += radius_[a] = room;
    }
    return sum;
  }

  int reduced(int a, int b) const { return cost_[a][b] - radius_[a] - radius_[b]; }

  // Whether a tour may go on from the end `at`, through the ends `left`, to end 0.
  bool extend(int at, Word left, Length slack) {
    if (!left) return reduced(at, 0) <= slack;
    if (--patience_ < 0) return true;
    Word near = 0;
    for (int next = 2; next < count_; ++next) near |= Word{reduced(at, next) <= slack} << next;
    for (near &= left; near; near &= near - 1) {
      const int next = std::countr_zero(near);
      if (extend(next ^ 1, left & ~(Word{3} << (next & ~1)), slack - reduced(at, next)))
        return true;
    }
    return false;
  }

  int count_ = 0, patience_ = 0;
  int slot_[2 * kMaxSlots + 2];
  alignas(16) Row cost_[kRoom], radius_;
};

}  // namespace symcount::path_frontier
