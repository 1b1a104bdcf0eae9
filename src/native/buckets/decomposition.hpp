// Orders in which to eliminate the variables of a formula, and the tree decompositions they make.
#pragma once

#include <optional>

#include "cnf/clauses.hpp"
#include "support/control.hpp"

namespace symcount::buckets {

struct Decomposition {
  std::vector<int> order;
  std::vector<int> place;  // By variable, in the order.
  Lists separators;        // By place: the later variables that are linked to this one by then.
  int width = 0;           // The size of the largest separator.
  double cost = 0;         // The number of rows, if all tables are full.
};

// The cheapest of a few orders, or nothing if all are wider than `widest`. Each takes a time
// linear in the clauses for a fixed `widest`, and is dropped as soon as it is too wide.
std::optional<Decomposition> decompose(const Lists& clauses, int variables, int widest,
                                       Control& control);

}  // namespace symcount::buckets
