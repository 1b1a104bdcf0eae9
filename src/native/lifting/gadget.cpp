#include "lifting/gadget.hpp"

namespace symcount {
namespace {

constexpr std::uint64_t kWorkPerPropagation = 50;  // With the search that goes with it.

// With `chosen` true, makes the other members false. Fails unless propagation refutes each.
bool rule_out_others(Propagator& state, Literals members, int chosen, bool& consistent) {
  for (int other : members) {
    if (!consistent) break;
    if (other == chosen) continue;
    const std::size_t mark = state.trail().size();
    if (state.assume(other)) return false;
    state.undo(mark);
    consistent = state.assume(-other);
  }
  return true;
}

}  // namespace

bool links_members(const Gadget& gadget) {
  Propagator state(gadget.clauses, gadget.roles.variables());
  if (!state.start()) return true;
  const std::size_t root = state.trail().size();
  const int first = gadget.members[0];
  return std::ranges::any_of(std::array{first, -first}, [&](int literal) {
    state.undo(root);
    return !state.assume(literal) || std::ranges::any_of(gadget.members, [&](int member) {
      return member != first && !state.is_open(member);
    });
  });
}

bool orient(Gadget& gadget) {
  Propagator state(gadget.clauses, gadget.roles.variables());
  if (!state.start()) return true;
  const std::size_t root = state.trail().size();
  const int first = gadget.members[0];
  if (bool consistent = state.assume(first);
      rule_out_others(state, gadget.members, first, consistent))
    return true;
  for (int chosen : {first, -first}) {
    state.undo(root);
    if (!state.assume(chosen) ||
        std::ranges::any_of(gadget.members, [&](int member) { return state.is_open(member); }))
      continue;
    for (int& member : gadget.members)
      if (state.is_true(member)) member = -member;
    gadget.members[0] = chosen;
    return true;
  }
  return false;
}

Weights weigh(const Gadget& gadget, bool doubtful, Control& control) {
  std::vector<Integer> weights(gadget.members.size() + 1);
  Propagator state(gadget.clauses, gadget.roles.variables());
  if (!state.start()) return weights;
  const std::size_t root = state.trail().size();
  const std::uint64_t patience =
      (doubtful ? 20'000 : 100'000'000) + 16 * gadget.clauses.flat().size() * weights.size();
  Dpll dpll(state, gadget.roles, patience, control);
  try {
    for (std::size_t i = 0; i < gadget.members.size(); ++i) {
      const std::uint64_t before = state.steps();
      bool consistent = state.assume(gadget.members[i]);
      if (!rule_out_others(state, gadget.members, gadget.members[i], consistent)) return {};
      if (consistent) weights[i] = dpll.count();
      state.undo(root);
      control.spend(kWorkPerPropagation * (state.steps() - before));
    }
    if (std::ranges::all_of(gadget.members, [&](int member) { return state.assume(-member); }))
      weights.back() = dpll.count();
  } catch (const TooHard&) {
    if (doubtful) return {};
    throw;
  }
  return weights;
}

}  // namespace symcount
