#include "support/bindings.hpp"

#include "sweep/item_sweep.hpp"

using namespace symcount;

namespace {

using Slots = std::vector<int>;
using Move = std::tuple<Slots, Slots, Integer, std::size_t>;
using Layer = std::tuple<std::vector<Move>, Slots, Slots, std::size_t>;

auto run(std::size_t slots, std::vector<Layer> layers, const std::vector<std::size_t>& most_states,
         std::size_t patience, nb::handle budget) {
  sweep::Problem problem{slots, patience, {}};
  for (auto& [moves, required, freed, terms] : layers) {
    problem.layers.push_back(
        {{}, std::move(required), std::move(freed), terms, most_states.at(problem.layers.size())});
    for (auto& [full, empty, weight, degree] : moves)
      problem.layers.back().moves.push_back(
          {std::move(full), std::move(empty), std::move(weight), degree});
  }
  auto outcome = supervise(budget, [&](Control& control) { return sweep::run(problem, control); });
  return std::pair(std::move(outcome.coefficients), outcome.peak_states);
}

}  // namespace

NB_MODULE(sweep, m) { m.def("run", &run); }
