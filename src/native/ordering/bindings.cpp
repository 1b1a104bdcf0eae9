#include "support/bindings.hpp"

#include "ordering/separation.hpp"

using namespace symcount;

NB_MODULE(ordering, m) {
  m.def("search", [](const ordering::Graph& graph, double growth, int rounds, std::uint64_t seed,
                     nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      return ordering::search(graph, growth, rounds, seed, control);
    });
  });
}
