// A constraint as belief propagation sees it.
#pragma once

#include <algorithm>

#include "beliefs/domains.hpp"
#include "support/control.hpp"

namespace symcount::beliefs {

inline std::vector<int> distinct(std::vector<int> variables) {
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

// An edge joins the factor to a value of a variable in its scope, and has a number from 0.
class Factor {
 public:
  Factor(std::vector<int> scope, const Domains& domains) : scope_(std::move(scope)) {
    for (const int v : scope_) starts_.push_back(starts_.back() + domains.initial_size(v));
  }
  virtual ~Factor() = default;

  const std::vector<int>& scope() const { return scope_; }
  int arity() const { return static_cast<int>(scope_.size()); }
  int edges() const { return starts_.back(); }
  int edge(int place, int value) const { return starts_[place] + value; }

  // Removes values that it proves impossible, without floating point, until a second call would
  // remove no more. False if it cannot hold. Once its variables are fixed, that answer is exact.
  virtual bool prune(Domains& domains, Control& control) = 0;

  // For each value that is left: the weight of the factor's solutions with it, not counting its
  // own, up to a multiplier for each variable. The domains are pruned, and each variable's weights
  // are positive and add up to 1. The messages start at 0, and to leave them so is a flat message.
  virtual void send(const Domains& domains, std::span<const double> weights,
                    std::span<double> messages, Control& control) = 0;

 private:
  std::vector<int> scope_, starts_{0};
};

}  // namespace symcount::beliefs
