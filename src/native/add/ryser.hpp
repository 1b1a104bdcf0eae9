// The main loop of RysersADD: multiply in the row sums of a cluster, then sum out variables.
//
// Source: Algorithm 1 of Chakraborty, Shrotri and Vardi, "On Symbolic Approaches for Computing the
// Matrix Permanent".
#pragma once

#include <utility>

#include "add/diagram.hpp"

namespace symcount::add {

using Row = std::vector<std::pair<int, Integer>>;               // Variables and their entries.
using Cluster = std::pair<std::vector<Row>, std::vector<int>>;  // And what to sum out after them.

struct Outcome {
  Integer sum;
  Size peak;  // The most nodes, and the most leaves, that the running product had.
};

inline Diagram row_sum(const Row& row, Workers& workers) {
  Diagram total = constant(0, workers);
  for (const auto& [variable, entry] : row)
    total = sum(total, choice(variable, 0, entry, workers), workers);
  return total;
}

// The sum, over all sets S of variables, of (-1)^|S| times the product of the row sums on S.
inline Outcome alternating_sum(int variables, const std::vector<Cluster>& clusters,
                               Control& control) {
  std::size_t steps = 0, done = 0;
  for (const auto& [rows, finished] : clusters) steps += rows.size() + finished.size();

  Workers workers(control);
  Diagram f = parity(variables, workers);
  Size peak = size(f, workers);
  const auto advance = [&](Diagram next) {
    f = std::move(next);
    const Size now = size(f, workers);
    peak = {std::max(peak.nodes, now.nodes), std::max(peak.leaves, now.leaves)};
    control.report(static_cast<double>(++done) / static_cast<double>(steps));
  };
  for (const auto& [rows, finished] : clusters) {
    for (const Row& row : rows) advance(product(f, row_sum(row, workers), workers));
    for (const int variable : finished) advance(sum_out(std::move(f), variable, workers));
  }
  return {value(f), peak};
}

}  // namespace symcount::add
