// Shortest paths in any graph whose vertices are numbers.
#pragma once

#include <climits>
#include <queue>
#include <vector>

namespace symcount {

inline constexpr int kUnreached = INT_MAX / 2;

// Breadth-first search from distinct sources, through the vertices at distance `kUnreached`. Sets
// their distances and returns them, nearest first. `neighbours(vertex, reach)` calls `reach(next)`.
std::vector<int> breadth_first(std::vector<int> queue, std::vector<int>& distance,
                               auto&& neighbours) {
  for (const int source : queue) distance[source] = 0;
  for (std::size_t at = 0; at < queue.size(); ++at) {
    const int vertex = queue[at];
    neighbours(vertex, [&](int next) {
      if (distance[next] != kUnreached) return;
      distance[next] = distance[vertex] + 1;
      queue.push_back(next);
    });
  }
  return queue;
}

// Dijkstra's algorithm. The distances start as a bound, at which the search ends. Lowers them, and
// returns the vertices within the bound. `arcs(vertex, relax)` calls `relax(next, length)`.
template <class Length>
std::vector<int> dijkstra(int source, std::vector<Length>& distance, auto&& arcs) {
  using Entry = std::pair<Length, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<int> reached;
  for (queue.emplace(distance[source] = 0, source); !queue.empty();) {
    const Entry nearest = queue.top();
    queue.pop();
    if (nearest.first > distance[nearest.second]) continue;
    reached.push_back(nearest.second);
    arcs(nearest.second, [&](int next, Length length) {
      length += nearest.first;
      if (length < distance[next]) queue.emplace(distance[next] = length, next);
    });
  }
  return reached;
}

}  // namespace symcount
