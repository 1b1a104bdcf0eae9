// Unit propagation and substitution of equivalent literals, in turn.
//
// Equivalent literals are the strong components of the binary clauses' implications.
// Source: Aspvall, Plass and Tarjan, "A Linear-Time Algorithm for Testing the Truth of Certain
// Quantified Boolean Formulas".
#include <algorithm>

#include "cnf/propagator.hpp"
#include "passes/passes.hpp"

namespace symcount {
namespace {

constexpr int kMostRounds = 6;  // Keeps the time linear. Each round is sound by itself.

// For each slot, the literal that stands for its class: a counted one if any, then the lowest.
std::vector<int> representatives(const Lists& clauses, std::string_view counted) {
  const int nodes = slots(static_cast<int>(counted.size()) - 1);
  const Index implied(nodes, [&](auto add) {
    for (int c = 0; c < clauses.size(); ++c)
      if (const Literals pair = clauses[c]; pair.size() == 2) {
        add(slot(-pair[0]), slot(pair[1]));
        add(slot(-pair[1]), slot(pair[0]));
      }
  });
  struct Visit {
    int node, depth;
    std::size_t next;
  };
  std::vector<int> leader(nodes), low(nodes), waiting;
  std::vector<Visit> path;
  const auto enter = [&](int node) {
    waiting.push_back(node);
    path.push_back({node, low[node] = static_cast<int>(waiting.size()), 0});
  };
  for (int first = 2; first < nodes; ++first) {
    if (!low[first]) enter(first);
    while (!path.empty()) {
      auto& [node, depth, next] = path.back();
      if (next < implied[node].size()) {
        const int other = implied[node][next];
        if (!low[other]) {
          enter(other);
          continue;
        }
        if (!leader[other]) low[node] = std::min(low[node], low[other]);
        ++next;
        continue;
      }
      if (low[node] == depth) {
        const Literals members = Literals(waiting).subspan(depth - 1);
        const int best =
            std::ranges::min(members, {}, [&](int s) { return std::pair(!counted[s / 2], s); });
        for (int member : members) leader[member] = literal_at(best);
        waiting.resize(depth - 1);
      }
      path.pop_back();
    }
  }
  return leader;
}

// Maps each literal by `image`, which gives 0 for a false one, and skips `satisfied` clauses.
Lists rewrite(const Lists& clauses, auto satisfied, auto image, Control& control) {
  Lists result;
  result.reserve_like(clauses);
  std::vector<int> clause;
  for (int c = 0; c < clauses.size(); ++c) {
    control.poll();
    if (std::ranges::any_of(clauses[c], satisfied)) continue;
    clause.clear();
    for (int literal : clauses[c])
      if (const int other = image(literal)) clause.push_back(other);
    if (normalise(clause)) result.add(clause);
  }
  return result;
}

// These two return false on a refutation.

bool propagate(Simplified& formula, int variables, Control& control) {
  bool any_unit = false;
  for (int c = 0; c < formula.clauses.size(); ++c) any_unit |= formula.clauses[c].size() < 2;
  if (!any_unit) return true;
  Propagator state(formula.clauses, variables);
  if (!state.start()) return false;
  formula.fixed.insert(formula.fixed.end(), state.trail().begin(), state.trail().end());
  formula.clauses = rewrite(
      formula.clauses, [&](int literal) { return state.is_true(literal); },
      [&](int literal) { return state.is_open(literal) ? literal : 0; }, control);
  return true;
}

bool substitute(Simplified& formula, std::string_view counted, Control& control) {
  const std::vector<int> leader = representatives(formula.clauses, counted);
  const std::size_t before = formula.equivalent.size();
  for (int v = 1; v < static_cast<int>(counted.size()); ++v) {
    if (leader[slot(v)] == leader[slot(-v)]) return false;
    if (leader[slot(v)] != v)
      formula.equivalent.insert(formula.equivalent.end(), {v, leader[slot(v)]});
  }
  if (formula.equivalent.size() > before)
    formula.clauses = rewrite(
        formula.clauses, [](int) { return false; },
        [&](int literal) { return leader[slot(literal)]; }, control);
  return true;
}

}  // namespace

std::optional<Simplified> simplify(Lists clauses, std::string_view counted, Control& control) {
  const int variables = static_cast<int>(counted.size()) - 1;
  Simplified formula{std::move(clauses), {}, {}};
  for (int round = 0; propagate(formula, variables, control); ++round) {
    const std::size_t before = formula.equivalent.size();
    if (round < kMostRounds && !substitute(formula, counted, control)) break;
    if (formula.equivalent.size() == before) return formula;
  }
  return std::nullopt;
}

}  // namespace symcount
