// The order in which the factors send their messages in one round.
//
// Idea: trees that hang off the graph are passed inward first and outward last, so one round is
// exact on a forest. What is left goes in its own order. There a chain of tables, as an automaton
// gives, is passed forward and then backward, and so acts as one constraint.
#pragma once

#include "beliefs/factor_graph.hpp"
#include "beliefs/table.hpp"

namespace symcount::beliefs {

// The factors that share at most one variable with those that come later or are not listed.
inline std::vector<int> peel(const FactorGraph& graph) {
  std::vector<int> peeled, shared(graph.factors.size());
  std::vector<std::size_t> degrees;
  for (const auto& holders : graph.holders) {
    degrees.push_back(holders.size());
    for (const int f : holders) shared[f] += holders.size() > 1;
  }
  for (std::size_t f = 0; f < shared.size(); ++f)
    if (shared[f] <= 1) peeled.push_back(static_cast<int>(f));
  for (std::size_t next = 0; next < peeled.size(); ++next)
    for (const int v : graph.factors[peeled[next]]->scope())
      if (--degrees[v] == 1)
        for (const int f : graph.holders[v])
          if (--shared[f] == 1) peeled.push_back(f);
  return peeled;
}

inline std::vector<int> schedule(const FactorGraph& graph) {
  const std::vector<int> peeled = peel(graph);
  std::vector<char> is_peeled(graph.factors.size());
  for (const int f : peeled) is_peeled[f] = true;
  const auto are_linked = [&](int f, int g) {
    const auto &ours = graph.factors[f]->scope(), &theirs = graph.factors[g]->scope();
    return is_table(*graph.factors[f]) && is_table(*graph.factors[g]) &&
           std::ranges::find_first_of(ours, theirs) != ours.end();
  };

  std::vector<int> order = peeled, chain;
  const auto turn_back = [&] {
    if (!chain.empty()) order.insert(order.end(), chain.rbegin() + 1, chain.rend());
    chain.clear();
  };
  for (int f = 0; f < std::ssize(graph.factors); ++f) {
    if (is_peeled[f]) continue;
    if (!chain.empty() && !are_linked(chain.back(), f)) turn_back();
    chain.push_back(f);
    order.push_back(f);
  }
  turn_back();
  order.insert(order.end(), peeled.rbegin(), peeled.rend());
  return order;
}

}  // namespace symcount::beliefs
