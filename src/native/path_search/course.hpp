// A region as a path sees it from one of its ends, with the distances that tell what lies ahead.
#pragma once

#include <utility>

#include "path_search/region.hpp"

namespace symcount::path_search {

struct Course {
  Course(const Region& region, bool from_target)
      : limit(region.limit), onto(region.source()), into(onto), starts(onto.size(), kNoArc) {
    std::vector<int> finishes(region.exits.begin(), region.exits.end() - 1);
    for (const Arc arc : region.arcs.back()) starts[arc.to] = arc.weight;
    for (int from = 0; from < region.source(); ++from) {
      onto[from] = region.arcs[from];
      for (const Arc arc : onto[from]) into[arc.to].push_back({from, arc.weight});
    }
    if (from_target) onto.swap(into), starts.swap(finishes);
    measure(finishes);
  }

  // The vertices on walks from `head` that finish within `steps` more vertices.
  std::vector<int> ahead(int head, int steps, Control& control) const {
    std::vector<int> found{head}, distance(onto.size(), -1);
    std::size_t arcs = onto.size();
    distance[head] = 0;
    for (std::size_t at = 0; at < found.size(); ++at) {
      const int further = distance[found[at]] + 1;
      arcs += onto[found[at]].size();
      for (const auto [to, weight] : onto[found[at]])
        if (distance[to] < 0 && further + to_finish[to] <= steps) {
          distance[to] = further;
          found.push_back(to);
        }
    }
    control.spend(3 * arcs);
    return found;
  }

  int limit;
  std::vector<std::vector<Arc>> onto, into;  // Between inner vertices.
  std::vector<int> starts;                   // The weight of the arc from this end, or `kNoArc`.
  std::vector<int> to_finish;                // The fewest vertices that must follow each.

 private:
  void measure(const std::vector<int>& finishes) {
    const auto far = static_cast<int>(onto.size());
    to_finish.assign(onto.size(), far);
    std::vector<int> queue;
    for (int vertex = 0; vertex < far; ++vertex)
      if (finishes[vertex] != kNoArc) to_finish[queue.emplace_back(vertex)] = 0;
    for (std::size_t at = 0; at < queue.size(); ++at)
      for (const auto [from, weight] : into[queue[at]])
        if (to_finish[from] == far) {
          to_finish[from] = to_finish[queue[at]] + 1;
          queue.push_back(from);
        }
  }
};

}  // namespace symcount::path_search
