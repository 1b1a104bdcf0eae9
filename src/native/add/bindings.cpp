#include "support/bindings.hpp"

#include "add/ryser.hpp"

using namespace symcount;

NB_MODULE(add, m) {
  m.def("alternating_sum", [](const std::vector<add::Cluster>& clusters, nb::handle budget) {
    const auto [sum, peak] = supervise(
        budget, [&](Control& control) { return add::alternating_sum(clusters, control); });
    return std::tuple(sum, peak.nodes, peak.leaves);
  });
}
