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

#include "circuit/circuit.hpp"
#include "support/hash.hpp"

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

  // The same family, with the options for choices.
  std::unique_ptr<circuit::Circuit> as_circuit(Node root, std::span<const Integer> weights) && {
    Entries entries({{kBottom, 1, 0}, {kTop, 1, 1}}, control_);
    list(root, entries);
    circuit::Builder builder(weights.size(), control_);
    circuit::Terms terms;
    ChargedVector<circuit::Node> made({circuit::kNothing, circuit::kEmpty}, control_);
    std::vector<circuit::Node> children;
    for (const Entry& entry : std::span(entries).subspan(2)) {
      control_.poll();
      const Content parts = content(entry.node);
      children.clear();
      for (const Node child : parts.subspan(1)) children.push_back(made[place(child)]);
      if (parts[0] == kDecomposable) {
        terms.add(children);
      } else {
        terms.add({children[0]});
        terms.add({circuit::choice(static_cast<int>(parts[0])), children[1]});
      }
      made.push_back(builder.sum(terms, 0));
    }
    return builder.finish(made[place(root)], weights);
  }

 private:
  // The content of a node is its option, or this label, and then its children.
  using Content = std::span<const std::uint32_t>;
  static constexpr std::uint32_t kDecomposable = UINT32_MAX, kUnlisted = UINT32_MAX, kShards = 16;

  // A part of the unique table. Its records lie end to end, from 1: length, place and content.
  struct Shard {
    explicit Shard(Control& control) : records(1, 0, control), index(control) {}

    Content content(std::uint32_t at) const { return {&records[at + 2], records[at]}; }

    std::uint32_t intern(Content wanted, Word hash) {
      const std::lock_guard lock(mutex);
      if (nodes >= index.room()) {
        index.reset(nodes + 1);
        for (std::uint32_t at = 1; at < records.size(); at += 2 + records[at])
          index.insert(hash_of(content(at)), at);
      }
      auto& slot =
          index.find(hash, [&](auto at) { return std::ranges::equal(content(at), wanted); });
      if (slot) return slot;
      if (records.size() >= UINT32_MAX / kShards) throw std::bad_alloc();
      const auto at = static_cast<std::uint32_t>(records.size());
      records.push_back(static_cast<std::uint32_t>(wanted.size()));
      records.push_back(kUnlisted);
      records.insert(records.end(), wanted.begin(), wanted.end());
      ++nodes;
      return slot = at;
    }

    std::mutex mutex;
    ChargedVector<std::uint32_t> records;
    HashIndex index;
    std::size_t nodes = 0;
  };
  struct Entry {
    Node node;
    std::uint32_t uses;
    Integer value;
  };
  using Entries = ChargedVector<Entry>;

  Node intern(Content content) {
    const Word hash = hash_of(content);
    const std::uint32_t shard = (hash >> 48) % kShards;
    return shards_[shard].intern(content, hash) * kShards + shard;
  }

  Content content(Node node) const { return shards_[node % kShards].content(node / kShards); }
  std::uint32_t& stored_place(Node node) {
    return shards_[node % kShards].records[node / kShards + 1];
  }
  std::uint32_t place(Node node) { return node <= kTop ? node : stored_place(node); }

  // Lists the node after all below it, and notes one more use of it.
  void list(Node node, Entries& entries) {
    control_.poll();
    if (place(node) == kUnlisted) {
      for (const Node child : content(node).subspan(1)) list(child, entries);
      stored_place(node) = static_cast<std::uint32_t>(entries.size());
      entries.push_back({node, 0, 0});
    }
    ++entries[place(node)].uses;
  }

  Integer value_of(Node node, std::span<const Integer> weights, const Entries& entries) {
    const auto known = [&](Node child) -> const Integer& {
      control_.poll();
      return entries[place(child)].value;
    };
    const Content parts = content(node);
    if (parts[0] != kDecomposable) return known(parts[1]) + weights[parts[0]] * known(parts[2]);
    Integer product = 1;
    for (const Node factor : parts.subspan(1)) product *= known(factor);
    return product;
  }

  Control& control_;
  std::deque<Shard> shards_;
};

}  // namespace symcount::dancing
