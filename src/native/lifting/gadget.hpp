// A gadget: clauses over some members, and over variables that no other clause has.
//
// If it allows at most one member to be true, then what its own variables add to the count depends
// only on which member that is. The gadget can give way to a group with weights.
#pragma once

#include <optional>

#include "cnf/dpll.hpp"

namespace symcount {

struct Gadget {
  Lists clauses;
  Roles roles;  // Members weigh 1 here, as other gadgets share them.
  std::vector<int> members;
};

// With each member true in turn, and last with none; empty if the gadget is not shown to be a
// group.
using Weights = std::optional<std::vector<Integer>>;

// Whether a value of the first member settles another member.
bool links_members(const Gadget& gadget);

// Whether the first member excludes the others, once the members' signs are put right.
bool orient(Gadget& gadget);

// Proves that at most one member is true, and counts the patterns that remain. If that is too hard,
// a `doubtful` gadget is soon taken to be no group; any other throws TooHard.
Weights weigh(const Gadget& gadget, bool doubtful, Control& control);

// The same gadget, with names that depend little on the ones it came with. Gadgets that are alike
// mostly come out equal, so that each shape is weighed once. `order` gets the members' positions.
Gadget canonical(const Gadget& gadget, std::vector<int>& order);

}  // namespace symcount
