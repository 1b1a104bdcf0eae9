#include "constraint_search/shaving.hpp"

#include <numeric>
#include <optional>

#include "constraint_search/order.hpp"

namespace symcount::constraint_search {
namespace {

constexpr std::uint64_t kMostWork = 3'000'000;

// The open variable with the fewest values that shares an active constraint with `v`, or -1.
int neighbour(Propagation& state, int v) {
  int best = -1;
  state.for_each_constraint(v, [&](int c) {
    for (const int other : state.model.constraints[c]->scope) {
      if (!state.fixed(other) && (best < 0 || state.size(other) < state.size(best))) best = other;
      state.work += 3;
    }
  });
  return best;
}

bool survives(Propagation& state, Decision decision, int v) {
  const Store::Mark mark = state.mark();
  bool alive = state.decide(decision);
  if (const int next = alive && v >= 0 ? neighbour(state, v) : -1; next >= 0)
    alive = std::ranges::any_of(Order::parts(state, next),
                                [&](Decision part) { return survives(state, part, -1); });
  state.undo(mark);
  return alive;
}

// Bisects for the longest stretch at either end of a domain that fails as a whole.
bool trim(Propagation& state, int v) {
  for (const bool lower : {true, false}) {
    const int low = state.min(v), high = state.max(v);
    const auto fails = [&](int more) {
      return !survives(state, {v, lower ? low : high - more, lower ? low + more : high}, -1);
    };
    if (!fails(0)) continue;
    int cut = 1;
    for (int most = high - low; cut < most;) {
      const int middle = (cut + most) / 2;
      fails(middle) ? cut = middle + 1 : most = middle;
    }
    if (!state.decide({v, lower ? low + cut : low, lower ? high : high - cut})) return false;
  }
  return true;
}

// Variables that must each take a group, and that share no more groups than that, fill them all.
void mark_exact(network::Network& network) {
  std::vector<std::vector<int>> groups_of(network.variables());
  std::vector<std::vector<char>> grouped;
  for (const int values : network.sizes) grouped.emplace_back(values);
  for (int g = 0; g < std::ssize(network.groups); ++g)
    if (!network.groups[g].exact)
      for (const auto& [v, value] : network.groups[g].choices)
        groups_of[v].push_back(g), grouped[v][value] = true;
  std::vector<char> waiting, group_seen(network.groups.size());
  for (const auto& values : grouped) waiting.push_back(!std::ranges::count(values, false));
  for (int start = 0; start < network.variables(); ++start) {
    if (!std::exchange(waiting[start], false)) continue;
    std::vector<int> variables{start}, groups;
    for (std::size_t at = 0; at < variables.size(); ++at)
      for (const int g : groups_of[variables[at]]) {
        if (std::exchange(group_seen[g], true)) continue;
        groups.push_back(g);
        for (const auto& [v, value] : network.groups[g].choices)
          if (std::exchange(waiting[v], false)) variables.push_back(v);
      }
    if (groups.size() <= variables.size())
      for (const int g : groups) network.groups[g].exact = true;
  }
}

// By variable and value, its number among those that may be in a solution, or -1.
using Numbers = std::vector<std::vector<int>>;

// None if there is no solution.
std::optional<Numbers> survivors(const network::Network& network, Control& control) {
  const Model model(network, control);
  Propagation state(model, control);
  if (!state.viable()) return {};
  const auto worth_it = [&](int v) {
    return network.derived[v] && state.work < kMostWork && !state.unwatched(v);
  };
  for (int v = 0; v < network.variables(); ++v)
    if (worth_it(v) && !trim(state, v)) return {};
  Numbers numbers;
  for (int v = 0; v < network.variables(); ++v) {
    numbers.emplace_back(network.sizes[v], -1);
    int next = 0;
    state.for_each_value(v, [&](int value) {
      if (!worth_it(v) || survives(state, {v, value, value}, v)) numbers[v][value] = next++;
    });
    if (!next) return {};
  }
  return numbers;
}

void renumber(network::Table& table, const Numbers& numbers) {
  if (std::ranges::none_of(table.scope, [&](int v) { return std::ranges::count(numbers[v], -1); }))
    return;
  std::vector<int> cells, row(table.scope.size());
  for (auto cell = table.cells->begin(); cell != table.cells->end();) {
    for (std::size_t k = 0; k < row.size(); ++k) row[k] = numbers[table.scope[k]][*cell++];
    if (!std::ranges::count(row, -1)) cells.insert(cells.end(), row.begin(), row.end());
  }
  table.cells = std::make_shared<std::vector<int>>(std::move(cells));
}

void renumber(network::Network& network, const Numbers& numbers) {
  const auto thin = [&](int v, auto& by_value) {
    std::size_t kept = 0;
    for (std::size_t value = 0; value < by_value.size(); ++value)
      if (numbers[v][value] >= 0) std::swap(by_value[kept++], by_value[value]);
    by_value.resize(kept);
  };
  for (int v = 0; v < network.variables(); ++v) {
    network.sizes[v] -= std::ranges::count(numbers[v], -1);
    thin(v, network.weights[v]);
  }
  for (network::Sum& sum : network.sums)
    for (std::size_t k = 0; k < sum.scope.size(); ++k) thin(sum.scope[k], sum.terms[k]);
  for (network::Table& table : network.tables) renumber(table, numbers);
  for (network::Group& group : network.groups) {
    for (auto& [v, value] : group.choices) value = numbers[v][value];
    std::erase_if(group.choices, [](auto choice) { return choice.second < 0; });
  }
  for (network::Connected& graph : network.graphs)
    for (auto* tests : {&graph.nodes, &graph.chosen})
      for (network::Test& test : *tests) thin(test.variable, test.passes);
}

}  // namespace

std::vector<int> shave(network::Network& network, Control& control) {
  std::vector<int> left(std::reduce(network.sizes.begin(), network.sizes.end()));
  std::iota(left.begin(), left.end(), 0);
  if (std::ranges::all_of(network.groups, &network::Group::exact)) return left;
  if (const auto numbers = survivors(network, control)) {
    renumber(network, *numbers), mark_exact(network);
    std::vector<int> all;
    for (const std::vector<int>& own : *numbers) all.insert(all.end(), own.begin(), own.end());
    std::erase_if(left, [&](int choice) { return all[choice] < 0; });
  } else {
    network.groups.push_back({{}, true});
  }
  return left;
}

}  // namespace symcount::constraint_search
