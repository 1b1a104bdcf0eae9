// The pieces of a formula that may each be one constraint, by the numbers of their clauses.
#pragma once

#include <map>

#include "cnf/clauses.hpp"
#include "support/control.hpp"

namespace symcount::meanings {

using Pieces = std::vector<std::vector<int>>;

// Clauses that hang together through variables other than inputs.
inline Pieces gadgets(const Lists& clauses, std::span<const int> is_input) {
  const int variables = static_cast<int>(is_input.size()) - 1;
  const Index linked = linked_clauses(clauses, variables, [&](int v) { return !is_input[v]; });
  Pieces pieces;
  for (int v = 1; v <= variables; ++v)
    if (!linked[v].empty()) pieces.emplace_back(linked[v].begin(), linked[v].end());
  return pieces;
}

// All clauses within a few variables, if several clauses have just these. Pieces may overlap.
inline Pieces clusters(const Lists& clauses, int variables, Control& control) {
  constexpr std::size_t kShortest = 3, kLongest = 12, kSeveral = 2, kBusiest = 2'000;
  std::map<std::vector<int>, std::size_t> scopes;
  for (int c = 0; c < clauses.size(); ++c) {
    if (clauses[c].size() < kShortest || clauses[c].size() > kLongest) continue;
    control.poll();
    std::vector<int> scope;
    for (const int literal : clauses[c]) scope.push_back(std::abs(literal));
    std::ranges::sort(scope);
    ++scopes[std::move(scope)];
  }
  const Index opened_by(variables + 1, [&](auto add) {
    for (int c = 0; c < clauses.size(); ++c)
      if (!clauses[c].empty()) add(std::abs(clauses[c][0]), c);
  });
  Pieces pieces;
  for (const auto& [scope, number] : scopes) {
    const auto is_busy = [&](int v) { return opened_by[v].size() > kBusiest; };
    if (number < kSeveral || std::ranges::any_of(scope, is_busy)) continue;
    control.poll();
    const auto inside = [&](int x) { return std::ranges::binary_search(scope, std::abs(x)); };
    std::vector<int>& piece = pieces.emplace_back();
    for (const int v : scope)
      for (const int c : opened_by[v])
        if (std::ranges::all_of(clauses[c], inside)) piece.push_back(c);
  }
  return pieces;
}

}  // namespace symcount::meanings
