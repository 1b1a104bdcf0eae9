// Replaces a gadget's variables by the functions of the inputs that they are, or may as well be.
//
// Idea: evaluate the gadget forwards, on decision diagrams in place of bits. A gate's output is
// forced one way or the other by its inputs. Most encodings that only propagate in one direction
// are Horn clauses, once some variables are negated, and those have a solution just if the least
// one is. Source: Lewis, "Renaming a Set of Clauses as a Horn Set".
#pragma once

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
inline std::vector<int> horn_heads(const Residual& gadget) {
  std::vector<int> heads(gadget.is_open.size());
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
    return true;
  };
  for (int v = 1; v <= gadget.variables(); ++v)
    if (gadget.is_open[v] && !heads[v] && !take(v) && !take(-v)) return {};
  return heads;
}

// Keeps only whether there is a solution. A variable that depends on itself stays open.
inline void substitute_least_model(Residual& gadget) {
  std::vector<int> heads = horn_heads(gadget), ready, unready(heads.size());
  for (const int head : heads) {
    if (!head) continue;
    for (const int c : gadget.holding[slot(head)])
      unready[std::abs(head)] += static_cast<int>(gadget.clauses[c].open.size()) - 1;
    if (!unready[std::abs(head)]) ready.push_back(head);
  }
  while (!ready.empty()) {
    const int head = ready.back();
    ready.pop_back();
    gadget.substitute(head, gadget.forced(head));
    for (const int c : gadget.holding[slot(-head)])
      for (const int other : gadget.clauses[c].open)
        if (heads[std::abs(other)] == other && !--unready[std::abs(other)]) ready.push_back(other);
  }
}

}  // namespace symcount::meanings
