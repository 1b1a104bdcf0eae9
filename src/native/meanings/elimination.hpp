// Eliminates the variables that a gadget still has open, bucket by bucket.
//
// The inputs are at the top, so a diagram on the way has a branch for each thing that the clauses
// so far can remember of them, such as a count. Source: Dechter, "Bucket elimination: a unifying
// framework for reasoning".
#pragma once

#include <set>

#include "meanings/residual.hpp"

namespace symcount::meanings {

// By least degree. Among equals it goes on where it last was, as a diagram grows with the number of
// places that it has to remember.
inline std::vector<int> elimination_order(const Residual& gadget) {
  std::vector<std::set<int>> near(gadget.is_open.size());
  const auto link = [&](const std::vector<int>& literals) {
    gadget.diagrams.spend(std::ssize(literals) * std::ssize(literals));
    for (const int a : literals)
      for (const int b : literals)
        if (a != b) near[std::abs(a)].insert(std::abs(b));
  };
  for (const Residual::Clause& clause : gadget.clauses) link(clause.open);
  std::vector<int> order, touched(near.size());
  const auto rank = [&](int v) { return std::tuple(near[v].size(), -touched[v], v); };
  std::set<decltype(rank(0))> waiting;
  for (int v = 1; v <= gadget.variables(); ++v)
    if (gadget.is_open[v]) waiting.insert(rank(v));
  while (!waiting.empty()) {
    const int v = order.emplace_back(std::get<2>(waiting.extract(waiting.begin()).value()));
    const std::vector<int> others(near[v].begin(), near[v].end());
    for (const int other : others) waiting.erase(rank(other)), near[other].erase(v);
    link(others);
    for (const int other : others)
      touched[other] = static_cast<int>(order.size()), waiting.insert(rank(other));
  }
  return order;
}

// For each assignment of the inputs: whether it has a solution if `projected`, and else how many.
inline Id eliminate(Residual& gadget, bool projected) {
  struct Factor {
    Id id;
    std::set<int> levels;  // Those below the inputs.
  };
  Diagrams& diagrams = gadget.diagrams;
  const std::vector<int> order = elimination_order(gadget);
  std::vector<int> level(gadget.is_open.size());
  for (int lowest = gadget.variables(); const int v : order) level[v] = lowest--;
  std::vector<std::vector<Factor>> buckets(level.size());
  const auto file = [&](Factor factor) {
    buckets[factor.levels.empty() ? 0 : *factor.levels.rbegin()].push_back(std::move(factor));
  };
  for (const int v : order)
    for (const int literal : {v, -v})
      for (const int c : gadget.holding[slot(literal)]) gadget.met(c);
  for (int c = 0; c < std::ssize(gadget.clauses); ++c) {
    std::vector<int> literals;
    std::set<int> levels;
    for (const int x : gadget.clauses[c].open)
      literals.push_back(x > 0 ? level[x] : -level[-x]), levels.insert(level[std::abs(x)]);
    file({diagrams.apply(Diagrams::kEither, gadget.met(c), diagrams.clause(literals)),
          std::move(levels)});
  }
  const auto product = [&](std::span<const Factor> factors) {
    Id id = kOne;
    for (const Factor& factor : factors) id = diagrams.apply(Diagrams::kTimes, id, factor.id);
    return id;
  };
  const auto join = projected ? Diagrams::kEither : Diagrams::kPlus;
  for (const int v : order) {
    const std::span<Factor> bucket = buckets[level[v]];
    const Id others = product(bucket.first(bucket.size() - 1));
    Factor result{diagrams.eliminate(join, level[v], others, bucket.back().id), {}};
    for (Factor& factor : bucket) result.levels.merge(factor.levels);
    result.levels.erase(level[v]);
    file(std::move(result));
  }
  return product(buckets[0]);
}

}  // namespace symcount::meanings
