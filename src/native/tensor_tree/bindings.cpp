#include "support/bindings.hpp"

#include "support/team.hpp"
#include "tensor_tree/annealing.hpp"
#include "tensor_tree/evaluation.hpp"

using namespace symcount;
using namespace symcount::tensor_tree;

namespace {

using Shape = std::pair<int, std::vector<std::pair<int, int>>>;
using Trees = std::vector<Tree>;

auto unpacked(const Priced& priced) { return std::tuple(priced.tree, priced.seconds, priced.peak); }

// The results of `task(index, worker)`, for each tree.
template <class Task>
auto for_trees(const Trees& trees, Control& control, Task&& task) {
  std::vector<decltype(task(0, 0))> results(trees.size());
  Team(control).for_each(
      trees.size(), [&](std::size_t index, int worker) { results[index] = task(index, worker); });
  return results;
}

}  // namespace

NB_MODULE(tensor_tree, m) {
  m.attr("JOIN") = kJoin;
  m.attr("MAX_ROWS") = kMaxRows;
  m.attr("MAX_CELLS") = kMaxCells;
  m.attr("MAX_ENTRY") = kMaxEntry;
  m.attr("MAX_MODULUS") = Modular::kMaxModulus;
  m.def("vector_paths", vector_paths);

  m.def("anneal", [](Shape lines, const Trees& trees, const std::vector<int>& rounds,
                     double coldness, std::uint64_t seed, nb::handle budget) {
    const Graph graph{lines.first, std::move(lines.second)};
    return supervise(budget, [&](Control& control) {
      return for_trees(trees, control, [&](std::size_t i, int) {
        return unpacked(with_annealer(graph, trees[i], [&](auto&& annealer) {
          return annealer.anneal(rounds.at(i), coldness, seed + i, control);
        }));
      });
    });
  });

  m.def("halves", [](Shape lines, const Trees& trees, nb::handle budget) {
    const Graph graph{lines.first, std::move(lines.second)};
    return supervise(budget, [&](Control& control) {
      return for_trees(trees, control, [&](std::size_t i, int) {
        const auto [first, second] =
            with_annealer(graph, trees[i], [](auto&& annealer) { return annealer.halves(); });
        return std::pair(unpacked(first), unpacked(second));
      });
    });
  });

  m.def("permanents", [](Shape lines, const Trees& trees, const std::vector<std::int64_t>& weights,
                         std::int64_t modulus, const std::string& path, nb::handle budget) {
    const Graph graph{lines.first, std::move(lines.second)};
    return supervise(budget, [&](Control& control) {
      std::vector<std::optional<Evaluator>> evaluators(control.threads());
      std::atomic<std::size_t> done = 0;
      return for_trees(trees, control, [&](std::size_t i, int worker) {
        if (!evaluators[worker]) evaluators[worker].emplace(graph, weights, modulus, path, control);
        const Value value = evaluators[worker]->permanent(trees[i]);
        control.report(static_cast<double>(++done) / static_cast<double>(trees.size()));
        return std::pair(value.number, value.exact);
      });
    });
  });
}
