// Cuts clauses apart at the members, and replaces the gadgets that are groups.
//
// Most encodings hang together through their auxiliary variables. Others fall into pieces, as the
// bitwise one does, or lean on binary clauses between members, as the commander one does. So a
// piece that is no group by itself is tried again with all else that is about its members alone.
#pragma once

#include "cnf/dpll.hpp"

namespace symcount {

struct Group {
  std::vector<int> members;      // The clauses allow at most one to be true.
  std::vector<Integer> weights;  // With each member true in turn, and last with none.
};

struct Peeled {
  std::vector<Group> groups;
  Lists plain;  // The clauses over members alone.
  Lists rest;   // The pieces that are not shown to be groups.
};

// `plain` has the clauses over members from earlier calls, and `members` is as in seeds.hpp.
// Throws TooHard if the weights of a group are out of reach.
Peeled peel(const Lists& clauses, Lists plain, Literals members, const Roles& roles,
            Control& control);

}  // namespace symcount
