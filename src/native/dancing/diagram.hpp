// A decision-ZDNNF: a family of sets of options. Without decomposable nodes it is a ZDD.
//
// Idea: a decision node unites the sets that lack its option with those that hold it. A
// decomposable node joins families over disjoint options. Equal nodes are shared, and a decision
// whose option is in no set is suppressed. So decisions add, and decomposable nodes multiply.
// Cost: constant for each new edge; one big-integer step an edge to count.
// Source: Fang, Luo, Li, Huang and Guan, "A parallel approach to counting exact covers based on
// decomposability property", section 3.1.
#pragma once

#include <array>
#include <deque>
#include <mutex>

#include "dancing/table.hpp"
#include "support/integer.hpp"

namespace symcount::dancing {

using Node = std::uint32_t;
inline constexpr Node kBottom = 0;  // The family with no sets.
inline constexpr Node kTop = 1;     // The family of just the empty set.

struct Evaluation {
  Integer count;
  std::size_t nodes;  // Those that the root reaches, without the two terminals.
};

// Threads may add nodes at the same time.
class Diagram {
 public:
  explicit Diagram(Control& control) : control_(control) {
    for (std::uint32_t shard = 0; shard < kShards; ++shard) shards_.emplace_back(control);
  }

  Node decision(int option, Node without, Node with) {
    if (with == kBottom) return without;
    return intern(std::array{static_cast<std::uint32_t>(option), without, with});
  }

  Node decomposable(std::vector<Node> factors) {
    std::erase(factors, kTop);
    if (factors.empty()) return kTop;
    std::ranges::sort(factors);
    if (factors.size() == 1 || factors[0] == kBottom) return factors[0];
    factors.insert(factors.begin(), kDecomposable);
    return intern(factors);
  }

  // The total weight of the sets. A value is dropped after its last use, for the values of a deep
  // diagram would together be of quadratic size.
  Evaluation evaluate(Node root, std::span<const Integer> weights) && {
    Entries entries({{kBottom, 1, 0}, {kTop, 1, 1}}, control_);
    list(root, entries);
    for (Entry& entry : std::span(entries).subspan(2)) {
      entry.value = value_of(entry.node, weights, entries);
      control_.charge(entry.value.words().size_bytes());
      for (const Node child : content(entry.node).subspan(1))
        if (Entry& used = entries[place(child)]; --used.uses == 0) {
          control_.release(used.value.words().size_bytes());
          used.value = 0;
        }
    }
    return {entries[place(root)].value, entries.size() - 2};
  }

 private:
  // A node is stored as its option, or this label, and then its children.
  static constexpr std::uint32_t kDecomposable = UINT32_MAX, kUnlisted = UINT32_MAX;

  struct Shard {
    explicit Shard(Control& control) : table(control) {}
    std::mutex mutex;
    Table table;
  };
  struct Entry {
    Node node;
    std::uint32_t uses;
    Integer value;
  };
  using Entries = ChargedVector<Entry>;

  Node intern(Key content) {
    const std::uint64_t hash = hash_of(content);
    Shard& shard = shards_[shard_of(hash)];
    const std::lock_guard lock(shard.mutex);
    return shard.table.insert(content, hash, kUnlisted) * kShards + shard_of(hash);
  }

  Table& table_of(Node node) { return shards_[node % kShards].table; }
  Key content(Node node) { return table_of(node).key(node / kShards); }
  std::uint32_t place(Node node) {
    return node <= kTop ? node : table_of(node).value(node / kShards);
  }

  // Lists the node after all below it, and notes one more use of it.
  void list(Node node, Entries& entries) {
    control_.poll();
    if (place(node) == kUnlisted) {
      for (const Node child : content(node).subspan(1)) list(child, entries);
      table_of(node).value(node / kShards) = static_cast<std::uint32_t>(entries.size());
      entries.push_back({node, 0, 0});
    }
    ++entries[place(node)].uses;
  }

  Integer value_of(Node node, std::span<const Integer> weights, const Entries& entries) {
    const auto known = [&](Node child) -> const Integer& {
      control_.poll();
      return entries[place(child)].value;
    };
    const Key parts = content(node);
    if (parts[0] != kDecomposable) return known(parts[1]) + weights[parts[0]] * known(parts[2]);
    Integer product = 1;
    for (const Node factor : parts.subspan(1)) product *= known(factor);
    return product;
  }

  Control& control_;
  std::deque<Shard> shards_;
};

}  // namespace symcount::dancing
