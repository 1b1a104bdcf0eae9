// Guesses at which literals are the members of groups. A bad guess can cost a recognition, but
// never a count: peel.hpp proves whatever is built on these.
#pragma once

#include <string_view>

#include "cnf/clauses.hpp"
#include "support/control.hpp"

namespace symcount {

// `members[v]` is v or -v for a variable that is taken as a member, else 0. Only counted variables
// can be members. Each guess returns literals of variables that are not yet members.
struct Guess {
  const Lists& clauses;
  Literals members;
  std::string_view counted, merged;
  Control& control;

  // Long clauses whose literals are in no binary clause. An encoding forbids members in binary
  // clauses, but has its own variables there with both signs.
  std::vector<int> demands() const;
  // The same, but any merged variable will do in them.
  std::vector<int> demands_with_merged() const;
  // Literals that no clause asks for, and that only binary clauses forbid.
  std::vector<int> unwanted_literals() const;
  // Binary clauses whose literals occur nowhere else.
  std::vector<int> lone_pairs() const;
  // All that simplification leaves of an exactly-one group of two.
  std::vector<int> merged_variables() const;
  // The longest clauses, if they have four literals or more. A clause inside an encoding has
  // at most about half the length of the group that it encodes.
  std::vector<int> long_clauses() const;
  // Clauses of three literals that exclude each other under unit propagation. Those go first
  // whose literals' negations are in no long clause, which leaves out the rungs of a ladder.
  std::vector<int> exact_triples() const;
  std::vector<int> remaining_variables() const;
};

}  // namespace symcount
