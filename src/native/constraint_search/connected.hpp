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
    for (int node = 0; node < nodes_; ++node)
      failing_[node].empty() ? void(root_ = node) : optional_.push_back(node);
    std::vector<std::vector<Arc>> arcs(nodes_);
    for (std::size_t k = 0; k < graph.edges.size(); ++k) {
      const auto [a, b] = graph.edges[k];
      for (const auto [cell, bits] : add(graph.chosen[k], layout)) {
        edges_.push_back({a, b, cell, bits});
        arcs[a].push_back({a, b, cell, bits}), arcs[b].push_back({b, a, cell, bits});
      }
    }
    for (const auto& list : arcs) arcs_.add(list);
    scope = tested_;
    std::sort(scope.begin(), scope.end());
    scope.erase(std::unique(scope.begin(), scope.end()), scope.end());
    layout.scratch = std::max<std::size_t>(layout.scratch, words_for(nodes_) + nodes_ + 1);
  }

  Outcome propagate(Store& store) const override {
    for (bool changed = true; std::exchange(changed, false);) {
      Word* const unreached = store.scratch();
      for (int word = 0; word < words_for(nodes_); ++word)
        unreached[word] = range_in(word, 0, nodes_ - 1);
      int root = root_;
      for (const int node : optional_) {
        if (!may_pass(store, node)) unreached[node / 64] ^= bit(node);
        if (root < 0 && must_pass(store, node)) root = node;
      }
      store.work += 4 * optional_.size();
      if (root < 0) break;
      unreached[root / 64] ^= bit(root);
      nodes_ <= 64 ? walk_by_masks(store, root, *unreached) : walk_by_lists(store, root, unreached);
      for (int word = 0; word < words_for(nodes_); ++word)
        for (Word left = unreached[word]; left; left &= left - 1, changed = true) {
          const int node = 64 * word + lowest(left);
          for (const auto [cell, bits] : passing_[node])
            if (!store.remove(tested_[node], cell, bits)) return Outcome::failed;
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
    int from, to, cell;
    Word bits;
  };

  // Both take the nodes that they reach out of `unreached`.
  void walk_by_masks(Store& store, int root, Word& unreached) const {
    Word* const neighbours = store.scratch() + 1;
    std::fill_n(neighbours, nodes_, 0);
    for (const Arc& edge : edges_) {
      const Word live = (store[edge.cell] & edge.bits) != 0;
      neighbours[edge.from] |= live << edge.to, neighbours[edge.to] |= live << edge.from;
    }
    Word left = unreached;
    for (Word front = bit(root); front && left;) {
      const Word found = neighbours[lowest(front)] & left;
      left ^= found, front = (front & (front - 1)) | found;
    }
    unreached = left;
    store.work += 2 * edges_.size() + 4 * nodes_;
  }
  void walk_by_lists(Store& store, int root, Word* unreached) const {
    Word* const queue = unreached + words_for(nodes_);
    queue[0] = root;
    for (int at = 0, reached = 1; at < reached && reached < nodes_; ++at) {
      const auto arcs = arcs_[queue[at]];
      for (const Arc& arc : arcs) {
        const Word enters = store[arc.cell] & arc.bits ? unreached[arc.to / 64] & bit(arc.to) : 0;
        queue[reached] = arc.to, reached += enters != 0, unreached[arc.to / 64] ^= enters;
      }
      store.work += 8 + 3 * arcs.size();
    }
  }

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
  int root_ = -1;              // A node that is always chosen, if any is.
  std::vector<int> optional_;  // The nodes that are not.
  std::vector<Arc> edges_;
  std::vector<int> tested_;         // The variable of each test: the nodes', then the edges'.
  Lists<Piece> passing_, failing_;  // By test, its values, by cell.
  Lists<Arc> arcs_;                 // By node.
};

}  // namespace symcount::constraint_search
