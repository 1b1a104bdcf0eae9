// The components of DynDXD, kept as a spanning forest while options go and come back.
//
// Idea: items and options are vertices, and cells are edges; the non-tree edges are simply the
// other cells still in the links. Removing options cuts their tree edges. The smallest fragment
// then looks for a replacement edge, and is a component if it has none. This goes on until one
// fragment is left, which needs no search. Restoring undoes the links and cuts in reverse.
// Cost: O(log n) a tree edge, plus the cells of the fragments searched, plus listing each part.
// Source: Fang, Luo, Li, Huang and Guan, "A parallel approach to counting exact covers based on
// decomposability property", section 3.3.
#pragma once

#include <functional>
#include <numeric>
#include <queue>

#include "dancing/euler_tours.hpp"
#include "dancing/part.hpp"
#include "support/meter.hpp"

namespace symcount::dancing {

class Forest {
 public:
  Forest(const Links& links, Meter& meter)
      : tours_(links.items() + links.options(), links.cells()),
        builder_(links),
        seen_(tours_.names()) {
    std::vector<int> vertices(links.items() + links.options());
    std::iota(vertices.begin(), vertices.end(), 0);
    reconnect(links, vertices, meter);
    changed_.clear();
  }

  std::vector<Part> split(const Links& links, std::span<const int> removed,
                          std::span<const int> seeds, Meter& meter) {
    marks_.push_back(changed_.size());
    for (const int option : removed) {
      meter.spend(kWorkPerStep);
      for (const int cell : links.cells_of(option))
        if (tours_.has(cell)) change(links, cell);
    }
    reconnect(links, one_a_tree(seeds), meter);
    std::vector<Part> parts;
    for (const int item : one_a_tree(seeds)) parts.push_back(part_of(links, item));
    return parts;
  }

  void restore(const Links& links) {
    for (; changed_.size() > marks_.back(); changed_.pop_back()) toggle(links, changed_.back());
    marks_.pop_back();
  }

  Part part_of(const Links& links, int item) {
    for (const int vertex : tours_.tree(item))
      if (vertex < links.items()) builder_.add(vertex);
    return builder_.finish(links);
  }

 private:
  static int option_vertex(const Links& links, int cell) {
    return links.items() + links.option_at(cell);
  }

  void toggle(const Links& links, int cell) {
    if (tours_.has(cell))
      tours_.cut(cell);
    else
      tours_.link(cell, links.item_at(cell), option_vertex(links, cell));
  }

  void change(const Links& links, int cell) {
    toggle(links, cell);
    changed_.push_back(cell);
  }

  std::vector<int> one_a_tree(std::span<const int> vertices) {
    seen_.clear();
    std::vector<int> chosen;
    for (const int vertex : vertices)
      if (seen_.insert(tours_.tree_name(vertex))) chosen.push_back(vertex);
    return chosen;
  }

  // Grows trees, given by one vertex each, until no edge joins two of them.
  void reconnect(const Links& links, std::span<const int> fragments, Meter& meter) {
    using Sized = std::pair<int, int>;
    std::priority_queue<Sized, std::vector<Sized>, std::greater<>> queue;
    for (const int vertex : fragments) queue.emplace(tours_.tour_length(vertex), vertex);
    for (std::size_t open = fragments.size(); open > 1;) {
      const auto [length, vertex] = queue.top();
      queue.pop();
      if (length != tours_.tour_length(vertex)) continue;  // It has since been linked.
      meter.spend(kWorkPerStep * length);
      --open;
      if (const int cell = leaving_edge(links, vertex); cell != kNone) {
        change(links, cell);
        queue.emplace(tours_.tour_length(vertex), vertex);
      }
    }
  }

  int leaving_edge(const Links& links, int start) {
    const std::vector<int>& tree = tours_.tree(start);
    seen_.clear();
    for (const int vertex : tree) seen_.insert(vertex);
    int found = kNone;
    for (const int vertex : tree) {
      if (vertex < links.items()) {
        links.for_column(vertex, [&](int cell) {
          if (!seen_.contains(option_vertex(links, cell))) found = cell;
        });
      } else {
        for (const int cell : links.cells_of(vertex - links.items()))
          if (!seen_.contains(links.item_at(cell))) found = cell;
      }
      if (found != kNone) break;
    }
    return found;
  }

  EulerTours tours_;
  PartBuilder builder_;
  Seen seen_;
  std::vector<int> changed_;        // The cells that were linked or cut, in order.
  std::vector<std::size_t> marks_;  // Where each split starts among them.
};

}  // namespace symcount::dancing
