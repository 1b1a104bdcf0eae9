#include "layered/bindings.hpp"

#include "domains/label_sweep.hpp"

using namespace symcount;

namespace {

auto count(std::size_t labels, std::vector<Integer> allowed,
           std::vector<std::pair<std::size_t, std::size_t>> arcs, nb::handle budget) {
  const domains::Problem problem{labels, std::move(allowed), std::move(arcs)};
  auto outcome =
      supervise(budget, [&](Control& control) { return domains::run(problem, control); });
  return std::pair(std::move(outcome.coefficients.front()), outcome.total_states);
}

auto spec(std::size_t labels, std::vector<Integer> allowed,
          std::vector<std::pair<std::size_t, std::size_t>> arcs, nb::handle budget) {
  const domains::Problem problem{labels, std::move(allowed), std::move(arcs)};
  return layered::hand_over(budget, [&](Control&) { return domains::maker(problem); });
}

}  // namespace

NB_MODULE(domains, m) {
  m.def("count", &count);
  m.def("spec", &spec);
}
