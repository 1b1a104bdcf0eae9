#include "support/bindings.hpp"

#include "path_frontier/cycle_sweep.hpp"

using namespace symcount;

namespace {

using Edge = std::tuple<int, int, Integer, std::int64_t>;

auto run(int vertices, std::vector<Edge> edges, bool directed,
         std::optional<std::pair<int, int>> ends, std::vector<int> required,
         std::optional<std::int64_t> max_length, bool by_length, std::int64_t least_length,
         std::int64_t stride, bool prune, std::vector<std::vector<std::vector<int>>> twins,
         nb::handle budget) {
  path_frontier::Problem problem{
      vertices,  {},           directed, ends,  std::move(required), max_length,
      by_length, least_length, stride,   prune, std::move(twins)};
  for (auto& [from, to, weight, length] : edges)
    problem.edges.push_back({from, to, std::move(weight), length});
  auto outcome =
      supervise(budget, [&](Control& control) { return path_frontier::run(problem, control); });
  return std::tuple(std::move(outcome.coefficients), outcome.peak_states, outcome.total_states);
}

}  // namespace

NB_MODULE(path_frontier, m) {
  m.attr("MAX_SLOTS") = path_frontier::kMaxSlots;
  m.def("run", &run, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none(),
        nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg());
}
