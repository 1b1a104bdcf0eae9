#include "cnf/bindings.hpp"

#include "passes/passes.hpp"

using namespace symcount;

NB_MODULE(passes, m) {
  m.def("clause_count", [](Literals clauses) { return std::ranges::count(clauses, 0); });

  m.def("simplify", [](Literals clauses, nb::bytes counted, nb::handle budget) -> nb::object {
    const auto result = supervise(budget, [&, counted = view(counted)](Control& control) {
      return simplify(Lists(clauses), counted, control);
    });
    if (!result) return nb::none();
    return nb::make_tuple(to_array(result->clauses.flat()), result->fixed, result->equivalent);
  });

  m.def("split", [](Literals clauses, int variables, nb::handle budget) {
    nb::list result;
    for (const Component& component : supervise(
             budget, [&](Control& control) { return split(Lists(clauses), variables, control); }))
      result.append(
          nb::make_tuple(to_array(component.clauses.flat()), to_array(component.variables)));
    return result;
  });

  m.def("count_if_easy",
        [](Literals flat, nb::bytes counted, Literals weighted, const std::vector<Integer>& values,
           std::uint64_t patience, nb::handle budget) {
          const Roles roles = roles_from(counted, weighted, values);
          return supervise(budget, [&](Control& control) -> std::optional<Integer> {
            const Lists clauses(flat);
            Propagator state(clauses, roles.variables());
            try {
              return state.start() ? Dpll(state, roles, patience, control).count() : 0;
            } catch (const TooHard&) {
              return std::nullopt;
            }
          });
        });
}
