// The parts of a residual problem that nothing joins, and the keys under which they are cached.
//
// A key has the open variables with their domains, and what each active constraint on them still
// needs. Groups need no mention: once a choice is made, its rivals have left the domains.
#pragma once

#include "constraint_search/propagation.hpp"

namespace symcount::constraint_search {

class Components {
 public:
  explicit Components(Propagation& state)
      : state_(state),
        model_(state.model),
        item_seen_(model_.items()),
        group_seen_(model_.network.groups.size()),
        constraint_seen_(model_.constraints.size()) {}

  // Sorts open items by component, smallest component first, and appends the components' sizes.
  void split(std::span<int> open, ChargedVector<int>& sizes) {
    const Word before = visit_;
    sorted_.clear();
    std::vector<int> variables{0};  // By component.
    for (const int item : open)
      if (item < model_.variables() && item_seen_[item] <= before) variables.push_back(flood(item));
    if (variables.size() == 2) return sizes.push_back(open.size());
    for (const int item : open) {
      const int component = item_seen_[item] - before;
      sorted_.emplace_back(Word(variables[component]) << 32 | component, item);
    }
    std::sort(sorted_.begin(), sorted_.end());
    for (std::size_t k = 0; k < open.size(); ++k) {
      if (!k || sorted_[k].first != sorted_[k - 1].first) sizes.push_back(0);
      open[k] = sorted_[k].second, ++sizes.back();
    }
    state_.work += 20 * open.size();
  }

  // Valid until the next call.
  std::span<const Word> key(std::span<const int> component) {
    ++visit_, key_.clear(), queue_.clear(), constraints_.clear();
    for (const int item : component)
      if (item < model_.variables()) queue_.push_back(item);
    put_set(queue_);
    for (const int v : queue_) {
      for (int left = state_.variable(v).values; const Word bits : state_.domain(v))
        key_.put(bits, std::min(left, 64)), left -= 64;
      for_new_constraints(v, [&](int c) { constraints_.push_back(c); });
    }
    // One whose variables are all open is known by them.
    std::erase_if(constraints_, [&](int c) {
      const std::vector<int>& scope = model_.constraints[c]->scope;
      state_.work += 10 + 4 * scope.size();
      return std::ranges::none_of(scope, [&](int v) { return state_.fixed(v); });
    });
    put_set(constraints_);
    for (const int c : constraints_) model_.constraints[c]->describe(state_, key_);
    state_.work += 20 * (queue_.size() + constraints_.size());
    return key_.words();
  }

 private:
  // Marks the items of a variable's component with a new visit. Tells how many are variables.
  int flood(int start) {
    item_seen_[start] = ++visit_;
    queue_.assign(1, start);
    const auto reach = [&](int v) {
      if (item_seen_[v] != visit_ && !state_.fixed(v)) item_seen_[v] = visit_, queue_.push_back(v);
    };
    for (std::size_t at = 0; at < queue_.size(); ++at) {
      const int v = queue_[at];
      for_new_constraints(v, [&](int c) {
        for (const int other : model_.constraints[c]->scope) reach(other);
        state_.work += 6 + 3 * model_.constraints[c]->scope.size();
      });
      state_.for_each_value(v, [&](int value) {
        state_.work += 5;
        for (const int group : model_.groups[model_.choice(v, value)]) {
          if (std::exchange(group_seen_[group], visit_) == visit_) continue;
          if (const int item = model_.variables() + group; item < model_.items())
            item_seen_[item] = visit_;
          for (const auto& [rival, cell, bits] : model_.members[group])
            if (state_[cell] & bits) reach(rival);
          state_.work += 6 + 3 * model_.members[group].size();
        }
      });
    }
    return queue_.size();
  }

  // The active constraints on a variable that this visit has not met.
  void for_new_constraints(int v, auto&& visit) {
    state_.for_each_constraint(v, [&](int c) {
      state_.work += 2;
      if (std::exchange(constraint_seen_[c], visit_) != visit_) visit(c);
    });
  }

  // Sorts the members, and writes their number and their gaps.
  void put_set(std::vector<int>& members) {
    std::sort(members.begin(), members.end());
    put_number(members.size() + 1);
    for (int last = -1; const int member : members)
      put_number(member - std::exchange(last, member));
  }
  // Elias's gamma code, for a positive number.
  void put_number(Word number) {
    const int top = highest(number);
    key_.put((number ^ bit(top)) << (top + 1) | bit(top), 2 * top + 1);
  }

  Propagation& state_;
  const Model& model_;
  Word visit_ = 0;
  std::vector<Word> item_seen_, group_seen_, constraint_seen_;  // The last visit to each.
  std::vector<int> queue_, constraints_;
  std::vector<std::pair<Word, int>> sorted_;
  Key key_;
};

}  // namespace symcount::constraint_search
