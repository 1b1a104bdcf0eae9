#include "path_search/region.hpp"

#include <map>
#include <unordered_map>

#include "support/distances.hpp"

namespace symcount::path_search {
namespace {

using Lists = std::vector<std::vector<Arc>>;

constexpr std::uint64_t kWorkPerArc = 40;

Lists reversed(const Lists& arcs) {
  Lists result(arcs.size());
  for (int from = 0; from < std::ssize(arcs); ++from)
    for (const Arc arc : arcs[from]) result[arc.to].push_back({from, arc.weight});
  return result;
}

// The vertices within reach of the source, which comes first, in order of distance.
struct Ball {
  Ball(const Graph& graph, const Query& query, Control& control) : members{query.source} {
    std::unordered_map<int, int> index;
    for (std::size_t at = 0; at < members.size(); ++at) {
      control.spend(kWorkPerArc * graph.arcs[members[at]].size());
      arcs.emplace_back();
      exits.push_back(kNoArc);
      for (const auto [to, weight] : graph.arcs[members[at]]) {
        if (to == query.target && at > 0) exits[at] = weight;
        if (to == query.target || to == query.source || to < query.floor) continue;
        if (!index.contains(to)) {
          if (distance[at] == query.limit) continue;
          index[to] = static_cast<int>(members.size());
          members.push_back(to);
          distance.push_back(distance[at] + 1);
        }
        arcs[at].push_back({index[to], weight});
      }
      std::ranges::sort(arcs[at]);
    }
    required.resize(members.size());
    for (const int vertex : graph.required)
      if (const auto found = index.find(vertex); found != index.end())
        required[found->second] = true;
  }

  // Drops the arcs at vertices too far from the target, and returns the other inner vertices.
  std::vector<int> trim(int limit) {
    const Lists into = reversed(arcs);
    std::vector<int> last, to_exit(arcs.size(), kUnreached);
    for (int vertex = 1; vertex < std::ssize(arcs); ++vertex)
      if (exits[vertex] != kNoArc) last.push_back(vertex);
    const std::vector<int> kept = breadth_first(last, to_exit, [&](int vertex, auto&& reach) {
      for (const Arc arc : into[vertex])
        if (arc.to > 0 && distance[arc.to] + to_exit[vertex] < limit) reach(arc.to);
    });
    for (int vertex = 0; vertex < std::ssize(arcs); ++vertex)
      std::erase_if(arcs[vertex], [&](Arc arc) {
        return to_exit[arc.to] == kUnreached || (vertex > 0 && to_exit[vertex] == kUnreached);
      });
    return kept;
  }

  Lists arcs;
  std::vector<int> members, distance{0}, exits;
  std::vector<bool> required;
};

// Twins that are not adjacent have equal lists of arcs. Those joined by arcs of weight 1 have
// equal lists once each is given a loop.
std::vector<std::vector<int>> twin_classes(const Ball& ball, const std::vector<int>& vertices,
                                           Control& control) {
  const Lists into = reversed(ball.arcs);
  std::map<std::tuple<int, bool, std::vector<Arc>, std::vector<Arc>>, std::size_t> class_of;
  std::vector<std::vector<int>> classes;
  for (const int vertex : vertices) {
    control.spend(kWorkPerArc * (10 + into[vertex].size()));
    std::size_t found = classes.size();
    const auto look_up = [&](const std::vector<Arc>& out, const std::vector<Arc>& in) {
      found = class_of.try_emplace({ball.exits[vertex], ball.required[vertex], out, in}, found)
                  .first->second;
    };
    const auto with_loop = [loop = Arc{vertex, kUnitWeight}](std::vector<Arc> arcs) {
      arcs.insert(std::ranges::lower_bound(arcs, loop), loop);
      return arcs;
    };
    look_up(ball.arcs[vertex], into[vertex]);
    look_up(with_loop(ball.arcs[vertex]), with_loop(into[vertex]));
    if (found == classes.size()) classes.emplace_back();
    classes[found].push_back(vertex);
  }
  return classes;
}

}  // namespace

std::optional<Region> find_region(const Graph& graph, const Query& query, Control& control) {
  Ball ball(graph, query, control);
  Region region;
  std::vector<int> order, place(ball.arcs.size());
  for (const auto& twins : twin_classes(ball, ball.trim(query.limit), control)) {
    order.insert(order.end(), twins.begin(), twins.end());
    region.last_twin.resize(order.size(), static_cast<int>(order.size()) - 1);
  }
  order.push_back(0);
  for (int at = 0; at < std::ssize(order); ++at) place[order[at]] = at;
  for (const int vertex : order) {
    std::vector<Arc>& arcs = region.arcs.emplace_back(std::move(ball.arcs[vertex]));
    for (Arc& arc : arcs) arc.to = place[arc.to];
    std::ranges::sort(arcs);
    region.names.push_back(ball.members[vertex]);
    region.exits.push_back(ball.exits[vertex]);
    if (ball.required[vertex]) region.required.push_back(place[vertex]);
  }
  region.target_name = query.target;
  region.limit = std::min(query.limit, region.source());
  if (region.source() == 0 || region.required.size() < graph.required.size()) return {};
  return region;
}

}  // namespace symcount::path_search
