#include "support/bindings.hpp"

#include "beliefs/network.hpp"

using namespace symcount;
using beliefs::Network;

namespace {

// Asks the network about these choices alone, and answers in their order.
template <class Query>
auto ask(Network& network, const std::vector<int>& choices, nb::handle budget, Query query) {
  return supervise(budget, [&](Control& control) -> std::optional<std::vector<double>> {
    if (!network.restrict_to(choices, control)) return std::nullopt;
    const std::vector<double> all = query(control);
    std::vector<double> answer;
    for (const int choice : choices) answer.push_back(all[choice]);
    return answer;
  });
}

}  // namespace

NB_MODULE(beliefs, m) {
  nb::class_<Network>(m, "Network")
      .def(nb::init<std::vector<int>, const std::vector<std::vector<beliefs::Column>>&,
                    std::size_t>())
      .def("propagate",
           [](Network& self, const std::vector<int>& choices, int rounds, nb::handle budget) {
             return ask(self, choices, budget,
                        [&](Control& control) { return self.propagate(rounds, control); });
           })
      .def("highest_densities",
           [](Network& self, const std::vector<int>& choices, nb::handle budget) {
             return ask(self, choices, budget,
                        [&](Control& control) { return self.highest_densities(control); });
           });
}
