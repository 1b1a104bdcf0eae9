// Looks at the search tree without counting it: to price it, to pick a strategy, and to cut it up.
//
// Idea: a random path, with each step weighted by the number of its like, is an unbiased estimate
// of the tree. Strategies race in rounds of growing length.
// Source: Knuth, "Estimating the efficiency of backtrack programs".
#pragma once

#include "constraint_search/order.hpp"

namespace symcount::constraint_search {

struct Forecast {
  Strategy strategy;
  double work;  // Of a search with no components and no cache, in about nanoseconds.
};

// For each strategy, the most promising first. The probes are seeded, and take about `effort` work
// at most: less if the search is short.
std::vector<Forecast> forecasts(const Model& model, double effort, Control& control);

// About `wanted` branches, largest first. Each solution of the `roots` lies in just one.
std::vector<Branch> split(const Model& model, const Strategy& strategy,
                          const std::vector<Branch>& roots, std::size_t wanted, Control& control);

}  // namespace symcount::constraint_search
