// The main loop of RysersADD: multiply in the row sums of a cluster, then sum out variables.
//
// The factors are those of the paper, regrouped so that the large diagram is touched less often.
// A cluster is multiplied out before it joins the product. And the parity, which has one factor for
// each variable, comes in as the variables are finished: all at once, it would double the diagram.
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
  Size peak;  // The most nodes, and the most leaves, of any product.
};

inline Diagram row_sum(const Row& row, Workers& workers) {
  Diagram total = constant(0, workers);
  for (const auto& [variable, entry] : row)
    total = sum(total, choice(variable, 0, entry, workers), workers);
  return total;
}

// The sum, over all sets S of variables, of (-1)^|S| times the product of the row sums on S.
// Each variable must be summed out exactly once, and no later cluster may have it.
inline Outcome alternating_sum(const std::vector<Cluster>& clusters, Control& control) {
  std::size_t steps = 0, done = 0;
  for (const auto& [rows, finished] : clusters) steps += rows.size() + 1 + finished.size();

  Workers workers(control);
  Size peak;
  const auto recorded = [&](Diagram result) {
    const Size now = size(result, workers);
    peak = {std::max(peak.nodes, now.nodes), std::max(peak.leaves, now.leaves)};
    control.report(static_cast<double>(++done) / static_cast<double>(steps));
    return result;
  };
  const auto cluster_product = [&](const Cluster& cluster) {
    Diagram g = parity(cluster.second, workers);
    for (const Row& row : cluster.first) g = recorded(product(g, row_sum(row, workers), workers));
    return g;
  };
  Diagram f = constant(1, workers);
  for (const Cluster& cluster : clusters) {
    f = recorded(product(f, cluster_product(cluster), workers));
    for (const int variable : cluster.second)
      f = recorded(sum_out(std::move(f), variable, workers));
  }
  return {value(f), peak};
}

}  // namespace symcount::add
