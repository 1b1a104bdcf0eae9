// The part of a graph that short paths between two vertices can use, with its twins side by side.
//
// Twins are vertices that an automorphism swaps while it fixes all others: they have the same
// neighbours, at the same weights. Both steps keep the count.
#pragma once

#include <optional>

#include "support/control.hpp"
#include "support/integer.hpp"

namespace symcount::path_search {

// Arcs name their weights by index into `Graph::weights`.
constexpr int kUnitWeight = 0, kNoArc = -1;

struct Arc {
  int to, weight;
  auto operator<=>(const Arc&) const = default;
};

// Directed, without loops or parallel arcs.
struct Graph {
  std::vector<std::vector<Arc>> arcs;
  std::vector<Integer> weights;
  std::vector<int> required;
};

// Asks for the paths from `source` to `target`, which may be equal, with 1 to `limit` inner
// vertices, none of them below `floor`.
struct Query {
  int source, target, floor, limit;
};

// The inner vertices are numbered from 0, and the source follows them.
struct Region {
  int source() const { return static_cast<int>(last_twin.size()); }

  std::vector<std::vector<Arc>> arcs;  // Sorted. They lead to inner vertices only.
  std::vector<int> exits;              // The weight of the arc to the target, or `kNoArc`.
  std::vector<int> last_twin;
  std::vector<int> required;
  std::vector<int> names;  // In the graph.
  int target_name, limit;
};

// Nothing if there is plainly no path.
std::optional<Region> find_region(const Graph& graph, const Query& query, Control& control);

}  // namespace symcount::path_search
