// Connectivity prunes, and sends a flat message.
//
// Idea: from a node that is surely chosen, follow the edges that may be. No other node can be.
//
// Cost: linear in the graph.
#pragma once

#include "beliefs/factor.hpp"
#include "network/network.hpp"

namespace symcount::beliefs {

class ConnectedFactor : public Factor {
 public:
  ConnectedFactor(const network::Connected& graph, const Domains& domains)
      : Factor(variables_of(graph), domains), graph_(graph), incident_(graph.nodes.size()) {
    for (std::size_t e = 0; e < graph.edges.size(); ++e) {
      const auto [a, b] = graph.edges[e];
      incident_[a].emplace_back(e, b);
      incident_[b].emplace_back(e, a);
    }
  }

  bool prune(Domains& domains, Control& control) override {
    const auto& nodes = graph_.nodes;
    for (std::size_t seen = SIZE_MAX;
         std::exchange(seen, domains.changes()) != domains.changes();) {
      control.spend(20 * (nodes.size() + graph_.edges.size()));
      const auto root =
          std::ranges::find_if(nodes, [&](const auto& node) { return !may(node, false, domains); });
      if (root == nodes.end()) return true;
      const std::vector<char> reached = reach(root - nodes.begin(), domains);
      for (std::size_t k = 0; k < nodes.size(); ++k) {
        const auto fails = [&](int x) { return !nodes[k].passes[x]; };
        if (!reached[k] && !domains.keep_if(nodes[k].variable, fails)) return false;
      }
    }
    return true;
  }

  void send(const Domains&, std::span<const double>, std::span<double>, Control&) override {}

 private:
  static std::vector<int> variables_of(const network::Connected& graph) {
    std::vector<int> variables;
    for (const auto* tests : {&graph.nodes, &graph.chosen})
      for (const network::Test& test : *tests) variables.push_back(test.variable);
    return distinct(std::move(variables));
  }

  static bool may(const network::Test& test, bool pass, const Domains& domains) {
    return std::ranges::any_of(domains.values(test.variable),
                               [&](int x) { return test.passes[x] == pass; });
  }

  std::vector<char> reach(std::size_t root, const Domains& domains) const {
    std::vector<char> reached(incident_.size());
    reached[root] = true;
    for (std::vector<std::size_t> pending{root}; !pending.empty();) {
      const std::size_t node = pending.back();
      pending.pop_back();
      for (const auto& [e, other] : incident_[node]) {
        if (reached[other] || !may(graph_.chosen[e], true, domains)) continue;
        reached[other] = true;
        pending.push_back(other);
      }
    }
    return reached;
  }

  network::Connected graph_;
  std::vector<std::vector<std::pair<std::size_t, int>>> incident_;  // An edge and its other end.
};

}  // namespace symcount::beliefs
