// The pieces that a connected graph falls into without each of its vertices.
//
// Idea: a subtree of a depth-first search is a piece of its own if no edge leads from it to a
// vertex above its parent, which its low point tells.
// Cost: linear in the edges of the component.
// Source: Hopcroft and Tarjan, "Efficient algorithms for graph manipulation".
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace symcount {

// In the graph of an exact cover, the items are the first vertices and the options follow. The size
// of a piece is the number of its items.
class CutVertices {
 public:
  struct Pieces {
    // The largest piece, in a component of so many items.
    int largest(int items) const { return std::max(largest_below, items - 1 - all_below); }

    int largest_below = 0, all_below = 0;  // Of those in the search tree below the item.
  };

  CutVertices(int items, int options) : items_(items), times_(items + options) {}

  // Calls `report(item, pieces)` for each item in the component of `root`, and returns how many
  // there are. `neighbours(vertex, follow)` calls `follow(next)`.
  int search(int root, auto&& neighbours, auto&& report) {
    start_ = clock_;
    return visit(root, neighbours, report).items;
  }

 private:
  struct Subtree {
    std::uint64_t low;  // The earliest time of a vertex that it touches.
    int items;
  };

  Subtree visit(int vertex, auto& neighbours, auto& report) {
    const std::uint64_t time = times_[vertex] = ++clock_;
    Subtree tree{time, vertex < items_};
    Pieces pieces;
    neighbours(vertex, [&](int next) {
      const Subtree below =
          times_[next] > start_ ? Subtree{times_[next], 0} : visit(next, neighbours, report);
      tree = {std::min(tree.low, below.low), tree.items + below.items};
      if (below.low < time) return;
      pieces = {std::max(pieces.largest_below, below.items), pieces.all_below + below.items};
    });
    if (vertex < items_) report(vertex, pieces);
    return tree;
  }

  int items_;
  std::vector<std::uint64_t> times_;  // Those after `start_` belong to this search.
  std::uint64_t clock_ = 0, start_ = 0;
};

}  // namespace symcount
