// Groups among the clauses over members alone.
//
// Two literals conflict if a binary clause or a known group keeps them from both being true.
// A clause whose literals all conflict is an exactly-one group. The binary clauses that no group
// accounts for are covered, greedily, by cliques of conflicts: at-most-one groups.
#pragma once

#include "cnf/clauses.hpp"
#include "support/control.hpp"

namespace symcount {

// Together with the known groups, these say just what the clauses say.
struct Cliques {
  Lists exactly_one, at_most_one;
  Lists at_least_one;      // The longer clauses that are not groups.
  std::vector<int> exact;  // The known groups whose members are also a clause.
};

// `members` is as in seeds.hpp.
Cliques find_cliques(const Lists& clauses, const Lists& groups, Literals members, Control& control);

}  // namespace symcount
