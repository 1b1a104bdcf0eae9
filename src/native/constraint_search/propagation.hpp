// Takes decisions, and runs groups and constraints until none of them removes another value.
//
// Groups come first: a choice that is made removes its rivals, and the last member of an exact
// group takes it. Then constraints take turns, and the slow ones wait until the others rest.
#pragma once

#include <array>

#include "constraint_search/model.hpp"
#include "support/meter.hpp"

namespace symcount::constraint_search {

// That an item takes one of its values or members from `low` to `high`.
struct Decision {
  int item, low, high;
};
using Branch = std::vector<Decision>;

class Propagation : public Store {
 public:
  Propagation(const Model& model, Control& control);

  // Whether the network may have a solution.
  bool viable() const { return viable_; }
  // False on a failure, which the caller must undo.
  bool decide(Decision decision);
  bool follow(const Branch& branch) {
    return viable_ && std::ranges::all_of(branch, [&](Decision d) { return decide(d); });
  }

  // How many values or members an item has left.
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

  // Those that are not.
  void for_each_constraint(int v, auto&& visit) const {
    for (const auto [word, watchers] : layout.watchers[v])
      for (Word bits = watchers & cells_[layout.active + word]; bits; bits &= bits - 1)
        visit(64 * word + lowest(bits));
  }

  // The items that the last failure involved.
  std::span<const int> culprits() const { return culprits_; }
  // Books the work so far, which may throw.
  void book() { meter_.spend(work - std::exchange(booked_, work)); }

  const Model& model;

 private:
  bool propagate();
  bool run_groups();
  bool remove_rivals(int v, std::span<const Model::Member> members);
  int next_word(int after);
  bool blame(int a, int b) {
    pair_ = {a, b}, culprits_ = pair_;
    return false;
  }
  // Leaves a variable only the values of its member.
  bool make(Model::Member member) {
    const auto [v, cell, bits] = member;
    if (cell == v) return keep(v, bits);
    const int low = 64 * (cell - variable(v).first);
    return keep(v, low, low + 63) && remove(v, cell, ~bits);
  }

  Meter meter_;
  std::uint64_t booked_ = 0;
  std::span<const int> culprits_;
  std::array<int, 2> pair_;
  bool viable_;
};

}  // namespace symcount::constraint_search
