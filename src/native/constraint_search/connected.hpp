// Connectivity, by a walk from a chosen node over all that may still be chosen.
//
// A node that the walk misses cannot be chosen. Cost: linear in the graph, for each call.
#pragma once

#include "constraint_search/constraint.hpp"
#include "network/network.hpp"

namespace symcount::constraint_search {

class Connected final : public Constraint {
 public:
  Connected(const network::Connected& graph, Layout& layout)
      : Constraint({}), nodes_(graph.nodes.size()) {
    for (const network::Test& test : graph.nodes) add(test, layout);
    std::vector<std::vector<Arc>> arcs(nodes_);
    for (std::size_t k = 0; k < graph.edges.size(); ++k) {
      const auto [a, b] = graph.edges[k];
      for (const auto [cell, bits] : add(graph.chosen[k], layout))
        arcs[a].push_back({b, cell, bits}), arcs[b].push_back({a, cell, bits});
    }
    for (const auto& list : arcs) arcs_.add(list);
    scope = tested_;
    std::sort(scope.begin(), scope.end());
    scope.erase(std::unique(scope.begin(), scope.end()), scope.end());
    layout.scratch = std::max<std::size_t>(layout.scratch, 2 * nodes_ + 1);
  }

  Outcome propagate(Store& store) const override {
    for (bool changed = true; std::exchange(changed, false);) {
      Word *unreached = store.scratch(), *queue = unreached + nodes_;
      int possible = 0, root = -1;
      for (int node = 0; node < nodes_; ++node) {
        possible += unreached[node] = may_pass(store, node);
        if (root < 0 && must_pass(store, node)) root = node;
      }
      store.work += 4 * nodes_;
      if (root < 0) break;
      int reached = 1;
      queue[0] = root, unreached[root] = 0;
      for (int at = 0; at < reached && reached < possible; ++at) {
        const auto arcs = arcs_[queue[at]];
        for (const Arc& arc : arcs) {
          const Word enters = unreached[arc.to] & ((store[arc.cell] & arc.bits) != 0);
          queue[reached] = arc.to, reached += enters, unreached[arc.to] ^= enters;
        }
        store.work += 4 + 2 * arcs.size();
      }
      for (int node = 0; node < nodes_ && reached < possible; ++node) {
        if (!unreached[node]) continue;
        for (const auto [cell, bits] : passing_[node])
          if (!store.remove(tested_[node], cell, bits)) return Outcome::failed;
        changed = true;
      }
    }
    for (std::size_t test = tested_.size(); test--; store.work += 2)
      if (may_pass(store, test) && !must_pass(store, test)) return Outcome::open;
    return Outcome::entailed;
  }

  void describe(const Store& store, Key& key) const override {
    for (std::size_t test = 0; test < tested_.size(); ++test)
      if (store.fixed(tested_[test])) key.put(may_pass(store, test), 1);
  }

 private:
  struct Arc {
    int to, cell;
    Word bits;
  };

  std::span<const Piece> add(const network::Test& test, const Layout& layout) {
    std::vector<Piece> passing, failing;
    for (std::size_t value = 0; value < test.passes.size(); ++value)
      append(test.passes[value] ? passing : failing, value);
    for (auto* pieces : {&passing, &failing})
      for (Piece& piece : *pieces) piece.word += layout.variables[test.variable].first;
    passing_.add(passing), failing_.add(failing), tested_.push_back(test.variable);
    return passing_[tested_.size() - 1];
  }

  static bool meets(const Store& store, std::span<const Piece> pieces) {
    for (const auto [cell, bits] : pieces)
      if (store[cell] & bits) return true;
    return false;
  }
  bool may_pass(const Store& store, int test) const { return meets(store, passing_[test]); }
  bool must_pass(const Store& store, int test) const { return !meets(store, failing_[test]); }

  int nodes_;
  std::vector<int> tested_;         // The variable of each test: the nodes', then the edges'.
  Lists<Piece> passing_, failing_;  // By test, its values, by cell.
  Lists<Arc> arcs_;                 // By node.
};

}  // namespace symcount::constraint_search
