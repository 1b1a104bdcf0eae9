#include "support/bindings.hpp"

#include "ordering/separation.hpp"
#include "support/team.hpp"

using namespace symcount;

NB_MODULE(ordering, m) {
  m.def("search", [](const ordering::Graph& graph, double growth, const std::vector<int>& rounds,
                     std::uint64_t first_seed, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      std::vector<std::vector<int>> orders(rounds.size());
      Team(control).for_each(rounds.size(), [&](std::size_t k, int) {
        orders[k] = ordering::search(graph, growth, rounds[k], first_seed + k, control);
      });
      return orders;
    });
  });
}
