// Conversions of clauses and roles, for the bindings of the passes and of lifting.
#pragma once

#include "cnf/dpll.hpp"
#include "support/bindings.hpp"

namespace symcount {

inline std::string_view view(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

// `weighted` holds pairs: a literal, and the position of its weight in `values`.
inline Roles roles_from(const nb::bytes& counted, Literals weighted,
                        std::span<const Integer> values) {
  Roles roles{
      {view(counted).begin(), view(counted).end()}, std::vector<int>(2 * counted.size()), values};
  for (std::size_t i = 0; i < weighted.size(); i += 2)
    roles.weight[slot(weighted[i])] = weighted[i + 1];
  return roles;
}

}  // namespace symcount
