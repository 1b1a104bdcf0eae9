#include "support/bindings.hpp"

#include "path_tree/elimination.hpp"

using namespace symcount;
using namespace symcount::path_tree;

namespace {

auto count(int vertices, decltype(Problem::edges) edges, bool directed, bool cycles,
           decltype(Problem::ends) ends, std::vector<int> required, std::int64_t max_length,
           nb::handle budget) {
  const Problem problem{vertices, std::move(edges),    {directed, cycles},
                        ends,     std::move(required), max_length};
  return supervise(budget, [&](Control& control) { return Elimination(problem, control).run(); });
}

}  // namespace

NB_MODULE(path_tree, m) {
  m.attr("MOST_SLOTS") = kMostSlots;
  m.def("count", &count, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
        nb::arg(), nb::arg());
}
