#include "cnf/bindings.hpp"

#include "lifting/cliques.hpp"
#include "lifting/peel.hpp"
#include "lifting/seeds.hpp"

using namespace symcount;

template <auto kGuess>
std::vector<int> guess(Literals clauses, Literals members, nb::bytes counted, nb::bytes merged,
                       nb::handle budget) {
  return supervise(budget, [&, counted = view(counted), merged = view(merged)](Control& control) {
    return (Guess{Lists(clauses), members, counted, merged, control}.*kGuess)();
  });
}

// A tuple of the objects at these places.
static nb::object pick(const nb::list& objects, Literals places) {
  nb::object tuple = nb::steal(PyTuple_New(std::ssize(places)));
  if (!tuple) throw nb::python_error();
  for (Py_ssize_t next = 0; int place : places)
    PyTuple_SetItem(tuple.ptr(), next++, nb::object(objects[place]).release().ptr());
  return tuple;
}

NB_MODULE(lifting, m) {
  m.def("demands", guess<&Guess::demands>);
  m.def("demands_with_merged", guess<&Guess::demands_with_merged>);
  m.def("unwanted_literals", guess<&Guess::unwanted_literals>);
  m.def("lone_pairs", guess<&Guess::lone_pairs>);
  m.def("merged_variables", guess<&Guess::merged_variables>);
  m.def("long_clauses", guess<&Guess::long_clauses>);
  m.def("exact_triples", guess<&Guess::exact_triples>);
  m.def("remaining_variables", guess<&Guess::remaining_variables>);

  m.def("peel",
        [](Literals clauses, Literals plain, Literals members, nb::bytes counted, Literals weighted,
           const std::vector<Integer>& values, nb::handle budget) -> nb::object {
          const Roles roles = roles_from(counted, weighted, values);
          try {
            const Peeled peeled = supervise(budget, [&](Control& control) {
              return peel(Lists(clauses), Lists(plain), members, roles, control);
            });
            nb::list groups;
            for (const Group& group : peeled.groups)
              groups.append(nb::make_tuple(group.members, group.weights));
            return nb::make_tuple(groups, to_array(peeled.plain.flat()),
                                  to_array(peeled.rest.flat()));
          } catch (const TooHard&) {
            return nb::none();
          }
        });

  m.def("find_cliques", [](Literals clauses, Literals groups, Literals members, nb::handle budget) {
    const Cliques cliques = supervise(budget, [&](Control& control) {
      return find_cliques(Lists(clauses), Lists(groups), members, control);
    });
    return nb::make_tuple(to_array(cliques.exactly_one.flat()),
                          to_array(cliques.at_most_one.flat()),
                          to_array(cliques.at_least_one.flat()), cliques.exact);
  });

  m.def("holders", [](Literals groups, Literals literals, nb::list names) {
    const int variables = std::max(highest_variable(groups), highest_variable(literals));
    const Index index = occurrences(Lists(groups), variables);
    nb::list result;
    for (int literal : literals) result.append(pick(names, index[slot(literal)]));
    return result;
  });
}
