// A binary tree over the entries of a square matrix; `permanent.tensor_tree` has the idea.
//
// The rows and columns are the lines, numbered from 0 with the rows first. A line is open at a
// node if it has entries both inside and outside of the subtree. A pattern has a bit for each open
// line: 1 for a column that an entry inside covers, and for a row that none does. A matching
// covers as many rows as columns, so all patterns of a node have the same number of ones.
#pragma once

#include <utility>
#include <vector>

namespace symcount::tensor_tree {

// The indices of entries in postfix order, where `kJoin` joins the last two subtrees.
using Tree = std::vector<int>;
constexpr int kJoin = -1;

struct Graph {
  int rows;
  std::vector<std::pair<int, int>> entries;  // The two lines of each.

  int lines() const { return 2 * rows; }
};

// Makes the nodes of a tree, children first, and returns the root.
template <class Leaf, class Join>
int fold(const Tree& tree, Leaf&& leaf, Join&& join) {
  std::vector<int> stack;
  for (const int symbol : tree) {
    if (symbol != kJoin) {
      stack.push_back(leaf(symbol));
      continue;
    }
    const int right = stack.back();
    stack.pop_back();
    stack.back() = join(stack.back(), right);
  }
  return stack.at(0);
}

// The tree of those entries that `keeps` accepts.
template <class Predicate>
Tree pruned(const Tree& tree, Predicate&& keeps) {
  Tree rest;
  fold(
      tree, [&](int entry) { return keeps(entry) && (rest.push_back(entry), true); },
      [&](bool left, bool right) {
        if (left && right) rest.push_back(kJoin);
        return left || right;
      });
  return rest;
}

}  // namespace symcount::tensor_tree
