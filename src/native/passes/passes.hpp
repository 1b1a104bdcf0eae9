// Passes over clauses, each in about linear time.
#pragma once

#include <optional>
#include <string_view>

#include "cnf/clauses.hpp"
#include "support/control.hpp"

namespace symcount {

// Sorts a clause by variable and drops repeated literals. Returns false for a tautology.
bool normalise(std::vector<int>& clause);
Lists normalised(Literals flat, Control& control);

struct Simplified {
  Lists clauses;
  std::vector<int> fixed;       // Literals that are true in every solution.
  std::vector<int> equivalent;  // Pairs in the order found: a variable, the literal in its place.
};

// Propagates units and substitutes equivalent literals. Empty if that refutes the clauses.
// A counted variable is only ever replaced by a counted one.
std::optional<Simplified> simplify(Lists clauses, std::string_view counted, Control& control);

struct Component {
  Lists clauses;               // Normalised, over the variables 1, 2, ...
  std::vector<int> variables;  // Their former names, in rising order.
};

// An empty clause gives a component without variables.
std::vector<Component> split(Literals flat, int variables, Control& control);

}  // namespace symcount
