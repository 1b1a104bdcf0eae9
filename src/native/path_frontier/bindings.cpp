#include "layered/bindings.hpp"

#include "path_frontier/cycle_sweep.hpp"
#include "path_frontier/kept_sweep.hpp"

using namespace symcount;

namespace {

using Edge = std::tuple<int, int, Integer, std::int64_t>;
using Graph = std::tuple<int, std::vector<Edge>, bool, std::optional<std::pair<int, int>>,
                         std::vector<int>, std::optional<std::int64_t>>;

path_frontier::Problem problem_of(Graph graph, bool prune) {
  auto& [vertices, edges, directed, ends, required, max_length] = graph;
  path_frontier::Problem problem{
      vertices, {}, directed, ends, std::move(required), max_length, false, 0, 1, prune, {}};
  for (auto& [from, to, weight, length] : edges)
    problem.edges.push_back({from, to, std::move(weight), length});
  return problem;
}

auto run(Graph graph, bool prune, bool by_length, std::int64_t least_length, std::int64_t stride,
         std::vector<std::vector<std::vector<int>>> twins, nb::handle budget) {
  path_frontier::Problem problem = problem_of(std::move(graph), prune);
  problem.by_length = by_length;
  problem.least_length = least_length;
  problem.stride = stride;
  problem.twins = std::move(twins);
  auto outcome =
      supervise(budget, [&](Control& control) { return path_frontier::run(problem, control); });
  return std::tuple(std::move(outcome.coefficients), outcome.peak_states, outcome.total_states);
}

auto spec(Graph graph, bool prune, std::vector<Integer> units, nb::handle budget) {
  return layered::hand_over(budget, [&](Control&) {
    return path_frontier::maker(problem_of(std::move(graph), prune), std::move(units));
  });
}

}  // namespace

NB_MODULE(path_frontier, m) {
  m.attr("MAX_SLOTS") = path_frontier::kMaxSlots;
  m.def("run", &run);
  m.def("spec", &spec);
}
