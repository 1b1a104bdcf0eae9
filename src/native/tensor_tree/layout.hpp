// The nodes of a tree, with the order of the bits in each table.
//
// Idea: the lines that a join touches are the highest bits of both its tables, and the others keep
// the order that they have in the result. So a table is a matrix with a row for each pattern of
// the touched lines, and a join multiplies it from the left.
//
// The root is moved to the middle of the tree. That leaves the work as it is, and the cells then
// count matchings in about half of the matrix, which keeps them short.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "tensor_tree/patterns.hpp"
#include "tensor_tree/tree.hpp"

namespace symcount::tensor_tree {

struct Node {
  int entry = kJoin;
  int source = 0, factor = 0;  // The children; the source has the larger table.
  int leaves = 1;
  std::vector<int> lines;  // The open ones, by bit.
  int ones = 0;

  int width() const { return static_cast<int>(lines.size()); }
  Word cells() const { return binomial(width(), ones); }
  int place(int line) const {
    const auto found = std::ranges::find(lines, line);
    return found == lines.end() ? -1 : static_cast<int>(found - lines.begin());
  }
};

class Layout {
 public:
  Layout(const Graph& graph, const Tree& tree) : graph_(graph), degrees_(graph.lines()) {
    for (const int entry : tree)
      if (entry != kJoin) {
        ++degrees_[graph.entries[entry].first];
        ++degrees_[graph.entries[entry].second];
      }
    root_ = fold(
        tree, [&](int entry) { return leaf(entry); }, [&](int a, int b) { return join(a, b); });
    center();
    order_below(nodes_[root_]);
  }

  const Node& root() const { return nodes_[root_]; }
  const Node& operator[](int index) const { return nodes_[index]; }

  // The children of a node, the one with fewer leaves first.
  std::pair<int, int> by_leaves(const Node& node) const {
    if (nodes_[node.source].leaves < nodes_[node.factor].leaves) return {node.source, node.factor};
    return {node.factor, node.source};
  }

  // Whether a line without entries, or a node without patterns, rules out all matchings.
  bool hopeless() const {
    return std::ranges::count(degrees_, 0) || std::ranges::count(nodes_, 0, &Node::cells);
  }

 private:
  int leaf(int entry) {
    const auto [row, column] = graph_.entries[entry];
    Node node;
    node.entry = entry;
    node.ones = degrees_[column] > 1;
    for (const int line : {row, column})
      if (degrees_[line] > 1) node.lines.push_back(line);
    met_.emplace_back(node.lines.size(), 1);
    return add(std::move(node));
  }

  int join(int a, int b) {
    if (nodes_[a].cells() < nodes_[b].cells()) std::swap(a, b);
    const Node &source = nodes_[a], &factor = nodes_[b];
    Node node{kJoin, a, b, source.leaves + factor.leaves, {}, source.ones + factor.ones};
    std::vector<int> met;
    const auto meet = [&](int line, int entries) {
      if (entries == degrees_[line]) return false;
      node.lines.push_back(line);
      met.push_back(entries);
      return true;
    };
    for (int i = 0; i < source.width(); ++i) {
      const int line = source.lines[i], other = factor.place(line);
      const bool open = meet(line, met_[a][i] + (other < 0 ? 0 : met_[b][other]));
      node.ones -= other >= 0 && (!open || line < graph_.rows);
    }
    for (int i = 0; i < factor.width(); ++i)
      if (source.place(factor.lines[i]) < 0) meet(factor.lines[i], met_[b][i]);
    if (node.width() > kMaxBits) throw std::invalid_argument("the tree is too wide");
    met_.push_back(std::move(met));
    return add(std::move(node));
  }

  int add(Node node) {
    nodes_.push_back(std::move(node));
    return static_cast<int>(nodes_.size()) - 1;
  }

  // Walks down to the middle, and gathers what it passes into the root's other child.
  void center() {
    if (root().entry != kJoin) return;
    auto [upper, lower] = by_leaves(root());
    while (nodes_[lower].entry == kJoin) {
      const auto [light, heavy] = by_leaves(nodes_[lower]);
      if (nodes_[heavy].leaves <= nodes_[upper].leaves) break;
      upper = join(upper, light);
      lower = heavy;
    }
    root_ = join(lower, upper);
  }

  void order_below(const Node& node) {
    if (node.entry != kJoin) return;
    Node &source = nodes_[node.source], &factor = nodes_[node.factor];
    // A line that the source has just touched goes high, so that its join writes long runs.
    std::vector<int> touched;
    for (const int line : source.lines)
      if (factor.place(line) >= 0) touched.push_back(line);
    std::ranges::stable_sort(touched, std::greater(), [&](int line) { return rest(source, line); });
    for (Node* child : {&source, &factor}) {
      std::vector<int> lines;
      for (const int line : node.lines)
        if (child->place(line) >= 0 && !std::ranges::count(touched, line)) lines.push_back(line);
      lines.insert(lines.end(), touched.begin(), touched.end());
      child->lines = std::move(lines);
      order_below(*child);
    }
  }

  // For how many joins up to this node the line has not been touched, up to a few.
  int rest(const Node& node, int line, int most = 4) const {
    if (most == 0 || node.entry != kJoin || nodes_[node.factor].place(line) >= 0) return 0;
    return 1 + rest(nodes_[node.source], line, most - 1);
  }

  const Graph& graph_;
  std::vector<int> degrees_;
  std::vector<Node> nodes_;
  std::vector<std::vector<int>> met_;  // By node and bit, until they are ordered: entries inside.
  int root_;
};

}  // namespace symcount::tensor_tree
