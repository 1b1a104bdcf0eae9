// Unit propagation with undo.
#pragma once

#include <cstdint>

#include "cnf/clauses.hpp"

namespace symcount {

// The clauses must outlive it, and none may repeat a variable.
class Propagator {
 public:
  Propagator(const Lists& clauses, int variables)
      : clauses_(clauses),
        holding_(occurrences(clauses, variables)),
        true_(slots(variables)),
        open_(clauses.size()) {
    for (int c = 0; c < clauses.size(); ++c) open_[c] = static_cast<int>(clauses[c].size());
  }

  const Lists& clauses() const { return clauses_; }
  Literals holding(int literal) const { return holding_[slot(literal)]; }
  bool is_true(int literal) const { return true_[slot(literal)]; }
  bool is_open(int literal) const { return !is_true(literal) && !is_true(-literal); }
  const std::vector<int>& trail() const { return trail_; }
  std::uint64_t steps() const { return steps_; }

  // Takes in the unit clauses. Like `assume`, it returns false on a conflict.
  bool start() {
    for (int c = 0; c < clauses_.size(); ++c)
      if (clauses_[c].empty() || (clauses_[c].size() == 1 && !assume(clauses_[c][0]))) return false;
    return true;
  }

  // Makes a literal true and propagates, for at most about `patience` steps.
  // After a conflict, or with limited patience, undo before going on.
  bool assume(int literal, std::uint64_t patience = UINT64_MAX) {
    if (!is_open(literal)) return is_true(literal);
    assign(literal);
    const std::uint64_t begin = steps_;
    bool consistent = true;
    while (consistent && seen_ < trail_.size() && steps_ - begin < patience) {
      const Literals touched = holding(-trail_[seen_++]);
      steps_ += touched.size() + 1;
      for (int c : touched)
        if (--open_[c] <= 1 && consistent) consistent = assign_last(clauses_[c]);
    }
    return consistent;
  }

  // Goes back to when the trail had this size.
  void undo(std::size_t size) {
    for (; trail_.size() > size; trail_.pop_back()) {
      true_[slot(trail_.back())] = false;
      if (trail_.size() <= seen_)
        for (int c : holding(-trail_.back())) ++open_[c];
    }
    seen_ = std::min(seen_, size);
  }

 private:
  void assign(int literal) {
    true_[slot(literal)] = true;
    trail_.push_back(literal);
  }

  // Satisfies a clause in which at most one literal is not false.
  bool assign_last(Literals clause) {
    for (int literal : clause) {
      if (is_true(-literal)) continue;
      if (!is_true(literal)) assign(literal);
      return true;
    }
    return false;
  }

  const Lists& clauses_;
  const Index holding_;
  std::vector<char> true_;
  std::vector<int> open_;  // For each clause, how many literals are not yet seen to be false.
  std::vector<int> trail_;
  std::size_t seen_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace symcount
