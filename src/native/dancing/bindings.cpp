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
std::pair<Integer, std::size_t> compile(const Problem& problem, Control& control) {
  const auto [count, nodes] = count_by_diagram<Splitter>(problem, control);
  return {count, nodes};
}

}  // namespace

NB_MODULE(dancing, m) {
  m.def("dlx", run<search>);
  m.def("dxz", run<compile<Whole>>);
  m.def("dxd", run<compile<Flood>>);
  m.def("dyndxd", run<compile<Forest>>);
}
