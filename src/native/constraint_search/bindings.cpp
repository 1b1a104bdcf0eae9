#include "network/bindings.hpp"

#include "constraint_search/probes.hpp"
#include "constraint_search/search.hpp"
#include "constraint_search/shaving.hpp"
#include "support/team.hpp"

using namespace symcount;
using namespace symcount::constraint_search;

namespace {

// The forms that Python holds, and pickles.
using PlainStrategy = std::tuple<int, bool, std::vector<double>>;
using PlainBranches = std::vector<std::vector<int>>;

Strategy strategy_from(const PlainStrategy& plain) {
  const auto& [rule, any_item, failures] = plain;
  return {static_cast<Rule>(rule), any_item, failures};
}

std::vector<Branch> branches_from(const PlainBranches& plain) {
  std::vector<Branch> branches;
  for (const std::vector<int>& numbers : plain) {
    Branch& branch = branches.emplace_back();
    for (std::size_t k = 0; k + 2 < numbers.size(); k += 3)
      branch.push_back({numbers[k], numbers[k + 1], numbers[k + 2]});
  }
  return branches;
}

// Runs `kernel(model, control)`.
template <class Kernel>
auto on_model(nb::handle given, nb::handle budget, Kernel&& kernel) {
  network::Network network = network::network_from(given);
  return supervise(budget, [&](Control& control) {
    network = shaved(std::move(network), control);
    return kernel(Model(network, control), control);
  });
}

}  // namespace

NB_MODULE(constraint_search, m) {
  m.def("forecasts", [](nb::handle network, double effort, nb::handle budget) {
    return on_model(network, budget, [&](const Model& model, Control& control) {
      std::vector<std::pair<PlainStrategy, double>> plain;
      for (const auto& [s, work] : forecasts(model, effort, control))
        plain.push_back({{static_cast<int>(s.rule), s.any_item, s.failures}, work});
      return plain;
    });
  });

  m.def("branches", [](nb::handle network, const PlainStrategy& strategy, std::size_t wanted,
                       nb::handle budget) {
    return on_model(network, budget, [&](const Model& model, Control& control) {
      PlainBranches plain;
      for (const Branch& branch : split(model, strategy_from(strategy), {{}}, wanted, control)) {
        std::vector<int>& numbers = plain.emplace_back();
        for (const auto [item, low, high] : branch)
          numbers.insert(numbers.end(), {item, low, high});
      }
      return plain;
    });
  });

  m.def("count", [](nb::handle network, const PlainStrategy& plain, const PlainBranches& roots,
                    std::size_t tasks, bool thorough, nb::handle budget) {
    return on_model(network, budget, [&](const Model& model, Control& control) {
      const Strategy strategy = strategy_from(plain);
      Agenda agenda(split(model, strategy, branches_from(roots), tasks, control), control);
      Memo memo(control);
      Team(control).run(
          [&](int) { Search(model, strategy, thorough, memo, agenda, control).serve(); });
      return agenda.total();
    });
  });
}
