// Estimates the minors of a weighted matching by the Bethe approximation.
//
// Idea: pass messages between rows and columns as if their graph were a tree. Each entry bids its
// odds against the rest of its row, and its minor is 1 over the rival bids for its column.
//
// Cost: linear in the entries.
#pragma once

#include <span>

#include "beliefs/matching.hpp"

namespace symcount::beliefs {

inline void bethe_minors(const Matching& matching, std::span<const double> weights,
                         std::span<double> minors) {
  constexpr int kSweeps = 12;
  constexpr double kSlack = 1e-9;  // Keeps a difference of rounded sums above 0.
  const auto rest = [](double sum, double own) { return sum - own + kSlack * sum; };
  for (const Row& row : matching.rows)
    for (const Entry& entry : row) minors[entry.edge] = 1;
  std::vector<double> bids, totals;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    bids.clear();
    totals.clear();
    for (const bool required : matching.required) totals.push_back(required ? kSlack : 1);
    for (const Row& row : matching.rows) {
      double sum = 0;
      for (const auto [edge, column] : row) sum += weights[edge] * minors[edge];
      for (const auto [edge, column] : row) {
        if (column == kNoColumn) continue;
        bids.push_back(weights[edge] / rest(sum, weights[edge] * minors[edge]));
        totals[column] += bids.back();
      }
    }
    auto bid = bids.begin();
    for (const Row& row : matching.rows)
      for (const auto [edge, column] : row)
        if (column != kNoColumn) minors[edge] = 1 / rest(totals[column], *bid++);
  }
}

}  // namespace symcount::beliefs
