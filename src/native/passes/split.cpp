// Connected components of a formula.
#include <algorithm>

#include "passes/passes.hpp"

namespace symcount {

bool normalise(std::vector<int>& clause) {
  std::ranges::sort(clause, {}, slot);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  return std::ranges::adjacent_find(clause, [](int a, int b) { return a == -b; }) == clause.end();
}

Lists normalised(Literals flat, Control& control) {
  Lists clauses;
  clauses.reserve_for(flat);
  std::vector<int> clause;
  for (int literal : flat) {
    if (literal) {
      clause.push_back(literal);
      continue;
    }
    control.poll();
    if (normalise(clause)) clauses.add(clause);
    clause.clear();
  }
  return clauses;
}

std::vector<Component> split(Literals flat, int variables, Control& control) {
  Lists clauses = normalised(flat, control);
  const Index linked = linked_clauses(clauses, variables, [](int) { return true; });
  std::vector<Component> components;
  std::vector<int> name(variables + 1), clause;
  for (int anchor = 0; anchor <= variables; ++anchor) {
    if (linked[anchor].empty()) continue;
    Component& component = components.emplace_back();
    for (int c : linked[anchor])
      for (int literal : clauses[c])
        if (!name[std::abs(literal)]++) component.variables.push_back(std::abs(literal));
    if (std::ssize(component.variables) == variables &&
        std::ssize(linked[anchor]) == clauses.size()) {  // The whole formula needs no new names.
      std::iota(component.variables.begin(), component.variables.end(), 1);
      component.clauses = std::move(clauses);
      break;
    }
    std::ranges::sort(component.variables);
    for (int next = 0; int v : component.variables) name[v] = ++next;
    for (int c : linked[anchor]) {
      control.poll();
      clause.clear();
      for (int literal : clauses[c])
        clause.push_back(literal > 0 ? name[literal] : -name[-literal]);
      component.clauses.add(clause);
    }
  }
  return components;
}

}  // namespace symcount
