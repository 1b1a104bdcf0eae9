#include "cnf/bindings.hpp"

#include "gates/asserted.hpp"
#include "gates/cones.hpp"

using namespace symcount;

NB_MODULE(gates, m) {
  m.def("propagate_units", [](Literals flat, int variables, nb::handle budget) -> nb::object {
    const auto result = supervise(
        budget, [&](Control& control) { return propagate_units(Lists(flat), variables, control); });
    if (!result) return nb::none();
    return nb::make_tuple(to_array(result->clauses.flat()), result->fixed);
  });

  m.def("collapse", [](Literals flat, nb::bytes counted, nb::bytes kept, std::size_t most_inputs,
                       nb::handle budget) {
    const Collapsed result =
        supervise(budget, [&, counted = view(counted), kept = view(kept)](Control& control) {
          const Lists clauses(flat);
          const Netlist netlist = find_gates(clauses, counted, kept, control);
          return collapse(clauses, netlist, most_inputs, control);
        });
    nb::list cones;
    for (const auto& [inputs, table] : result.cones)
      cones.append(nb::make_tuple(inputs, nb::bytes(table.data(), table.size() * sizeof(Word))));
    return nb::make_tuple(cones, result.gone, to_array(result.rest.flat()));
  });
}
