#include "cnf/bindings.hpp"

#include "passes/passes.hpp"
#include "support/brief.hpp"

using namespace symcount;

namespace {

constexpr std::size_t kBriefSize = 4096;
constexpr std::uint64_t kBriefSteps = 200'000;

bool is_short(Literals clauses, std::size_t variables) {
  return clauses.size() + variables <= kBriefSize;
}

}  // namespace

NB_MODULE(passes, m) {
  m.def("clause_count", [](Literals clauses) { return std::ranges::count(clauses, 0); });
  m.def("longest_clause", [](Literals clauses) {
    std::size_t longest = 0, length = 0;
    for (int literal : clauses) longest = std::max(longest, length = literal ? length + 1 : 0);
    return longest;
  });

  m.def("simplify", [](Literals clauses, nb::bytes counted, nb::handle budget) -> nb::object {
    const bool brief = is_short(clauses, counted.size());
    const auto result =
        supervise_unless(brief, budget, [&, counted = view(counted)](Control& control) {
          return simplify(Lists(clauses), counted, control);
        });
    if (!result) return nb::none();
    return nb::make_tuple(to_array(result->clauses.flat()), result->fixed, result->equivalent);
  });

  m.def("split", [](Literals clauses, int variables, nb::handle budget) {
    nb::list result;
    for (const Component& component :
         supervise_unless(is_short(clauses, variables), budget,
                          [&](Control& control) { return split(clauses, variables, control); }))
      result.append(
          nb::make_tuple(to_array(component.clauses.flat()), to_array(component.variables)));
    return result;
  });

  m.def("count_if_easy",
        [](Literals flat, nb::bytes counted, Literals weighted, const std::vector<Integer>& values,
           std::uint64_t patience, nb::handle budget) {
          const Roles roles = roles_from(counted, weighted, values);
          const bool brief = is_short(flat, counted.size()) && patience <= kBriefSteps;
          return supervise_unless(brief, budget, [&](Control& control) -> std::optional<Integer> {
            const Lists clauses = normalised(flat, control);
            Propagator state(clauses, roles.variables());
            try {
              return state.start() ? Dpll(state, roles, patience, control).count() : 0;
            } catch (const TooHard&) {
              return std::nullopt;
            }
          });
        });
}
