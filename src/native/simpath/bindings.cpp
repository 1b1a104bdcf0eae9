#include "support/bindings.hpp"

#include "simpath/mate_zdd.hpp"
#include "simpath/simpath.hpp"
#include "simpath/unfolding.hpp"

using namespace symcount;
using namespace symcount::simpath;

namespace {

template <class Builder>
auto count(const Ports& ports, std::vector<Integer> weights, std::vector<std::size_t> lengths,
           std::size_t limit, nb::handle budget) {
  const Measure measure{std::move(weights), std::move(lengths), limit};
  return supervise(budget, [&](Control& control) {
    const Diagram diagram = Builder(ports, control).build();
    return std::pair(evaluate(diagram, measure, control), diagram.nodes.size() - kTerminals);
  });
}

auto as_circuit(const Ports& ports, std::vector<Integer> weights, std::vector<std::size_t> lengths,
                std::size_t limit, nb::handle budget) {
  const Measure measure{std::move(weights), std::move(lengths), limit};
  return compile(budget, [&](Control& control) {
    const Diagram diagram = Simpath(ports, control).build();
    return Unfolding(diagram, measure, control).circuit();
  });
}

}  // namespace

NB_MODULE(simpath, m) {
  nb::class_<Ports>(m, "Ports")
      .def(nb::init<std::vector<Pair>, std::vector<int>, std::vector<bool>, std::optional<Pair>>(),
           nb::arg("edges"), nb::arg("twins"), nb::arg("required"), nb::arg("ends").none());
  m.def("simpath", count<Simpath>);
  m.def("mate_zdd", count<MateZdd>);
  m.def("circuit", as_circuit);
}
