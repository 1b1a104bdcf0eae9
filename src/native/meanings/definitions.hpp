// Replaces a gadget's variables by the functions of the inputs that they are, or may as well be.
//
// Idea: evaluate the gadget forwards, on decision diagrams in place of bits. A gate's output is
// forced one way or the other by its inputs. Most encodings that only propagate in one direction
// are Horn clauses, once some variables are negated, and those have a solution just if the least
// one is. Source: Lewis, "Renaming a Set of Clauses as a Horn Set".
#pragma once

#include <set>

#include "meanings/residual.hpp"

namespace symcount::meanings {

// Keeps the number of solutions.
inline void substitute_gates(Residual& gadget) {
  std::vector<int> waiting;
  std::vector<char> waits(gadget.is_open.size());
  const auto notice = [&](const Residual::Clause& clause) {
    if (clause.open.size() != 1) return;
    waits[waiting.emplace_back(std::abs(clause.open[0]))] = true;
  };
  std::ranges::for_each(gadget.clauses, notice);
  std::ranges::reverse(waiting);
  while (!waiting.empty()) {
    const int v = waiting.back();
    waiting.pop_back();
    if (!std::exchange(waits[v], false)) continue;
    const Id high = gadget.forced(v);
    if (gadget.diagrams.apply(Diagrams::kEither, high, gadget.forced(-v)) != kOne) continue;
    gadget.substitute(v, high);
    for (const int literal : {v, -v})
      for (const int c : gadget.holding[slot(literal)]) notice(gadget.clauses[c]);
  }
}

// By variable, a literal such that no clause has two of them open. Empty if there are none.
// Where there is a choice, implications go on in the direction that they have.
inline std::vector<int> horn_heads(const Residual& gadget) {
  std::vector<int> heads(gadget.is_open.size()), guesses;
  const auto take = [&](int first) {
    std::vector<int> taken{heads[std::abs(first)] = first};
    for (std::size_t k = 0; k < taken.size(); ++k)
      for (const int c : gadget.holding[slot(taken[k])])
        for (const int other : gadget.clauses[c].open) {
          gadget.diagrams.spend(1);
          int& head = heads[std::abs(other)];
          if (!head) taken.push_back(head = -other);
          if (other == taken[k] || head == -other) continue;
          for (const int literal : taken) heads[std::abs(literal)] = 0;
          return false;
        }
    for (const int head : taken)
      for (const int c : gadget.holding[slot(-head)])
        for (const int other : gadget.clauses[c].open) guesses.push_back(other);
    return true;
  };
  for (int v = 1; v <= gadget.variables(); ++v)
    for (guesses.assign(gadget.is_open[v], v); !guesses.empty();) {
      const int guess = guesses.back();
      guesses.pop_back();
      if (!heads[std::abs(guess)] && !take(guess) && !take(-guess)) return {};
    }
  return heads;
}

// Each head after those that it depends on. A cycle is entered where least is missing.
inline std::vector<int> evaluation_order(const Residual& gadget, const std::vector<int>& heads) {
  std::vector<int> order, missing(heads.size()), arrival(heads.size());
  const auto rank = [&](int v) { return std::tuple(missing[v], arrival[v], v); };
  std::set<decltype(rank(0))> waiting;
  for (const int head : heads) {
    if (!head) continue;
    for (const int c : gadget.holding[slot(head)])
      missing[std::abs(head)] += static_cast<int>(gadget.clauses[c].open.size()) - 1;
    waiting.insert(rank(std::abs(head)));
  }
  while (!waiting.empty()) {
    const int head =
        order.emplace_back(heads[std::get<2>(waiting.extract(waiting.begin()).value())]);
    for (const int c : gadget.holding[slot(-head)])
      for (const int other : gadget.clauses[c].open)
        if (const int v = std::abs(other); heads[v] == other && waiting.erase(rank(v)))
          --missing[v], arrival[v] = static_cast<int>(order.size()), waiting.insert(rank(v));
  }
  return order;
}

// By when they are last used, as the early steps of a counter are for any of them.
inline void place_inputs(Residual& gadget, const std::vector<int>& order) {
  std::vector<std::size_t> last_use(gadget.input_at.size());
  std::vector<int> inputs;
  for (std::size_t k = 0; k < order.size(); ++k)
    for (const int c : gadget.holding[slot(order[k])])
      for (const int literal : gadget.clauses[c].inputs)
        if (!std::exchange(last_use[std::abs(literal)], k + 1)) inputs.push_back(std::abs(literal));
  std::ranges::stable_sort(inputs, {}, [&](int input) { return last_use[input]; });
  for (const int input : inputs) gadget.level(input);
}

// Keeps only whether there is a solution.
inline void substitute_least_model(Residual& gadget) {
  Diagrams& diagrams = gadget.diagrams;
  const std::vector<int> heads = horn_heads(gadget), order = evaluation_order(gadget, heads);
  place_inputs(gadget, order);
  std::vector<Id> holds(heads.size(), kNone);
  std::vector<char> stale(heads.size(), true);
  for (bool changed = true; std::exchange(changed, false);)
    for (const int head : order) {
      diagrams.spend(1);
      if (!std::exchange(stale[std::abs(head)], false)) continue;
      Id where = kNone;
      for (const int c : gadget.holding[slot(head)]) {
        Id body = diagrams.negation(gadget.met(c));
        for (const int other : gadget.clauses[c].open)
          if (other != head) body = diagrams.apply(Diagrams::kTimes, body, holds[std::abs(other)]);
        where = diagrams.apply(Diagrams::kEither, where, body);
      }
      if (std::exchange(holds[std::abs(head)], where) == where) continue;
      for (const int c : gadget.holding[slot(-head)])
        for (const int other : gadget.clauses[c].open)
          if (heads[std::abs(other)] == other) stale[std::abs(other)] = changed = true;
    }
  for (const int head : order)
    for (const int c : gadget.holding[slot(head)]) gadget.clauses[c].met = kOne;
  for (const int head : order) gadget.substitute(head, holds[std::abs(head)]);
}

}  // namespace symcount::meanings
