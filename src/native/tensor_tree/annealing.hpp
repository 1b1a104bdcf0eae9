// Prices a tree, improves it by annealing, and cuts it into two cheaper ones.
//
// Idea: a rotation turns ((a b) c) into (a (b c)) and changes the price of only two joins. It is
// accepted by the ratio of their prices, so that cheap and costly joins cool down together.
//
// Cost: a round tries one rotation at each join, in time proportional to lines / 64 each.
// Source: Kalachev, Panteleev and Yung, "Multi-tensor contraction for XEB verification of quantum
// circuits".
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <random>

#include "support/control.hpp"
#include "support/popcount.hpp"
#include "support/vertex_set.hpp"
#include "tensor_tree/cost_model.hpp"
#include "tensor_tree/tree.hpp"

namespace symcount::tensor_tree {

struct Priced {
  Tree tree;
  double seconds;  // On one core.
  double peak;     // The cells of the largest table.
};

template <std::size_t kWords>
class Annealer {
 public:
  Annealer(const Graph& graph, const Tree& tree) : graph_(graph) {
    for (int row = 0; row < graph.rows; ++row) rows_.add(row);
    // At first, `open` holds all lines of a subtree.
    const auto leaf = [&](int entry) {
      Node& node = nodes_.emplace_back(Node{.entry = entry});
      node.open.add(graph.entries[entry].first);
      node.open.add(graph.entries[entry].second);
      return static_cast<int>(nodes_.size()) - 1;
    };
    const int root = fold(tree, leaf, [&](int left, int right) {
      joins_.push_back(static_cast<int>(nodes_.size()));
      nodes_.push_back({left, right, kJoin, nodes_[left].open | nodes_[right].open});
      return joins_.back();
    });
    settle(root, {});
  }

  Priced priced() const {
    Priced result{{}, seconds(), cells(nodes_[largest()])};
    write(static_cast<int>(nodes_.size()) - 1, result.tree);
    return result;
  }

  // Cools from the inverse temperature `coldness`, and returns the best tree seen.
  Priced anneal(int rounds, double coldness, std::uint64_t seed, Control& control) {
    constexpr int kRoundsPerStage = 32;
    std::mt19937_64 random(seed);
    Priced best = priced();
    for (int done = 0; done < rounds; done += kRoundsPerStage) {
      control.poll();
      const double now = cooled(coldness, static_cast<double>(done) / rounds);
      for (std::size_t i = 0; i < tolerances_.size(); ++i)
        tolerances_[i] = std::pow((static_cast<double>(i) + 0.5) / tolerances_.size(), -1 / now);
      for (int round = 0; round < kRoundsPerStage; ++round) rotate_all(random() | 1);
      if (seconds() < best.seconds) best = priced();
    }
    return best;
  }

  // A permanent is linear in each line. So a line that is open at the largest table may keep its
  // entries inside of that subtree in one half, and those outside in the other.
  std::pair<Priced, Priced> halves() const {
    const Tree whole = priced().tree;
    const int cut = largest();
    Tree subtree;
    write(cut, subtree);
    std::vector<char> inside(graph_.entries.size());
    for (const int entry : subtree)
      if (entry != kJoin) inside[entry] = true;

    const auto half = [&](int line, bool side) {
      const auto keeps = [&](int entry) {
        const auto [row, column] = graph_.entries[entry];
        return (row != line && column != line) || inside[entry] == side;
      };
      return Annealer(graph_, pruned(whole, keeps)).priced();
    };
    std::pair<Priced, Priced> best{{{}, std::numeric_limits<double>::infinity(), 0}, {}};
    for (const int line : busiest(nodes_[cut].open)) {
      std::pair both{half(line, true), half(line, false)};
      if (both.first.seconds + both.second.seconds < best.first.seconds + best.second.seconds)
        best = std::move(both);
    }
    return best;
  }

 private:
  using Set = VertexSet<kWords>;  // Of lines.

  struct Node {
    int left = 0, right = 0, entry = kJoin;
    Set open{};
    int ones = 0;
    double root = 1, seconds = 0;
  };

  // Most of the time goes to a slow descent, and the rest to a quench.
  static double cooled(double start, double share) {
    constexpr double kSlowShare = 0.85, kFrozen = 80;
    const double turn = std::max(start, 9.0);
    if (share < kSlowShare) return start * std::pow(turn / start, share / kSlowShare);
    return turn * std::pow(kFrozen / turn, (share - kSlowShare) / (1 - kSlowShare));
  }

  static double cells(const Node& node) { return node.root * node.root; }

  double seconds() const {
    double sum = 0;
    for (const int join : joins_) sum += nodes_[join].seconds;
    return sum;
  }

  int largest() const {
    return static_cast<int>(std::ranges::max_element(nodes_, {}, &Node::root) - nodes_.begin());
  }

  // A few of these lines: those that are open during most of the work.
  std::vector<int> busiest(const Set& among) const {
    constexpr std::size_t kCandidates = 12;
    std::vector<std::pair<double, int>> loads;
    for (int line = 0; line < graph_.lines(); ++line) {
      if (!among.has(line)) continue;
      double load = 0;
      for (const int join : joins_) load += nodes_[join].open.has(line) * nodes_[join].seconds;
      loads.emplace_back(-load, line);
    }
    std::ranges::sort(loads);
    std::vector<int> lines;
    for (const auto& [load, line] : loads)
      if (lines.size() < kCandidates) lines.push_back(line);
    return lines;
  }

  void write(int index, Tree& tree) const {
    const Node& node = nodes_[index];
    if (node.entry == kJoin) {
      write(node.left, tree);
      write(node.right, tree);
    }
    tree.push_back(node.entry);
  }

  void settle(int index, const Set& outside) {
    Node& node = nodes_[index];
    if (node.entry != kJoin) {
      node.open = node.open & outside;
      node.ones = node.open.has(graph_.entries[node.entry].second);
      node.root = kCostModel.root(node.open.count(), node.ones);
      return;
    }
    const Set left = nodes_[node.left].open;
    settle(node.left, outside | nodes_[node.right].open);
    settle(node.right, outside | left);
    node = joined(node.left, node.right, outside);
  }

  [[gnu::always_inline]] Node joined(int left, int right, const Set& outside) const {
    const Node &a = nodes_[left], &b = nodes_[right];
    const Set shared = a.open & b.open;
    Node node{left, right, kJoin, (a.open | b.open) & outside};
    node.ones = a.ones + b.ones - (shared - (node.open - rows_)).count();
    node.root = kCostModel.root(node.open.count(), node.ones);
    node.seconds = price(a, b, node);
    return node;
  }

  [[gnu::always_inline]] static double price(const Node& a, const Node& b, const Node& result) {
    return kCostModel.seconds(a.root, b.root, result.root, (a.open & b.open & result.open).count());
  }

  SYMCOUNT_POPCOUNT void rotate_all(Word random) {
    for (const int index : joins_) {
      random *= 0xd1342543de82ef95;
      Node& top = nodes_[index];
      int inner = random >> 50 & 1 ? top.left : top.right;
      if (nodes_[inner].entry != kJoin) inner = top.left + top.right - inner;
      Node& old = nodes_[inner];
      if (old.entry != kJoin) continue;
      const int a = random >> 51 & 1 ? old.left : old.right;
      const int b = old.left + old.right - a, c = top.left + top.right - inner;
      const Node fresh = joined(b, c, nodes_[a].open | top.open);
      const double above = price(nodes_[a], fresh, top);
      if (fresh.seconds + above > (old.seconds + top.seconds) * tolerances_[random >> 57]) continue;
      old = fresh;
      top.left = a;
      top.right = inner;
      top.seconds = above;
    }
  }

  const Graph& graph_;
  Set rows_;
  std::vector<Node> nodes_;  // The root is the last.
  std::vector<int> joins_;
  std::array<double, 128> tolerances_;
};

constexpr int kMaxRows = 512;

// Returns `use(annealer)`, for an annealer whose sets are no longer than they must be.
template <class Use>
auto with_annealer(const Graph& graph, const Tree& tree, Use&& use) {
  if (graph.lines() <= 128) return use(Annealer<2>(graph, tree));
  if (graph.lines() <= 256) return use(Annealer<4>(graph, tree));
  return use(Annealer<2 * kMaxRows / 64>(graph, tree));
}

}  // namespace symcount::tensor_tree
