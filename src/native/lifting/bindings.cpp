#include "cnf/bindings.hpp"

#include "lifting/cliques.hpp"
#include "lifting/peel.hpp"
#include "lifting/seeds.hpp"

using namespace symcount;

NB_MODULE(lifting, m) {
  m.attr("GUESSES") = kGuesses.size();

  m.def("guess", [](std::size_t rank, Literals clauses, Literals members, nb::bytes counted,
                    nb::bytes merged, nb::handle budget) {
    return supervise(budget, [&, counted = view(counted), merged = view(merged)](Control& control) {
      const Lists lists(clauses);
      const Guess guess{lists, members, counted, merged, control};
      std::vector<int> chosen(members.size());
      for (int literal : (guess.*kGuesses.at(rank))())
        if (!chosen[std::abs(literal)]) chosen[std::abs(literal)] = literal;
      std::erase(chosen, 0);
      return chosen;
    });
  });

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
                          to_array(cliques.at_least_one.flat()));
  });
}
