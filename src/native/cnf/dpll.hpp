// Weighted, projected counting of small formulas, such as the auxiliary variables of one group.
//
// Idea: branch on a counted variable, propagate, and split what is left into components, which
// are remembered. A component without counted variables only has to be satisfiable, and one of a
// few variables is read off its truth table.
// Source: Sang, Bacchus, Beame, Kautz and Pitassi, "Combining Component Caching and Clause
// Learning for Effective Model Counting", without the learning.
#pragma once

#include <algorithm>
#include <array>

#include "cnf/propagator.hpp"
#include "support/memo.hpp"

namespace symcount {

struct TooHard {};

// What each variable contributes to a count.
struct Roles {
  std::vector<int> counted{0};      // By variable: 0 or 1.
  std::vector<int> weight{0, 0};    // By slot: a position in `values`.
  std::span<const Integer> values;  // The distinct weights; the first is 1.

  int variables() const { return static_cast<int>(counted.size()) - 1; }
  const Integer& operator()(int literal) const { return values[weight[slot(literal)]]; }
};

class Dpll {
 public:
  // Throws TooHard after `patience` steps in all.
  Dpll(Propagator& state, const Roles& roles, std::uint64_t patience, Control& control)
      : state_(state),
        roles_(roles),
        patience_(patience + state.steps()),
        control_(control),
        variable_seen_(roles.variables() + 1),
        clause_seen_(state.clauses().size()) {}

  // The count of the extensions of the present assignment, with the weights of its own literals.
  Integer count() {
    std::vector<int> all(roles_.variables());
    std::iota(all.begin(), all.end(), 1);
    return count_among(all);
  }

 private:
  static constexpr std::size_t kTabulated = 6;
  static constexpr Word kWhereTrue[kTabulated] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                                  0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                                  0xffff0000ffff0000, 0xffffffff00000000};

  struct Component {
    std::vector<int> variables, clauses;  // These two determine what is left of the formula.
    int branch = 0;                       // The busiest counted variable, if there is one.
  };

  void step(std::size_t steps) {
    control_.poll();
    if ((steps_ += steps) + state_.steps() > patience_) throw TooHard{};
  }

  Integer count_among(Literals variables) {
    step(variables.size());
    Integer result = 1;
    std::vector<Component> components;
    ++stamp_;
    for (int v : variables) {
      if (state_.is_open(v)) {
        if (variable_seen_[v] != stamp_) components.push_back(component_of(v));
      } else if (const int literal = state_.is_true(v) ? v : -v; roles_.weight[slot(literal)]) {
        result *= roles_(literal);
      }
    }
    for (Component& component : components)
      if (result) result *= count(component);
    return result;
  }

  Component component_of(int first) {
    Component component{{first}, {}};
    variable_seen_[first] = stamp_;
    int most = -1;
    for (std::size_t i = 0; i < component.variables.size(); ++i) {
      const int v = component.variables[i];
      const int degree = reach(v, component) + reach(-v, component);
      if (roles_.counted[v] && degree > most) most = degree, component.branch = v;
    }
    return component;
  }

  // Adds the open clauses that hold a literal, and returns their number.
  int reach(int literal, Component& component) {
    int degree = 0;
    step(state_.holding(literal).size());
    for (int c : state_.holding(literal)) {
      const Literals clause = state_.clauses()[c];
      if (clause_seen_[c] != stamp_) {
        steps_ += clause.size();
        if (std::ranges::any_of(clause, [&](int other) { return state_.is_true(other); })) continue;
        clause_seen_[c] = stamp_;
        component.clauses.push_back(c);
        for (int other : clause)
          if (const int v = std::abs(other); state_.is_open(v) && variable_seen_[v] != stamp_) {
            variable_seen_[v] = stamp_;
            component.variables.push_back(v);
          }
      }
      ++degree;
    }
    return degree;
  }

  Integer count(Component& component) {
    const int v = component.branch;
    if (v == 0) return satisfiable(component.variables);
    if (component.variables.size() == 1) return roles_(v) + roles_(-v);
    if (component.variables.size() <= kTabulated) return tabulated(component);
    if (!known_) known_.emplace(control_);
    const std::vector<Word> words = key_of(component);
    const Memo::Key key(words);
    if (const auto known = known_->find(key)) return *known;
    const std::uint64_t before = steps_;
    Integer sum;
    const std::size_t mark = state_.trail().size();
    for (int literal : {v, -v}) {
      if (state_.assume(literal)) sum += count_among(component.variables);
      state_.undo(mark);
    }
    known_->store(key, sum, steps_ - before);
    return sum;
  }

  // Both lists as sets of bits, in numbered blocks of 32. The variables imply the binary clauses.
  std::vector<Word> key_of(Component& component) const {
    std::vector<Word> key;
    key.reserve(8);
    const auto add = [&](std::vector<int>& members, Word list) {
      std::ranges::sort(members);
      for (int member : members) {
        const Word block = list << 31 | member / 32;
        if (key.empty() || key.back() >> 32 != block) key.push_back(block << 32);
        key.back() |= Word{1} << member % 32;
      }
    };
    add(component.variables, 0);
    std::erase_if(component.clauses, [&](int c) { return state_.clauses()[c].size() == 2; });
    add(component.clauses, 1);
    return key;
  }

  // Tries all assignments at once, as the bits of a word. Hidden variables take the low places.
  Integer tabulated(Component& component) {
    std::vector<int>& variables = component.variables;
    const auto counted =
        std::ranges::partition(variables, [&](int v) { return !roles_.counted[v]; });
    const int hidden = static_cast<int>(variables.size() - counted.size());
    Word fits = ~Word{0} >> (64 - (1 << variables.size()));
    for (int c : component.clauses) {
      Word satisfied = 0;
      for (int literal : state_.clauses()[c])
        if (state_.is_open(literal)) {
          const auto place = std::ranges::find(variables, std::abs(literal)) - variables.begin();
          satisfied |= literal > 0 ? kWhereTrue[place] : ~kWhereTrue[place];
        }
      fits &= satisfied;
    }
    for (int place = 0; place < hidden; ++place)
      fits = (fits | fits >> (1 << place)) & ~kWhereTrue[place];
    return weight_of(fits, variables, hidden);
  }

  // Of a set of assignments, over the variables from this place on.
  Integer weight_of(Word fits, Literals variables, std::size_t place) const {
    for (; fits && place < variables.size(); ++place)
      if (const int v = variables[place]; roles_.weight[slot(v)] || roles_.weight[slot(-v)])
        return roles_(v) * weight_of(fits & kWhereTrue[place], variables, place + 1) +
               roles_(-v) * weight_of(fits & ~kWhereTrue[place], variables, place + 1);
    return std::popcount(fits);
  }

  bool satisfiable(Literals variables) {
    const auto open = std::ranges::find_if(variables, [&](int v) { return state_.is_open(v); });
    step(open - variables.begin());
    if (open == variables.end()) return true;
    const std::size_t mark = state_.trail().size();
    return std::ranges::any_of(std::array{-*open, *open}, [&](int literal) {
      const bool found = state_.assume(literal) && satisfiable({open + 1, variables.end()});
      state_.undo(mark);
      return found;
    });
  }

  Propagator& state_;
  const Roles& roles_;
  const std::uint64_t patience_;
  Control& control_;
  std::uint64_t steps_ = 0, stamp_ = 0;
  std::vector<std::uint64_t> variable_seen_, clause_seen_;
  std::optional<Memo> known_;  // Most gadgets need none.
};

}  // namespace symcount
