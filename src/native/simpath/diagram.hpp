// The nodes of a zero-suppressed decision diagram, and the weighted count of its sets.
#pragma once

#include "support/hash.hpp"
#include "support/totals.hpp"

namespace symcount::simpath {

using Ref = std::uint32_t;
using Variable = std::uint64_t;

constexpr Ref kEmpty = 0, kUnit = 1;  // The family of no set, and that of the empty set alone.
constexpr Ref kTerminals = 2;

struct Node {
  Word hash() const { return mix(mix(1, variable), Word{lo} << 32 | hi); }
  bool operator==(const Node&) const = default;

  Variable variable;
  Ref lo, hi;
};

// Children stand before their parents.
struct Diagram {
  explicit Diagram(Control& control) : nodes(kTerminals, Node{}, control) {}

  // Applies both reduction rules. `index` must know every node of this variable, and have room.
  Ref reduced(Node node, HashIndex& index) {
    if (node.hi == kEmpty) return node.lo;
    Ref& slot = index.find(node.hash(), [&](Ref other) { return nodes[other] == node; });
    if (slot == kEmpty) {
      if (nodes.size() >> 31) throw std::bad_alloc();
      slot = static_cast<Ref>(nodes.size());
      nodes.push_back(node);
    }
    return slot;
  }

  ChargedVector<Node> nodes;
  Ref root = kEmpty;
};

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
