// A region as a path sees it from one of its ends, with the distances that tell what lies ahead.
#pragma once

#include <utility>

#include "path_search/region.hpp"
#include "support/distances.hpp"

namespace symcount::path_search {

struct OrientedRegion {
  OrientedRegion(const Region& region, bool from_target)
      : limit(region.limit), onto(region.source()), into(onto), starts(onto.size(), kNoArc) {
    std::vector<int> finishes(region.exits.begin(), region.exits.end() - 1);
    for (const Arc arc : region.arcs.back()) starts[arc.to] = arc.weight;
    for (int from = 0; from < region.source(); ++from) {
      onto[from] = region.arcs[from];
      for (const Arc arc : onto[from]) into[arc.to].push_back({from, arc.weight});
    }
    if (from_target) onto.swap(into), starts.swap(finishes);
    std::vector<int> last;
    for (int vertex = 0; vertex < region.source(); ++vertex)
      if (finishes[vertex] != kNoArc) last.push_back(vertex);
    to_finish.assign(onto.size(), kUnreached);
    breadth_first(last, to_finish, [&](int vertex, auto&& reach) {
      for (const Arc arc : into[vertex]) reach(arc.to);
    });
  }

  // The vertices on walks from `head` that finish within `steps` more vertices.
  std::vector<int> ahead(int head, int steps, Control& control) const {
    std::vector<int> distance(onto.size(), kUnreached);
    std::size_t arcs = onto.size();
    std::vector<int> found = breadth_first({head}, distance, [&](int vertex, auto&& reach) {
      arcs += onto[vertex].size();
      const int left = steps - distance[vertex];
      for (const Arc arc : onto[vertex])
        if (to_finish[arc.to] < left) reach(arc.to);
    });
    control.spend(3 * arcs);
    return found;
  }

  int limit;
  std::vector<std::vector<Arc>> onto, into;  // Between inner vertices.
  std::vector<int> starts;                   // The weight of the arc from this end, or `kNoArc`.
  std::vector<int> to_finish;                // The fewest vertices that must follow each.
};

}  // namespace symcount::path_search
