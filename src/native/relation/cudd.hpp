// Reads a BDD where CUDD 3.0 keeps it, without linking to CUDD and without writing there.
//
// An edge is the address of a node, plus 1 if it is complemented. The function must stay
// referenced, and its manager idle, meanwhile.
#pragma once

#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "support/control.hpp"

namespace symcount::relation {

using Edge = std::uintptr_t;

// The layout of CUDD's DdNode.
struct CuddNode {
  static CuddNode at(Edge edge) {
    CuddNode node;
    std::memcpy(&node, reinterpret_cast<const void*>(edge & ~Edge{1}), sizeof node);
    return node;
  }

  std::uint32_t index, references;
  Edge next, high, low;
};

// The row of each edge, or -1. CUDD allocates nodes side by side, so pages of rows fill up well.
class RowOfEdge {
 public:
  explicit RowOfEdge(Control& control) : control_(control) {}

  int& operator[](Edge edge) {
    const Edge place = edge / sizeof(CuddNode) * 2 + (edge & 1);
    return pages_.try_emplace(place / kPage, kPage, -1, control_).first->second[place % kPage];
  }

 private:
  static constexpr std::size_t kPage = 1024;
  Control& control_;
  std::unordered_map<Edge, ChargedVector<int>> pages_;
};

// The level for each of CUDD's indices, given each variable's edge and level. Variables have known
// children, so this tests the layout before any pointer is followed: nothing means it differs.
inline std::optional<std::vector<int>> levels_by_index(
    Edge one, std::span<const std::pair<Edge, int>> variables) {
  std::vector<int> levels;
  for (const auto& [edge, level] : variables) {
    if (edge % alignof(CuddNode)) return {};
    const CuddNode node = CuddNode::at(edge);
    if (node.high != one || node.low != (one ^ 1)) return {};
    if (node.index >= levels.size()) levels.resize(node.index + 1);
    levels[node.index] = level;
  }
  return levels;
}

// The cells and the root of a table, as in tables.py. `one` is the edge to true.
inline std::pair<std::vector<int>, int> read_cudd(Edge root, Edge one, std::span<const int> levels,
                                                  Control& control) {
  RowOfEdge row_of(control);
  row_of[one ^ 1] = 0;
  row_of[one] = 1;
  std::vector<int> cells;
  std::vector<Edge> path;
  if (row_of[root] < 0) path.push_back(root);
  while (!path.empty()) {
    control.poll();
    const Edge edge = path.back();
    const CuddNode node = CuddNode::at(edge);
    const Edge low = node.low ^ (edge & 1), high = node.high ^ (edge & 1);
    const int low_row = row_of[low], high_row = row_of[high];
    if (low_row < 0 || high_row < 0) {
      path.push_back(low_row < 0 ? low : high);
      continue;
    }
    row_of[edge] = static_cast<int>(cells.size() / 3 + 2);
    cells.insert(cells.end(), {levels[node.index], low_row, high_row});
    path.pop_back();
  }
  return {std::move(cells), row_of[root]};
}

}  // namespace symcount::relation
