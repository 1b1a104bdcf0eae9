// Read and Tarjan's backtracking, which enters a branch only with a way to the target in hand.
//
// A call walks one such route. At each vertex it searches from every other arc: success gives the
// route of a new call, and failure shows vertices to be dead ends for the rest of the walk. So the
// failed searches of a call see each arc once, and a path costs O(vertices + edges).
#pragma once

#include "support/distances.hpp"
#include "support/totals.hpp"

namespace symcount::backtrack {

using Pair = std::pair<int, int>;

class ReadTarjan {
 public:
  ReadTarjan(const std::vector<Pair>& edges, bool directed, const std::vector<bool>& required,
             const Measure& measure, Control& control)
      : edges_(edges),
        directed_(directed),
        required_(required),
        measure_(measure),
        control_(control),
        out_(required.size()),
        in_(required.size()),
        blocked_(required.size()),
        reached_by_(required.size()),
        routes_(control),
        totals_(control),
        all_required_(std::ranges::count(required, true)) {}

  std::vector<Integer> paths(int source, int target) {
    for (int edge = 0; edge < std::ssize(edges_); ++edge) insert(edge);
    start(source, target, {1, 0, required_[source]});
    return totals_.list();
  }

  // A cycle is its last edge and a way back over earlier ones.
  std::vector<Integer> cycles() {
    for (int edge = 0; edge < std::ssize(edges_); insert(edge++)) {
      const auto [tail, head] = edges_[edge];
      if (out_[head].empty() || in_[tail].empty()) continue;
      start(head, tail, extended({1, 0, 0}, {tail, head, edge}));
    }
    return totals_.list();
  }

 private:
  struct Arc {
    int tail, head, edge;
  };
  struct Prefix {
    Integer weight;
    std::size_t length;
    std::ptrdiff_t required;
  };

  void insert(int edge) {
    const auto link = [&](Arc arc) {
      out_[arc.tail].push_back(arc);
      in_[arc.head].push_back(arc);
    };
    const auto [u, v] = edges_[edge];
    link({u, v, edge});
    if (!directed_) link({v, u, edge});
  }

  void start(int source, int target, const Prefix& prefix) {
    target_ = target;
    measure_distances();
    block(source);
    branch(source, -1, prefix);
    unblock(0);
  }

  // Lists the paths that go on from `vertex` by any edge but one.
  void branch(int vertex, int skipped_edge, const Prefix& prefix) {
    work(out_[vertex].size());
    for (const Arc& arc : out_[vertex]) {
      if (blocked_[arc.head] || arc.edge == skipped_edge || too_long(prefix, arc)) continue;
      if (const std::size_t base = routes_.size(); find_route(arc)) walk(base, prefix);
    }
  }

  // Follows the route that is stacked above `base`, and takes it off.
  void walk(std::size_t base, Prefix prefix) {
    const std::size_t mark = trail_.size();
    while (!too_long(prefix, routes_.back())) {
      const Arc arc = routes_.back();
      routes_.pop_back();
      prefix = extended(prefix, arc);
      if (arc.head == target_) {
        if (prefix.required == all_required_) totals_.add(prefix.length, prefix.weight);
        break;
      }
      block(arc.head);
      branch(arc.head, routes_.back().edge, prefix);
    }
    routes_.resize(base);
    unblock(mark);
  }

  // Stacks a route that begins with `first`, or else leaves all that it reached blocked.
  bool find_route(const Arc& first) {
    const std::size_t mark = trail_.size();
    const auto reach = [&](const Arc& arc) {
      reached_by_[arc.head] = arc;
      block(arc.head);
    };
    reach(first);
    for (std::size_t next = mark; !blocked_[target_]; ++next) {
      if (next == trail_.size()) return false;
      const auto& arcs = out_[trail_[next]];
      work(arcs.size());
      for (const Arc& arc : arcs)
        if (!blocked_[arc.head]) reach(arc);
    }
    for (int vertex = target_; vertex != first.tail; vertex = reached_by_[vertex].tail)
      routes_.push_back(reached_by_[vertex]);
    unblock(mark);
    return true;
  }

  Prefix extended(const Prefix& prefix, const Arc& arc) const {
    return {prefix.weight * measure_.weights[arc.edge], prefix.length + measure_.lengths[arc.edge],
            prefix.required + required_[arc.head]};
  }

  bool too_long(const Prefix& prefix, const Arc& arc) const {
    return prefix.length + measure_.lengths[arc.edge] + distance_[arc.head] > measure_.limit;
  }

  // Backwards from the target, and no further than the limit.
  void measure_distances() {
    distance_.assign(out_.size(), measure_.limit + 1);
    dijkstra(target_, distance_, [&](int vertex, auto&& relax) {
      work(in_[vertex].size());
      for (const Arc& arc : in_[vertex]) relax(arc.tail, measure_.lengths[arc.edge]);
    });
  }

  void block(int vertex) {
    blocked_[vertex] = true;
    trail_.push_back(vertex);
  }
  void unblock(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) blocked_[trail_.back()] = false;
  }

  void work(std::size_t arcs) {
    if ((unbooked_ += 20 + 2 * arcs) > 100'000) control_.spend(std::exchange(unbooked_, 0));
  }

  const std::vector<Pair>& edges_;
  const bool directed_;
  const std::vector<bool>& required_;
  const Measure& measure_;
  Control& control_;
  std::vector<std::vector<Arc>> out_, in_;
  std::vector<char> blocked_;  // On the path, or a dead end.
  std::vector<int> trail_;     // The blocked vertices, in order.
  std::vector<Arc> reached_by_;
  std::vector<std::size_t> distance_;
  ChargedVector<Arc> routes_;  // What is left of each open call's route, next arc on top.
  Totals totals_;
  const std::ptrdiff_t all_required_;
  int target_ = 0;
  std::size_t unbooked_ = 0;
};

}  // namespace symcount::backtrack
