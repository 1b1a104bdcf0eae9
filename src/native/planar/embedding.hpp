// A plane embedding of a simple graph, by the left-right criterion, in time O(n log n).
//
// A graph is planar if the back edges of a depth-first tree can be put on its left and its right so
// that none cross. A first walk finds how far back each subtree returns, a second collects which
// edges must be on opposite sides, and a third arranges the edges around each vertex.
//
// Source: Brandes, "The Left-Right Planarity Test".
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace symcount::planar {

// Edge e is the two darts 2 e and 2 e + 1. Dart d leads from ends[d] to ends[d ^ 1].
using Ends = std::span<const int>;

constexpr int kNone = -1;

class LeftRight {
 public:
  LeftRight(int vertices, Ends ends)
      : ends_(ends), vertices_(vertices), darts_(ends.size()), out_(vertices) {}

  // For each dart, the next one around its tail. Nothing if the graph is not planar.
  std::optional<std::vector<int>> embed() {
    orient();
    sort_by_nesting();
    if (!constrain()) return std::nullopt;
    settle_sides();
    sort_by_nesting();
    return arrange();
  }

 private:
  struct Vertex {
    int height = kNone;
    int parent = kNone;               // The dart that leads to it.
    int left = kNone, right = kNone;  // The darts beside which back edges arrive.
  };

  struct Dart {
    int low = kNone, second_low = kNone;  // The two lowest heights to which it returns.
    int lowest_return = kNone;            // A back edge that reaches `low`.
    int nesting = 0;
    int reference = kNone;  // The dart to which its side is relative.
    int side = 1;
    std::size_t stack_bottom = 0;
  };

  // Back edges on one side, linked by their references from the highest to the lowest.
  struct Interval {
    int low = kNone, high = kNone;
    bool empty() const { return high == kNone; }
  };

  struct Conflict {
    Interval left, right;
  };

  Vertex& tail(int d) { return vertices_[ends_[d]]; }
  Vertex& head(int d) { return vertices_[ends_[d ^ 1]]; }
  bool in_tree(int d) { return head(d).parent == d; }

  // Depth first. A dart that `enter` accepts is left after the subtree that it leads to, if any.
  void walk(const std::vector<std::vector<int>>& darts_from, auto enter, auto leave) {
    std::vector<std::size_t> done(vertices_.size());
    for (int root = 0; root < std::ssize(vertices_); ++root) {
      if (vertices_[root].parent != kNone) continue;
      vertices_[root].height = 0;
      for (int v = root; v != root || done[v] < darts_from[v].size();) {
        if (done[v] == darts_from[v].size()) {
          leave(vertices_[v].parent);
          v = ends_[vertices_[v].parent];
        } else if (const int d = darts_from[v][done[v]++]; enter(d)) {
          if (in_tree(d))
            v = ends_[d ^ 1];
          else
            leave(d);
        }
      }
    }
  }

  void orient() {
    std::vector<std::vector<int>> around(vertices_.size());
    for (int d = 0; d < std::ssize(ends_); ++d) around[ends_[d]].push_back(d);
    const auto enter = [&](int d) {
      if (darts_[d ^ 1].low != kNone) return false;
      out_[ends_[d]].push_back(d);
      darts_[d].low = darts_[d].second_low = tail(d).height;
      if (head(d).height == kNone)
        head(d) = {.height = tail(d).height + 1, .parent = d};
      else
        darts_[d].low = head(d).height;
      return true;
    };
    const auto leave = [&](int d) {
      Dart& dart = darts_[d];
      dart.nesting = 2 * dart.low + (dart.second_low < tail(d).height);
      if (tail(d).parent == kNone) return;
      Dart& parent = darts_[tail(d).parent];
      parent.second_low = std::min(parent.second_low, dart.second_low);
      if (dart.low != parent.low)
        parent.second_low = std::min(parent.second_low, std::max(dart.low, parent.low));
      parent.low = std::min(parent.low, dart.low);
    };
    walk(around, enter, leave);
  }

  void sort_by_nesting() {
    for (std::vector<int>& darts : out_)
      std::ranges::sort(darts, {}, [&](int d) { return darts_[d].nesting; });
  }

  bool constrain() {
    bool planar = true;
    const auto enter = [&](int d) {
      darts_[d].stack_bottom = conflicts_.size();
      if (planar && !in_tree(d)) {
        darts_[d].lowest_return = d;
        conflicts_.push_back({{}, {d, d}});
      }
      return planar;
    };
    const auto leave = [&](int d) {
      if (!planar) return;
      if (in_tree(d)) close_subtree(d);
      if (darts_[d].low >= tail(d).height) return;
      if (d == out_[ends_[d]].front())
        darts_[tail(d).parent].lowest_return = darts_[d].lowest_return;
      else
        planar = separate_from_siblings(d);
    };
    walk(out_, enter, leave);
    return planar;
  }

  // The back edges of a dart go on one side, and those of its siblings that end higher on the
  // other.
  bool separate_from_siblings(int d) {
    const Dart& parent = darts_[tail(d).parent];
    const auto crosses = [&](Interval edges) {
      return !edges.empty() && darts_[edges.high].low > darts_[d].low;
    };
    Conflict merged;
    for (; conflicts_.size() > darts_[d].stack_bottom; conflicts_.pop_back()) {
      auto [left, right] = conflicts_.back();
      if (!left.empty()) std::swap(left, right);
      if (!left.empty()) return false;
      if (darts_[right.low].low > parent.low)
        append(merged.right, right);
      else
        darts_[right.low].reference = parent.lowest_return;
    }
    for (; !conflicts_.empty(); conflicts_.pop_back()) {
      auto [left, right] = conflicts_.back();
      if (crosses(right)) std::swap(left, right);
      if (crosses(right)) return false;
      if (!crosses(left)) break;
      append(merged.right, right);
      append(merged.left, left);
    }
    if (!merged.left.empty() || !merged.right.empty()) conflicts_.push_back(merged);
    return true;
  }

  void append(Interval& edges, Interval lower) {
    if (lower.empty()) return;
    (edges.empty() ? edges.high : darts_[edges.low].reference) = lower.high;
    edges.low = lower.low;
  }

  // Drops the back edges that end at the tail of a tree dart, which takes the side of the highest
  // one that remains.
  void close_subtree(int d) {
    const int height = tail(d).height;
    const auto passes = [&](Interval edges) {
      return !edges.empty() && darts_[edges.low].low < height;
    };
    for (; !conflicts_.empty(); conflicts_.pop_back()) {
      const auto [left, right] = conflicts_.back();
      if (passes(left) || passes(right)) break;
      if (!left.empty()) darts_[left.low].side = -1;
    }
    if (conflicts_.empty()) return;
    auto& [left, right] = conflicts_.back();
    trim(left, right, height);
    trim(right, left, height);
    if (darts_[d].low >= height) return;
    const bool left_is_higher =
        !left.empty() && (right.empty() || darts_[left.high].low > darts_[right.high].low);
    darts_[d].reference = left_is_higher ? left.high : right.high;
  }

  void trim(Interval& edges, Interval opposite, int height) {
    while (!edges.empty() && head(edges.high).height == height)
      edges.high = darts_[edges.high].reference;
    if (!edges.empty() || edges.low == kNone) return;
    darts_[edges.low].reference = opposite.low;
    darts_[edges.low].side = -1;
    edges.low = kNone;
  }

  void settle_sides() {
    std::vector<Dart*> chain;
    for (Dart& dart : darts_) {
      for (Dart* link = &dart; link->reference != kNone; link = &darts_[link->reference])
        chain.push_back(link);
      for (; !chain.empty(); chain.pop_back()) {
        chain.back()->side *= darts_[chain.back()->reference].side;
        chain.back()->reference = kNone;
      }
      dart.nesting *= dart.side;
    }
  }

  std::vector<int> arrange() {
    std::vector<int> next(ends_.size()), previous(ends_.size());
    const auto link = [&](int a, int b) { next[a] = b, previous[b] = a; };
    const auto insert_after = [&](int a, int d) { link(d, next[a]), link(a, d); };
    for (std::size_t v = 0; v < out_.size(); ++v) {
      std::vector<int> ring = out_[v];
      if (vertices_[v].parent != kNone) ring.push_back(vertices_[v].parent ^ 1);
      for (std::size_t k = 0; k < ring.size(); ++k) link(ring[k], ring[(k + 1) % ring.size()]);
    }
    const auto enter = [&](int d) {
      if (in_tree(d)) {
        tail(d).left = tail(d).right = d;
      } else if (darts_[d].side > 0) {
        insert_after(head(d).right, d ^ 1);
      } else {
        insert_after(previous[head(d).left], d ^ 1);
        head(d).left = d ^ 1;
      }
      return true;
    };
    walk(out_, enter, [](int) {});
    return next;
  }

  Ends ends_;
  std::vector<Vertex> vertices_;
  std::vector<Dart> darts_;
  std::vector<std::vector<int>> out_;  // The darts down the tree, and those back up.
  std::vector<Conflict> conflicts_;
};

}  // namespace symcount::planar
