// What the sweep does at each vertex, worked out once from the graph.
//
// The sweep takes the vertices in the order of their numbers. A vertex holds a slot of the state
// from when a neighbour is taken until it is taken itself; the ends of the path hold one from the
// start.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "support/integer.hpp"

namespace symcount::path_frontier {

struct Edge {
  int from, to;
  Integer weight;
  std::int64_t length;  // 0 only at the apex.
};

// A sum over the cycles that visit the required vertices.
struct Problem {
  int vertices;
  std::vector<Edge> edges;
  bool directed;
  // If given, every cycle has a further edge, of length 0, from the second vertex to the first.
  std::optional<std::pair<int, int>> ends;
  std::vector<int> required;
  std::optional<std::int64_t> max_length;
  bool by_length;
  // The length of every cycle is `least_length` plus a natural multiple of `stride`. The lengths
  // of two edge sets with the same vertices of odd degree differ by a multiple of it too.
  std::int64_t least_length, stride;
  bool prune;  // Whether to test states against the limit by distance.
  // For each of the first stages, classes of frontier vertices that are interchangeable after it.
  std::vector<std::vector<std::vector<int>>> twins;
};

// An edge from the vertex of a stage to a later one.
struct Move {
  int vertex, slot;
  bool outward;
  Integer weight;
  std::int64_t length;
  int edge;
};

inline constexpr int kNone = -1;
inline constexpr int kMaxSlots = 120;

struct Stage {
  int slot = kNone;  // Free again for the moves of the same stage.
  bool required = false;
  std::vector<Move> moves;
  std::vector<int> holders;  // After the stage: the vertex in each slot so far, or kNone.
};

struct Schedule {
  explicit Schedule(const Problem& problem) : stages(problem.vertices) {
    for (const int vertex : problem.required) stages[vertex].required = true;
    for (int edge = 0; const auto& [from, to, weight, length] : problem.edges)
      stages[std::min(from, to)].moves.push_back(
          {std::max(from, to), kNone, from < to, weight, length, edge++});

    std::vector<int> holders{kNone};
    const auto seat = [&](int vertex) {
      int& slot = stages[vertex].slot;
      if (slot != kNone) return slot;
      slot = static_cast<int>(std::ranges::find(holders, kNone) - holders.begin());
      if (slot == std::ssize(holders)) holders.emplace_back();
      holders[slot] = vertex;
      return slot;
    };
    if (problem.ends) seat(problem.ends->first), seat(problem.ends->second);
    for (Stage& stage : stages) {
      if (stage.slot != kNone) holders[stage.slot] = kNone;
      for (Move& move : stage.moves) move.slot = seat(move.vertex);
      stage.holders = holders;
    }
    slots = static_cast<int>(holders.size());
  }

  std::vector<Stage> stages;
  int slots;
};

}  // namespace symcount::path_frontier
