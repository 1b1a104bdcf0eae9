// The nodes of a zero-suppressed decision diagram.
#pragma once

#include "support/hash.hpp"

namespace symcount::zdd {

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

}  // namespace symcount::zdd
