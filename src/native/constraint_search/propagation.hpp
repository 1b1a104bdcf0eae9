// Takes decisions, and runs groups and constraints until none of them removes another value.
//
// Groups come first: a choice that is made removes its rivals, and the last choice of an exact
// group is made. Then constraints take turns, and the slow ones wait until the others rest.
#pragma once

#include "constraint_search/model.hpp"
#include "support/meter.hpp"

namespace symcount::constraint_search {

// That an item takes one of its values or choices from `low` to `high`.
struct Decision {
  int item, low, high;
};
using Branch = std::vector<Decision>;

class Propagation : public Store {
 public:
  Propagation(const Model& model, bool eager, Control& control);

  // Whether the network may have a solution.
  bool viable() const { return viable_; }
  // False on a failure, which the caller must undo.
  bool decide(Decision decision);
  bool follow(const Branch& branch) {
    return viable_ && std::ranges::all_of(branch, [&](Decision d) { return decide(d); });
  }

  // How many values or choices an item has left.
  int options(int item) const {
    return item < model.variables() ? size(item) : static_cast<std::uint32_t>(cells_[item]);
  }
  // The first of them from `low` on, or -1.
  int next_option(int item, int low) const;
  // Whether all constraints on a variable, groups aside, are entailed.
  bool unwatched(int v) const {
    for (const auto [word, watchers] : layout.watchers[v])
      if (watchers & cells_[layout.active + word]) return false;
    return true;
  }

  // The items that the last failure involved.
  std::span<const int> culprits() const { return culprits_; }
  // Books the work so far, which may throw.
  void book() { meter_.spend(work - std::exchange(booked_, work)); }

  const Model& model;

 private:
  bool propagate();
  bool run_groups();
  int next_word(int after);
  bool blame(int a, int b) {
    pair_ = {a, b}, culprits_ = pair_;
    return false;
  }
  bool make(Model::Member choice) {
    if (choice.cell == choice.variable) return keep(choice.variable, choice.bits);
    const int value = 64 * (choice.cell - variable(choice.variable).first) + lowest(choice.bits);
    return keep(choice.variable, value, value);
  }

  Meter meter_;
  std::uint64_t booked_ = 0;
  std::span<const int> culprits_;
  std::array<int, 2> pair_;
  bool viable_;
};

}  // namespace symcount::constraint_search
