#include "layered/bindings.hpp"

#include "sweep/item_sweep.hpp"

using namespace symcount;

namespace {

using Slots = std::vector<int>;
using Move = std::tuple<Slots, Slots, Integer, std::size_t, int>;
using Layer = std::tuple<std::vector<Move>, Slots, Slots, std::size_t>;
using Script = std::tuple<std::size_t, std::vector<Layer>, std::vector<std::size_t>, std::size_t>;

sweep::Problem problem_of(Script script) {
  auto& [slots, layers, most_states, patience] = script;
  sweep::Problem problem{slots, patience, {}};
  for (auto& [moves, required, freed, terms] : layers) {
    problem.layers.push_back(
        {{}, std::move(required), std::move(freed), terms, most_states.at(problem.layers.size())});
    for (auto& [full, empty, weight, degree, choice] : moves)
      problem.layers.back().moves.push_back(
          {std::move(full), std::move(empty), std::move(weight), degree, choice});
  }
  return problem;
}

auto run(Script script, nb::handle budget) {
  const sweep::Problem problem = problem_of(std::move(script));
  auto outcome = supervise(budget, [&](Control& control) { return sweep::run(problem, control); });
  return std::pair(std::move(outcome.coefficients), outcome.peak_states);
}

auto spec(Script script, std::size_t choices, nb::handle budget) {
  sweep::Problem problem = problem_of(std::move(script));
  problem.choices = choices;
  return layered::hand_over(budget, [&](Control&) { return sweep::maker(problem); });
}

}  // namespace

NB_MODULE(sweep, m) {
  m.def("run", &run);
  m.def("spec", &spec);
}
