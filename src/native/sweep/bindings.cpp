#include "support/bindings.hpp"

#include "sweep/item_sweep.hpp"

using namespace symcount;

namespace {

using Slots = std::vector<int>;
using Move = std::tuple<Slots, Integer, std::size_t>;
using Layer = std::tuple<int, std::vector<Move>, Slots, Slots, std::size_t>;

auto run(std::size_t slots, std::vector<Layer> layers, nb::handle budget) {
  sweep::Script script{slots, {}};
  for (auto& [slot, moves, required, freed, terms] : layers) {
    script.layers.push_back({slot, {}, std::move(required), std::move(freed), terms});
    for (auto& [covered, weight, degree] : moves)
      script.layers.back().moves.push_back({std::move(covered), std::move(weight), degree});
  }
  auto outcome = supervise(budget, [&](Control& control) { return sweep::run(script, control); });
  return std::tuple(std::move(outcome.coefficients), outcome.peak_states, outcome.total_states);
}

}  // namespace

NB_MODULE(sweep, m) { m.def("run", &run); }
