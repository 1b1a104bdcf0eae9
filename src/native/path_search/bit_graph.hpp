// A region as bit sets, and what they tell about the rest of a path.
//
// Throughout, a path has come as far as `head`, and may go on through at most `steps` more
// vertices, all from the set `free`. It can end at any vertex with an arc to the target: an exit.
// The searches run for every state, so unlike those in support/ they take a word of vertices a
// step.
#pragma once

#include "path_search/region.hpp"
#include "support/popcount.hpp"
#include "support/vertex_set.hpp"

namespace symcount::path_search {

constexpr int kLastSteps = 3;

template <std::size_t kWords>
class BitGraph {
 public:
  using Set = VertexSet<kWords>;

  BitGraph(const Region& region, std::size_t words, Control& control)
      : control_(control), bytes_(4 * region.arcs.size() * words * sizeof(Word)), none_(words) {
    control.charge(bytes_);
    out_.resize(region.arcs.size(), none_);
    in_ = stand_ins_ = head_stand_ins_ = out_;
    for (int from = 0; from <= region.source(); ++from) {
      control.spend(4 * words);
      if (region.exits[from] != kNoArc) exits_.add(from);
      for (const Arc arc : region.arcs[from]) {
        out_[from].add(arc.to);
        if (from != region.source()) in_[arc.to].add(from);
      }
    }
    for (int vertex = 0; vertex < region.source(); ++vertex) {
      control.spend(8 * words * region.arcs[vertex].size());
      find_stand_ins(vertex);
    }
  }
  BitGraph(const BitGraph&) = delete;
  ~BitGraph() { control_.release(bytes_); }

  const Set& successors(int vertex) const { return out_[vertex]; }

  // Those of the free vertices that the rest of the path might use. `within` is scratch space.
  [[gnu::noinline]] Set usable(int head, Set free, int steps, std::vector<Set>& within) const {
    if (!(free - exits_)) return reachable(head, free, steps, {&free, 1});
    measure_to_exits(free, steps, within);
    free = reachable(head, within.back(), steps, within);
    return steps > kLastSteps + 2 ? without_dead_ends(head, free) : free;
  }

  // As vertices drop out, others become twins. This lets vertices that are no longer free stand in
  // for the head and for free ones, wherever the graph that is left keeps its shape, so that more
  // states are equal. It is blind to weights and required vertices.
  [[gnu::noinline]] void rename(int& head, Set& free) const {
    (head_stand_ins_[head] - free).for_each([&](int other) {
      if (out_[other].agrees(out_[head], free)) head = other;
    });
    (free & replaceable_).for_each([&](int vertex) {
      const Set spare = stand_ins_[vertex] - free;
      free.remove(vertex);
      const int found = spare.first_that([&](int other) {
        return out_[other].agrees(out_[vertex], free) && in_[other].agrees(in_[vertex], free) &&
               out_[head].has(other) == out_[head].has(vertex) && other != head;
      });
      free.add(found < 0 ? vertex : found);
    });
  }

  // The numbers of ways to end after exactly 1, 2 and 3 more vertices, by their second vertex.
  SYMCOUNT_POPCOUNT std::array<std::int64_t, kLastSteps> endings(int head, const Set& free) const {
    const Set first = out_[head] & free, last = exits_ & free;
    std::array<std::int64_t, kLastSteps> ways{(first & last).count(), 0, 0};
    (neighbours(first, out_) & free).for_each([&](int second) __attribute__((always_inline)) {
      const Set before = in_[second] & first, after = out_[second] & last;
      const std::int64_t entries = before.count();
      ways[1] += last.has(second) * entries;
      ways[2] += entries * after.count() - (before & after).count();
    });
    return ways;
  }

 private:
  // Only neighbours with mostly the same neighbours are worth a try. Free vertices are renamed
  // downwards, and heads upwards.
  void find_stand_ins(int vertex) {
    out_[vertex].for_each([&](int other) {
      const int common = (out_[vertex] & out_[other]).count();
      if (2 * (common + 2) <= (out_[vertex] | out_[other]).count() || common < 2) return;
      if (other > vertex) return head_stand_ins_[vertex].add(other);
      if (exits_.has(other) != exits_.has(vertex)) return;
      stand_ins_[vertex].add(other);
      replaceable_.add(vertex);
    });
  }

  Set neighbours(const Set& vertices, const std::vector<Set>& lists) const {
    Set result = none_;
    vertices.for_each([&](int vertex) { result |= lists[vertex]; });
    return result;
  }

  // Sets `within[d]` to the free vertices at most d arcs from an exit, for as long as they grow.
  void measure_to_exits(Set free, int steps, std::vector<Set>& within) const {
    Set level = free & exits_;
    within.assign(1, level);
    while (std::ssize(within) < steps && (free -= level) && (level = neighbours(level, in_) & free))
      within.push_back(within.back() | level);
  }

  // Searches breadth first from the head, through vertices still near enough to an exit.
  Set reachable(int head, const Set& free, int steps, std::span<const Set> within) const {
    Set unseen = free, level = out_[head];
    while (steps-- > 0) {
      level &= unseen;
      level &= within[std::min<std::size_t>(steps, within.size() - 1)];
      unseen -= level;
      if (!level || !unseen || steps == 0) break;
      level = neighbours(level, out_);
    }
    return free - unseen;
  }

  // A part that hangs on one vertex, and holds neither an exit nor a successor of the head, could
  // be entered but not left. Hopcroft and Tarjan's search for cut vertices finds such parts.
  Set without_dead_ends(int head, const Set& free) const {
    Descent descent{free, free, out_[head] | exits_};
    for (int root; (root = descent.unseen.first_in(out_[head])) >= 0;)
      descend(root, none_, descent);
    return descent.kept;
  }

  struct Descent {
    Set unseen, kept, anchors;
  };

  // Returns the neighbours of the subtree of `vertex`, whose proper ancestors are `above`.
  Set descend(int vertex, const Set& above, Descent& descent) const {
    const Set adjacent = out_[vertex] | in_[vertex];
    Set touched = adjacent, lineage = above;
    lineage.add(vertex);
    descent.unseen.remove(vertex);
    for (int child; (child = descent.unseen.first_in(adjacent)) >= 0;) {
      Set subtree = descent.unseen;
      const Set beside = descend(child, lineage, descent);
      subtree -= descent.unseen;
      if (!beside.meets(above) && !subtree.meets(descent.anchors)) descent.kept -= subtree;
      touched |= beside;
    }
    return touched;
  }

  Control& control_;
  const std::size_t bytes_;
  const Set none_;
  Set exits_ = none_, replaceable_ = none_;
  std::vector<Set> out_, in_, stand_ins_, head_stand_ins_;
};

}  // namespace symcount::path_search
