#include "support/bindings.hpp"

#include "backtrack/read_tarjan.hpp"

using namespace symcount;
using namespace symcount::backtrack;

NB_MODULE(backtrack, m) {
  m.def(
      "count",
      [](const std::vector<Pair>& edges, bool directed, const std::vector<bool>& required,
         std::optional<Pair> ends, std::vector<Integer> weights, std::vector<std::size_t> lengths,
         std::size_t limit, nb::handle budget) {
        const Measure measure{std::move(weights), std::move(lengths), limit};
        return supervise(budget, [&](Control& control) {
          ReadTarjan search(edges, directed, required, measure, control);
          return ends ? search.paths(ends->first, ends->second) : search.cycles();
        });
      },
      nb::arg("edges"), nb::arg("directed"), nb::arg("required"), nb::arg("ends").none(),
      nb::arg("weights"), nb::arg("lengths"), nb::arg("limit"), nb::arg("budget"));
}
