// The weighted count of the sets of edges in a ZDD.
#pragma once

#include "circuit/zdd.hpp"
#include "support/totals.hpp"

namespace symcount::simpath {

using namespace zdd;

// Sums over the sets of a diagram whose variables are edges. Totals flow down from the root, and
// a node holds them only from its first parent's turn to its own.
inline std::vector<Integer> evaluate(const Diagram& diagram, const Measure& measure,
                                     Control& control) {
  ChargedVector<Totals> pool(control);
  ChargedVector<Ref> vacant(control), place(diagram.nodes.size(), 0, control);
  pool.emplace_back(control);  // Place 0 stands for none.
  const auto totals = [&](Ref ref) -> Totals& {
    if (!place[ref]) {
      if (vacant.empty()) {
        vacant.push_back(static_cast<Ref>(pool.size()));
        pool.emplace_back(control);
      }
      place[ref] = vacant.back();
      vacant.pop_back();
    }
    return pool[place[ref]];
  };
  totals(diagram.root).add(0, 1);
  constexpr Ref kAhead = 8;
  for (Ref ref = diagram.root; ref >= kTerminals; --ref) {
    if (ref >= 2 * kAhead) {
      __builtin_prefetch(&pool[place[ref - 2 * kAhead]]);
      pool[place[ref - kAhead]].prefetch();
    }
    const auto [edge, lo, hi] = diagram.nodes[ref];
    const Integer& weight = measure.weights[edge];
    const std::size_t lengths = pool[place[ref]].size();
    control.spend(50 * lengths);
    for (std::size_t length = 0; length < lengths; ++length) {
      Integer sum = pool[place[ref]].take(length);
      if (!sum) continue;
      if (const std::size_t longer = length + measure.lengths[edge]; longer <= measure.limit)
        weight == 1 ? totals(hi).add(longer, sum) : totals(hi).add(longer, sum * weight);
      if (lo != kEmpty) totals(lo).add(length, std::move(sum));
    }
    if (place[ref]) vacant.push_back(place[ref]);
  }
  return totals(kUnit).list();
}

}  // namespace symcount::simpath
