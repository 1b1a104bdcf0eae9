#include "lifting/cliques.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

namespace symcount {
namespace {

// The graph of conflicts. It remembers which binary clauses are accounted for.
class Conflicts {
 public:
  Conflicts(const Lists& clauses, const Lists& groups, int variables, Control& control)
      : control_(control),
        groups_(groups),
        groups_of_(occurrences(groups, variables)),
        edges_(slots(variables)),
        inside_(edges_.size()),
        met_(edges_.size()) {
    const Index partners(slots(variables), [&](auto add) {
      for (int c = 0; c < clauses.size(); ++c)
        if (const Literals pair = clauses[c]; pair.size() == 2) {
          add(slot(-pair[0]), -pair[1]);
          add(slot(-pair[1]), -pair[0]);
        }
    });
    for (int s = 0; s < slots(variables); ++s) {
      control.poll();
      edges_[s].reserve(partners[s].size());
      ++meeting_;
      for (int other : partners[s])
        if (meet(other)) edges_[s].push_back({other, false});
      std::ranges::sort(edges_[s], {}, &Edge::other);
    }
  }

  bool all_conflict(Literals literals) {
    if (literals.size() < 2) return true;
    if (literals.size() == 2 && edge(literals[0], literals[1])) return true;
    if (group_around(literals)) return true;
    select(literals);
    return std::ranges::all_of(
        literals, [&](int literal) { return selected_rivals(literal) + 1 == literals.size(); });
  }

  // A known group that holds all of these literals, which are distinct.
  std::optional<int> group_around(Literals literals) {
    if (literals.empty()) return {};
    select(literals);
    for (int g : groups_of_[slot(literals[0])])
      if (std::ranges::count_if(groups_[g], [&](int l) { return selected(l); }) ==
          std::ssize(literals))
        return g;
    return {};
  }

  // Notes that a group now keeps these literals apart.
  void account_for(Literals literals) {
    select(literals);
    for (int literal : literals) {
      control_.poll();
      if (edges_[slot(literal)].size() > 8 * literals.size()) {
        for (int other : literals)
          if (Edge* found = edge(literal, other)) found->accounted = true;
      } else {
        for (Edge& edge : edges_[slot(literal)]) edge.accounted |= selected(edge.other);
      }
    }
  }

  bool accounted(int a, int b) { return edge(a, b)->accounted; }

  // A clique around a binary clause. The best connected of the common neighbours join first.
  std::vector<int> clique_around(int a, int b) {
    if (edges_[slot(a)].size() > edges_[slot(b)].size()) std::swap(a, b);
    std::vector<int> common;
    for (const Edge& first : edges_[slot(a)])
      if (edge(b, first.other)) common.push_back(first.other);
    select(common);
    std::vector<std::pair<int, int>> ranked;
    for (int literal : common) {
      control_.poll();
      int degree = 0;
      for (const Edge& edge : edges_[slot(literal)]) degree += selected(edge.other);
      ranked.emplace_back(-degree, literal);
    }
    std::ranges::sort(ranked);
    std::vector<int> clique{a, b};
    for (const auto& candidate : ranked)
      if (std::ranges::all_of(clique, [&](int member) { return edge(candidate.second, member); }))
        clique.push_back(candidate.second);
    return clique;
  }

 private:
  struct Edge {
    int other;
    bool accounted;
  };

  Edge* edge(int a, int b) {
    auto& edges = edges_[slot(a)];
    const auto found = std::ranges::lower_bound(edges, b, {}, &Edge::other);
    return found != edges.end() && found->other == b ? &*found : nullptr;
  }

  void select(Literals literals) {
    ++selection_;
    for (int literal : literals) inside_[slot(literal)] = selection_;
  }
  bool selected(int literal) const { return inside_[slot(literal)] == selection_; }
  bool meet(int literal) { return std::exchange(met_[slot(literal)], meeting_) != meeting_; }

  // With how many selected literals this one conflicts.
  std::size_t selected_rivals(int literal) {
    control_.poll();
    ++meeting_;
    meet(literal);
    std::size_t rivals = 0;
    for (const Edge& edge : edges_[slot(literal)])
      rivals += selected(edge.other) && meet(edge.other);
    for (int g : groups_of_[slot(literal)])
      for (int other : groups_[g]) rivals += selected(other) && meet(other);
    return rivals;
  }

  Control& control_;
  const Lists& groups_;
  const Index groups_of_;
  std::vector<std::vector<Edge>> edges_;
  std::vector<std::uint64_t> inside_, met_;
  std::uint64_t selection_ = 0, meeting_ = 0;
};

}  // namespace

Cliques find_cliques(const Lists& clauses, const Lists& groups, Literals members,
                     Control& control) {
  const int variables = std::max(highest_variable(clauses.flat()), highest_variable(groups.flat()));
  Conflicts conflicts(clauses, groups, variables, control);
  Cliques result;
  for (int g = 0; g < groups.size(); ++g) conflicts.account_for(groups[g]);

  for (int c = 0; c < clauses.size(); ++c) {
    const Literals clause = clauses[c];
    if (clause.size() == 2) continue;
    if (const auto g = conflicts.group_around(clause); g && groups[*g].size() == clause.size()) {
      result.exact.push_back(*g);
      continue;
    }
    const bool exact = conflicts.all_conflict(clause);
    if (exact) conflicts.account_for(clause);
    (exact ? result.exactly_one : result.at_least_one).add(clause);
  }

  const auto for_open_pairs = [&](auto visit) {
    for (int c = 0; c < clauses.size(); ++c) {
      control.poll();
      if (const Literals pair = clauses[c];
          pair.size() == 2 && !conflicts.accounted(-pair[0], -pair[1]))
        visit(pair[0], pair[1]);
    }
  };
  for_open_pairs([&](int a, int b) {
    const int pair[] = {a, b}, negated[] = {-a, -b};
    if (members[std::abs(a)] != a || members[std::abs(b)] != b || !conflicts.all_conflict(pair))
      return;
    result.exactly_one.add(pair);
    conflicts.account_for(pair);
    conflicts.account_for(negated);
  });
  for_open_pairs([&](int a, int b) {
    const std::vector<int> clique = conflicts.clique_around(-a, -b);
    result.at_most_one.add(clique);
    conflicts.account_for(clique);
  });
  return result;
}

}  // namespace symcount
