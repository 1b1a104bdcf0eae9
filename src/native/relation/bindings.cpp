// Relation counting with integer leaves.
#include "support/bindings.hpp"

#include "relation/dddmp.hpp"
#include "relation/leaves.hpp"

using namespace symcount;
using namespace symcount::relation;
using Ints = std::span<const int>;

NB_MODULE(relation, m) {
  m.def("read_dddmp", [](const std::string& path, Ints levels, nb::handle budget) {
    const auto [cells, root] =
        supervise(budget, [&](Control& control) { return read_dddmp(path, levels, control); });
    return std::pair(to_array(cells), root);
  });
  m.def("counting_bits", [](Ints cells, int root, Ints counted, nb::handle budget) {
    const auto [bits, roots] = supervise(budget, [&](Control& control) {
      Summation summation(cells, counted, control);
      return slice(summation.diagram, summation.sum(root), control);
    });
    return std::pair(to_array(bits), roots);
  });
}
