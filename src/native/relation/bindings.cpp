// Relation counting with integer leaves, and the collecting part of the published algorithm.
#include "support/bindings.hpp"

#include <nanobind/stl/optional.h>

#include "relation/cudd.hpp"
#include "relation/leaves.hpp"
#include "relation/level_weights.hpp"

using namespace symcount;
using namespace symcount::relation;
using Ints = std::span<const int>;

NB_MODULE(relation, m) {
  m.def("levels_by_index", [](Edge one, const std::vector<std::pair<Edge, int>>& variables) {
    return levels_by_index(one, variables);
  });
  m.def("read_cudd", [](Edge function, Edge one, Ints levels, nb::handle budget) {
    const auto [cells, root] = supervise(
        budget, [&](Control& control) { return read_cudd(function, one, levels, control); });
    return std::pair(to_array(cells), root);
  });
  m.def("level_weights", [](Ints cells, int root, int counted, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      return LevelWeights(cells, counted, control).collect(root);
    });
  });
  m.def("counting_bits", [](Ints cells, int root, Ints counted, nb::handle budget) {
    const auto [bits, roots] = supervise(budget, [&](Control& control) {
      Shared shared{cells, counted, control};
      return slice(shared.sums, sum(shared, root), control);
    });
    return std::pair(to_array(bits), roots);
  });
}
