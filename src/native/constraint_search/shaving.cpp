#include "constraint_search/shaving.hpp"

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

// Variables that must each take a group, and that share no more groups than that, fill them all.
void mark_exact(network::Network& network, const std::vector<std::vector<char>>& live) {
  std::vector<std::vector<int>> groups_of(live.size());
  std::vector<std::vector<char>> outside = live;  // The values in no group that might be empty.
  for (int g = 0; g < std::ssize(network.groups); ++g)
    if (!network.groups[g].exact)
      for (const auto& [v, value] : network.groups[g].choices)
        groups_of[v].push_back(g), outside[v][value] = false;
  std::vector<char> waiting, group_seen(network.groups.size());
  for (const auto& values : outside) waiting.push_back(!std::ranges::count(values, true));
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

// By variable and value, whether it may be in a solution.
std::vector<std::vector<char>> live_values(const network::Network& network, Control& control) {
  const Model model(network, control);
  Propagation state(model, control);
  std::vector<std::vector<char>> live;
  for (int v = 0; v < network.variables(); ++v) {
    live.emplace_back(network.sizes[v]);
    if (!state.viable()) continue;
    const bool worth_it = network.derived[v] && !state.unwatched(v);
    state.for_each_value(v, [&](int value) {
      live[v][value] = !worth_it || state.work > kMostWork || survives(state, {v, value, value}, v);
    });
  }
  return live;
}

}  // namespace

network::Network shaved(network::Network network, Control& control) {
  if (std::ranges::all_of(network.groups, &network::Group::exact)) return network;
  const auto live = live_values(network, control);
  for (int v = 0; v < network.variables(); ++v) {
    std::vector<int> values;
    for (int value = 0; value < network.sizes[v]; ++value)
      if (live[v][value]) values.push_back(value);
    if (std::ssize(values) < network.sizes[v])
      network.tables.push_back({{v}, std::make_shared<std::vector<int>>(std::move(values))});
  }
  for (network::Group& group : network.groups)
    std::erase_if(group.choices, [&](auto choice) { return !live[choice.first][choice.second]; });
  mark_exact(network, live);
  return network;
}

}  // namespace symcount::constraint_search
