#include "meanings/gadget.hpp"

#include <set>
#include <unordered_map>

namespace symcount::meanings {
namespace {

constexpr std::size_t kWidest = 200;  // Variables that one bucket may tie together.

// The gadget's own variables by least degree. Among equals it goes on where it last was, as a
// diagram grows with the number of places that it has to remember.
std::vector<int> elimination_order(const Lists& clauses, int inputs, int variables,
                                   std::int64_t& patience) {
  std::vector<std::set<int>> near(variables + 1);
  const auto link = [&](const auto& literals) {
    if ((patience -= std::ssize(literals) * std::ssize(literals)) < 0) throw TooLarge{};
    for (const int a : literals)
      for (const int b : literals)
        if (a != b && std::min(std::abs(a), std::abs(b)) > inputs)
          near[std::abs(a)].insert(std::abs(b));
  };
  for (int c = 0; c < clauses.size(); ++c) link(clauses[c]);
  std::vector<int> order, touched(variables + 1);
  const auto rank = [&](int v) { return std::tuple(near[v].size(), -touched[v], v); };
  std::set<decltype(rank(0))> waiting;
  for (int v = inputs + 1; v <= variables; ++v) waiting.insert(rank(v));
  while (!waiting.empty()) {
    const int v = order.emplace_back(std::get<2>(waiting.extract(waiting.begin()).value()));
    const std::vector<int> others(near[v].begin(), near[v].end());
    if (others.size() > kWidest) throw TooLarge{};
    for (const int other : others) waiting.erase(rank(other)), near[other].erase(v);
    link(others);
    for (const int other : others)
      touched[other] = static_cast<int>(order.size()), waiting.insert(rank(other));
  }
  return order;
}

// By variable. The inputs come as elimination meets them, and the first to go is at the bottom.
std::vector<int> levels_of(const Lists& clauses, int inputs, int variables,
                           const std::vector<int>& order) {
  std::vector<int> level(variables + 1);
  const Index holding = occurrences(clauses, variables);
  int next = 0, lowest = variables;
  for (const int v : order) {
    level[v] = lowest--;
    for (const int literal : {v, -v})
      for (const int c : holding[slot(literal)])
        for (const int other : clauses[c])
          if (const int input = std::abs(other); input <= inputs && !level[input])
            level[input] = ++next;
  }
  for (int input = 1; input <= inputs; ++input)
    if (!level[input]) level[input] = ++next;
  return level;
}

Id eliminated(const Lists& clauses, const std::vector<int>& level, int inputs, bool projected,
              Diagrams& diagrams) {
  struct Factor {
    Id id;
    std::set<int> levels;  // Those below the inputs.
  };
  std::vector<std::vector<Factor>> buckets(level.size());
  const auto file = [&](Factor factor) {
    buckets[factor.levels.empty() ? 0 : *factor.levels.rbegin()].push_back(std::move(factor));
  };
  for (int c = 0; c < clauses.size(); ++c) {
    std::vector<int> literals;
    std::set<int> levels;
    for (const int literal : clauses[c]) {
      const int own = level[std::abs(literal)];
      literals.push_back(literal > 0 ? own : -own);
      if (own > inputs) levels.insert(own);
    }
    file({diagrams.clause(std::move(literals)), std::move(levels)});
  }
  const auto product = [&](std::span<const Factor> factors) {
    Id id = kOne;
    for (const Factor& factor : factors) id = diagrams.apply(Diagrams::kTimes, id, factor.id);
    return id;
  };
  const auto join = projected ? Diagrams::kEither : Diagrams::kPlus;
  for (int own = static_cast<int>(level.size()) - 1; own > inputs; --own) {
    const std::span<Factor> bucket = buckets[own];
    const Id others = product(bucket.first(bucket.size() - 1));
    Factor result{diagrams.eliminate(join, own, others, bucket.back().id), {}};
    for (Factor& factor : bucket) result.levels.merge(factor.levels);
    result.levels.erase(own);
    file(std::move(result));
  }
  return product(buckets[0]);
}

// False if it has a leaf kMany.
bool unfold(Id root, const std::vector<int>& variable_at, const Diagrams& diagrams,
            Meaning& meaning) {
  std::vector<Id> nodes{kNone, root};
  for (;;) {
    int level = INT_MAX;
    for (const Id id : nodes) level = std::min(level, diagrams[id].level);
    if (level == INT_MAX) return nodes.size() == 2 && nodes[1] != kMany;
    meaning.inputs.push_back(variable_at[level]);
    std::unordered_map<Id, int> number{{kNone, 0}};
    std::vector<Id> below{kNone};
    std::vector<int>& children = meaning.levels.emplace_back();
    for (const Id id : nodes)
      for (const bool value : {false, true}) {
        const auto [entry, is_new] =
            number.try_emplace(diagrams.side(id, level, value), below.size());
        if (is_new) below.push_back(entry->first);
        children.push_back(entry->second);
      }
    nodes = std::move(below);
  }
}

}  // namespace

std::optional<Meaning> meaning_of(const Lists& clauses, int inputs, int variables, bool projected,
                                  std::int64_t& patience, Control& control) try {
  const std::vector<int> order = elimination_order(clauses, inputs, variables, patience);
  const std::vector<int> level = levels_of(clauses, inputs, variables, order);
  std::vector<int> variable_at(level.size());
  for (int v = 1; v <= variables; ++v) variable_at[level[v]] = v;
  Diagrams diagrams(patience, control);
  const Id root = eliminated(clauses, level, inputs, projected, diagrams);
  Meaning meaning;
  meaning.none = root == kNone;
  if (!unfold(root, variable_at, diagrams, meaning)) return {};
  const int most = std::max(clauses.size(), std::min(inputs * inputs / 4, 2'000));
  if (Lists found; diagrams.as_clauses(root, most, found)) {
    std::vector<int> flat = found.flat();
    for (int& literal : flat) literal = literal < 0 ? -variable_at[-literal] : variable_at[literal];
    meaning.clauses.emplace(flat);
  }
  return meaning;
} catch (const TooLarge&) {
  return {};
}

}  // namespace symcount::meanings
