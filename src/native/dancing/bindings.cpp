#include "support/bindings.hpp"

#include "dancing/compiler.hpp"
#include "dancing/dlx.hpp"
#include "dancing/flood.hpp"
#include "dancing/forest.hpp"

using namespace symcount;
using namespace symcount::dancing;

namespace {

template <auto kernel>
auto run(int primary, int items, std::span<const int> starts, std::span<const int> cell_items,
         std::span<const int> cell_colours, const std::vector<Integer>& weights,
         nb::handle budget) {
  const Problem problem{primary, items, starts, cell_items, cell_colours, weights};
  return supervise(budget, [&](Control& control) { return kernel(problem, control); });
}

Integer search(const Problem& problem, Control& control) { return Dlx(problem, control).count(); }

template <class Splitter>
std::pair<Integer, std::size_t> count(const Problem& problem, Control& control) {
  Diagram diagram(control);
  const Node root = all_covers<Splitter>(problem, diagram, control);
  const auto [total, nodes] = std::move(diagram).evaluate(root, problem.weights);
  return {total, nodes};
}

auto as_circuit(int primary, int items, std::span<const int> starts,
                std::span<const int> cell_items, std::span<const int> cell_colours,
                const std::vector<Integer>& weights, nb::handle budget) {
  const Problem problem{primary, items, starts, cell_items, cell_colours, weights};
  return compile(budget, [&](Control& control) {
    Diagram diagram(control);
    const Node root = all_covers<Flood>(problem, diagram, control);
    return std::move(diagram).as_circuit(root, weights);
  });
}

}  // namespace

NB_MODULE(dancing, m) {
  m.def("dlx", run<search>);
  m.def("dxz", run<count<Whole>>);
  m.def("dxd", run<count<Flood>>);
  m.def("dyndxd", run<count<Forest>>);
  m.def("circuit", as_circuit);
}
