// Finds a hub: a primary item that alone holds large pieces of a component together.
//
// Idea: branching on a hub splits the component at once, whereas the item with the fewest options
// would drag all pieces through the search of each. Hubs are cut vertices of the graph of items
// and options, which low points in a depth-first search reveal.
// Cost: linear in the cells of the component.
// Source: Hopcroft and Tarjan, "Efficient algorithms for graph manipulation".
#pragma once

#include "dancing/part.hpp"

namespace symcount::dancing {

class HubFinder {
 public:
  explicit HubFinder(const Links& links) : times_(links.items() + links.options()) {}

  // The hub that leaves the smallest largest piece, or kNone.
  int find(const Links& links, const Part& part) {
    if (part.size < kFewestItems) return kNone;
    start_ = clock_;
    items_ = part.size;
    hub_ = kNone;
    largest_piece_ = part.size - part.size / 4;
    visit(links, part.item);
    return hub_;
  }

 private:
  static constexpr int kFewestItems = 32;

  struct Subtree {
    std::uint64_t low;  // The earliest time of a vertex that it touches.
    int items;
  };

  // Items are the first vertices, and options follow.
  Subtree visit(const Links& links, int vertex) {
    const std::uint64_t time = times_[vertex] = ++clock_;
    Subtree tree{time, vertex < links.items()};
    int cut_off = 0, largest = 0;
    const auto follow = [&](int next) {
      const Subtree below = times_[next] > start_ ? Subtree{times_[next], 0} : visit(links, next);
      tree = {std::min(tree.low, below.low), tree.items + below.items};
      if (below.low < time) return;
      cut_off += below.items;
      largest = std::max(largest, below.items);
    };
    if (vertex < links.items())
      links.for_column(vertex, [&](int cell) { follow(links.items() + links.option_at(cell)); });
    else
      for (const int cell : links.cells_of(vertex - links.items())) follow(links.item_at(cell));

    largest = std::max(largest, items_ - 1 - cut_off);
    if (vertex < links.primary() && largest < largest_piece_) {
      hub_ = vertex;
      largest_piece_ = largest;
    }
    return tree;
  }

  std::vector<std::uint64_t> times_;  // Those after `start_` belong to this search.
  std::uint64_t clock_ = 0, start_ = 0;
  int items_ = 0, hub_ = kNone, largest_piece_ = 0;
};

}  // namespace symcount::dancing
