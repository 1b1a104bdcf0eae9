// A graph as the two diagram builders see it, and when each port joins and leaves the frontier.
//
// Edges join ports. An undirected vertex is one port. A directed vertex is two twins, for the arcs
// in and out, which count as a piece of path from the start: so every path runs the right way.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace symcount::simpath {

using Pair = std::pair<int, int>;

struct Ports {
  Ports(std::vector<Pair> all_edges, std::vector<int> twins, std::vector<bool> is_required,
        std::optional<Pair> path_ends)
      : edges(std::move(all_edges)),
        twin(std::move(twins)),
        required(std::move(is_required)),
        ends(path_ends),
        entering(edges.size()),
        leaving(edges.size()) {
    std::vector<int> first(twin.size(), -1), last(twin.size());
    for (int edge = 0; edge < std::ssize(edges); ++edge) {
      const auto [u, v] = edges[edge];
      for (const int port : {u, v, twin[u], twin[v]}) {
        if (first[port] < 0) first[port] = edge;
        last[port] = edge;
      }
    }
    for (int port = 0; port < std::ssize(twin); ++port) {
      if (first[port] < 0) continue;
      if (!is_end(port)) entering[first[port]].push_back(port);
      leaving[last[port]].push_back(port);
      if (required[port]) last_required_entry = std::max(last_required_entry, first[port]);
    }
  }

  bool is_end(int port) const { return ends && (port == ends->first || port == ends->second); }

  // The frontier before the first edge.
  std::vector<int> start() const {
    return ends ? std::vector{ends->first, ends->second} : std::vector<int>{};
  }

  std::vector<Pair> edges;
  std::vector<int> twin;       // A port without a twin is its own.
  std::vector<bool> required;  // Every required port, and each end, has an edge or a twin with one.
  std::optional<Pair> ends;    // None for cycles. Ends have no twins.
  std::vector<std::vector<int>> entering, leaving;  // Just before, and just after, each edge.
  int last_required_entry = 0;
};

}  // namespace symcount::simpath
