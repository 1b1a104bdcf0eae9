#include "support/bindings.hpp"

#include "path_search/sweep.hpp"

using namespace symcount;
using namespace symcount::path_search;

namespace {

// Sets have 1, 2, 5 or 11 words in place, and after that any number on the heap.
constexpr std::size_t wider(std::size_t words) {
  return words == 1 ? 2 : words < 11 ? 2 * words + 1 : 0;
}

// With the narrowest sets that hold the region.
template <std::size_t kWords = 1>
layered::Outcome sweep(const Region& region, const Graph& graph, bool by_length, Control& control) {
  if constexpr (kWords > 0)
    if (region.arcs.size() > 64 * kWords)
      return sweep<wider(kWords)>(region, graph, by_length, control);
  const Sweep<kWords> spec(region, graph.weights, by_length, control);
  return layered::Engine(spec, control).run();
}

auto count(int vertices, std::span<const int> arcs, std::vector<Integer> weights,
           std::vector<int> required, const std::vector<std::tuple<int, int, int>>& queries,
           int limit, bool by_length, nb::handle budget) {
  Graph graph{std::vector<std::vector<Arc>>(vertices), std::move(weights), std::move(required)};
  for (std::size_t at = 0; at < arcs.size(); at += 3)
    graph.arcs[arcs[at]].push_back({arcs[at + 1], arcs[at + 2]});
  return supervise(budget, [&](Control& control) {
    std::vector<Integer> counts;
    std::size_t states = 0;
    for (const auto& [source, target, floor] : queries) {
      const auto region = find_region(graph, {source, target, floor, limit}, control);
      if (!region) continue;
      const auto outcome = sweep(*region, graph, by_length, control);
      counts.resize(std::max(counts.size(), outcome.coefficients.size()));
      for (std::size_t k = 0; k < outcome.coefficients.size(); ++k)
        counts[k] += outcome.coefficients[k];
      states += outcome.total_states;
    }
    return std::pair(counts, states);
  });
}

}  // namespace

NB_MODULE(path_search, m) { m.def("count", &count); }
