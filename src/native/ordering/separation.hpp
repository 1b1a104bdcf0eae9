// Orders of a graph's vertices with a small frontier (vertex separation).
//
// The frontier of a prefix is the set of later vertices with a neighbour in it. An order costs
// the sum of growth^frontier over its prefixes.
//
// Idea: start greedily, always taking the vertex that reaches the fewest new ones. Then anneal:
// take a vertex out, price all nearby places for it in one pass, and put it in a random one of
// those below a random threshold.
// Cost: O(m log m) for the start; a round moves each vertex once, in O(window + degree^2) each.
// Source: Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing"; the move is that
// of Neal, "Slice sampling".
#pragma once

#include <cstdint>
#include <vector>

#include "support/control.hpp"

namespace symcount::ordering {

// The neighbours of each vertex: symmetric, without loops or repeats.
using Graph = std::vector<std::vector<int>>;

// The same arguments give the same order.
std::vector<int> search(const Graph& graph, double growth, int rounds, std::uint64_t seed,
                        Control& control);

}  // namespace symcount::ordering
