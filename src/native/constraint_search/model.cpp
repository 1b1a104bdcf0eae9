#include "constraint_search/model.hpp"

#include <stdexcept>

#include "constraint_search/connected.hpp"
#include "constraint_search/sum.hpp"

namespace symcount::constraint_search {
namespace {

constexpr std::size_t kMostTabulated = 1 << 21;

// The rows of a sum of two or three terms.
std::vector<int> rows_of(const network::Sum& sum) {
  std::vector<int> rows, row(sum.scope.size());
  for (std::size_t k = 0; k < row.size();) {
    std::int64_t total = 0;
    for (k = 0; k < row.size(); ++k) total += sum.terms[k][row[k]];
    if (total <= sum.allowed.back().second && total >= reaching(sum.allowed, total)->first)
      rows.insert(rows.end(), row.begin(), row.end());
    for (k = 0; k < row.size() && ++row[k] == std::ssize(sum.terms[k]); ++k) row[k] = 0;
  }
  return rows;
}

// That some choice of a group is made.
network::Sum at_least_one(const network::Group& group, const std::vector<int>& sizes) {
  network::Sum sum;
  for (const auto& [v, value] : group.choices) {
    if (sum.scope.empty() || sum.scope.back() != v)
      sum.scope.push_back(v), sum.terms.emplace_back(sizes[v]);
    sum.terms.back()[value] = 1;
  }
  if (!sum.scope.empty()) sum.allowed = {{1, sum.scope.size()}};
  return sum;
}

}  // namespace

Model::Model(const network::Network& network, Control& control)
    : network(network), control_(control) {
  for (int v = 0; v < variables(); ++v) {
    const int values = network.sizes[v];
    layout.variables.push_back({values, v, words_for(values)});
    layout.cells.push_back(values > 64 ? values : range_in(0, 0, values - 1));
    counted.push_back(!network.auxiliary[v]);
    charge(100 + 64 * std::size_t(values));
    first_choice_.push_back(first_choice_.back() + values);
  }
  add_groups();
  for (const network::Table& table : network.tables) add_table(table);
  for (const network::Sum& sum : network.sums) add_sum(sum);
  first_late_word = words_for(constraints.size());
  constraints.resize(64 * first_late_word);
  for (const network::Connected& graph : network.graphs) {
    charge(100 * (graph.nodes.size() + graph.edges.size()));
    constraints.push_back(std::make_unique<Connected>(graph, layout));
  }
  add_watchers();
}

// An exact group is an item if its members are of different variables. Otherwise a sum helps it.
void Model::add_groups() {
  std::vector<network::Group> items, others;
  for (network::Group group : network.groups) {
    charge(50 + 60 * group.choices.size());
    auto& choices = group.choices;
    std::sort(choices.begin(), choices.end());
    const auto straddles = [](auto a, auto b) {
      return a.first == b.first && a.second / 64 != b.second / 64;
    };
    const bool is_item = group.exact && !choices.empty() &&
                         choices.front().first != choices.back().first &&
                         std::ranges::adjacent_find(choices, straddles) == choices.end();
    (is_item ? items : others).push_back(std::move(group));
  }
  layout.add_cells(items.size());
  for (Variable& variable : layout.variables)
    if (variable.wide()) variable.first = layout.add_set(variable.values);

  std::vector<std::vector<int>> groups_of(first_choice_.back());
  int number = 0;
  for (const auto* kind : {&items, &others})
    for (const network::Group& group : *kind) {
      std::vector<Member> list;
      for (const auto& [v, value] : group.choices) {
        const int cell = layout.variables[v].first + value / 64;
        if (list.empty() || list.back().cell != cell) list.push_back({v, cell, 0});
        list.back().bits |= bit(value);
        groups_of[choice(v, value)].push_back(number);
      }
      members.add(list), ++number;
      if (kind == &others && group.exact) add_sum(at_least_one(group, network.sizes));
    }
  for (const auto& list : groups_of) groups.add(list);
  add_items(items.size());
}

// For the first so many groups.
void Model::add_items(int count) {
  std::vector<std::vector<Share>> shares_of(first_choice_.back());
  has_shares.resize(variables());
  for (int item = variables(); item < variables() + count; ++item) {
    counted.push_back(true);
    for (const auto [v, cell, bits] : members[group(item)]) {
      const int siblings = several(bits) ? layout.add_cells(1) : 0;
      if (siblings) layout.cells[siblings] = ones(bits);
      const Share share{item, siblings, layout.cells[item] << 32 | 1};
      layout.cells[item] += share.amount;
      for (Word left = bits; left; left &= left - 1)
        shares_of[choice(v, 64 * (cell - layout.variables[v].first) + lowest(left))].push_back(
            share);
      has_shares[v] = true, counted[item] &= counted[v];
    }
  }
  for (const auto& list : shares_of) shares.add(list);
}

void Model::add_sum(const network::Sum& sum) {
  if (sum.allowed.empty()) return add_sum({{}, {}, {{1, 1}}});
  std::vector<const Term*> terms;
  std::size_t assignments = 1;
  bool small = sum.scope.size() == 2 || sum.scope.size() == 3;
  for (const auto& adds : sum.terms) {
    const auto [at, is_new] = terms_.try_emplace(adds, adds);
    charge(is_new ? 200 + 64 * adds.size() : 60);
    terms.push_back(&at->second);
    small &= adds.size() <= 64, assignments *= adds.size();
  }
  std::unique_ptr<Constraint> made = std::make_unique<Sum>(sum.scope, terms, sum.allowed, layout);
  if (small) {
    std::vector<std::int64_t> likeness{-std::ssize(terms)};
    for (const Term* term : terms) likeness.push_back(reinterpret_cast<std::intptr_t>(term));
    for (const auto& [low, high] : sum.allowed) likeness.insert(likeness.end(), {low, high});
    auto at = masks_.find(likeness);
    if (at == masks_.end() && tabulated_ + assignments <= kMostTabulated) {
      tabulated_ += assignments;
      control_.spend(5 * assignments);
      at = masks_.try_emplace(likeness, sizes_of(sum.scope), rows_of(sum), control_).first;
    }
    if (at != masks_.end() && terms.size() == 2)
      made = std::make_unique<Pair>(sum.scope, at->second, layout);
    else if (at != masks_.end())
      made = std::make_unique<Triple>(sum.scope, at->second, std::move(made));
  }
  constraints.push_back(std::move(made));
}

void Model::add_table(const network::Table& table) {
  if (table.scope.empty()) throw std::invalid_argument("a table has no variables");
  const std::vector<int> sizes = sizes_of(table.scope);
  const std::vector<int>& cells = *table.cells;
  std::vector<std::int64_t> likeness(sizes.begin(), sizes.end());
  likeness.push_back(reinterpret_cast<std::intptr_t>(&cells));
  const auto masks = [&]() -> const Masks& {
    return masks_.try_emplace(likeness, sizes, cells, control_).first->second;
  };
  const std::size_t before = layout.cells.size();
  if (sizes.size() == 2 && std::size_t(sizes[0]) * sizes[1] <= 4096 + 128 * cells.size()) {
    constraints.push_back(std::make_unique<Pair>(table.scope, masks(), layout));
  } else if (sizes.size() == 3 && std::ranges::max(sizes) <= 64) {
    constraints.push_back(std::make_unique<Triple>(table.scope, masks(), nullptr));
  } else {
    const auto& supports = supports_.try_emplace(likeness, sizes, cells, control_).first->second;
    constraints.push_back(std::make_unique<Table>(table.scope, supports, layout));
  }
  charge(100 + sizeof(Word) * (layout.cells.size() - before));
}

void Model::add_watchers() {
  layout.constraint_words = words_for(constraints.size());
  layout.active = layout.add_cells(layout.constraint_words);
  std::vector<std::vector<Piece>> watchers(variables()), alert(variables());
  for (int c = 0; c < std::ssize(constraints); ++c) {
    if (!constraints[c]) continue;
    layout.cells[layout.active + c / 64] |= bit(c);
    for (const int v : constraints[c]->scope) {
      append(watchers[v], c);
      if (constraints[c]->alert) append(alert[v], c);
    }
  }
  for (int v = 0; v < variables(); ++v)
    layout.watchers.add(watchers[v]), layout.alert.add(alert[v]);
}

std::vector<int> Model::sizes_of(const std::vector<int>& scope) const {
  std::vector<int> sizes;
  for (const int v : scope) sizes.push_back(network.sizes[v]);
  return sizes;
}

// To fill a byte takes about a nanosecond.
void Model::charge(std::size_t bytes) {
  control_.charge(bytes), charged_ += bytes;
  control_.spend(bytes);
}

}  // namespace symcount::constraint_search
