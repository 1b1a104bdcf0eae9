// The pieces of a formula that may each be one constraint, by the numbers of their clauses.
#pragma once

#include <map>

#include "cnf/clauses.hpp"
#include "support/control.hpp"

namespace symcount::meanings {

using Pieces = std::vector<std::vector<int>>;

// Gadgets are clauses that hang together through variables other than inputs. Encoders often spread
// a constraint over several, and over plain clauses. So the first list has each gadget together
// with all that has no other inputs, and the second has it alone.
inline std::pair<Pieces, Pieces> gadgets(const Lists& clauses, std::span<const int> is_input,
                                         Control& control) {
  constexpr std::size_t kMostGuests = 64;  // Clauses, for each of the gadget's own.
  const int variables = static_cast<int>(is_input.size()) - 1;
  const Index linked = linked_clauses(clauses, variables, [&](int v) { return !is_input[v]; });
  std::map<std::vector<int>, std::vector<int>> by_inputs;
  const auto file = [&](Literals piece) {
    std::vector<int> inputs;
    for (const int c : piece)
      for (const int literal : clauses[c])
        if (is_input[std::abs(literal)]) inputs.push_back(std::abs(literal));
    std::ranges::sort(inputs);
    inputs.erase(std::ranges::unique(inputs).begin(), inputs.end());
    const auto entry = by_inputs.try_emplace(std::move(inputs)).first;
    entry->second.insert(entry->second.end(), piece.begin(), piece.end());
    control.poll();
    return entry;
  };
  Pieces families, alone;
  std::vector<decltype(file({}))> hosts;
  for (int v = 1; v <= variables; ++v) {
    if (linked[v].empty()) continue;
    alone.emplace_back(linked[v].begin(), linked[v].end());
    if (const auto host = file(linked[v]); host->second.size() == linked[v].size())
      hosts.push_back(host);
  }
  for (const int& c : linked[0]) file({&c, 1});
  for (const auto host : hosts) {
    const auto& [inputs, own] = *host;
    std::vector<int> family;
    std::size_t looks = kMostGuests * (own.size() + inputs.size());
    for (const int v : inputs)
      for (auto guest = by_inputs.lower_bound({v});
           looks && guest != by_inputs.end() && guest->first[0] == v; ++guest, --looks)
        if (std::ranges::includes(inputs, guest->first))
          family.insert(family.end(), guest->second.begin(), guest->second.end());
    control.poll();
    if (looks && inputs.size() > 2 && family.size() <= kMostGuests * own.size())
      families.push_back(std::move(family));
  }
  std::ranges::stable_sort(families, std::greater(), &std::vector<int>::size);
  return {std::move(families), std::move(alone)};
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
