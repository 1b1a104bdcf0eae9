// Removes the gates whose outputs are asserted, by unit propagation alone. Merging equivalent
// literals as well would blur the cells of a square.
#pragma once

#include <optional>

#include "cnf/propagator.hpp"
#include "support/control.hpp"

namespace symcount {

struct Asserted {
  Lists clauses;
  std::vector<int> fixed;
};

// Empty if the clauses are refuted. No clause may repeat a variable.
inline std::optional<Asserted> propagate_units(const Lists& clauses, int variables,
                                               Control& control) {
  Propagator state(clauses, variables);
  if (!state.start()) return std::nullopt;
  Asserted result{{}, state.trail()};
  std::vector<int> open;
  for (int c = 0; c < clauses.size(); ++c) {
    control.poll();
    if (std::ranges::any_of(clauses[c], [&](int literal) { return state.is_true(literal); }))
      continue;
    open.clear();
    for (int literal : clauses[c])
      if (state.is_open(literal)) open.push_back(literal);
    result.clauses.add(open);
  }
  return result;
}

}  // namespace symcount
