// Variables and the factors over them, which prune the domains until none can prune more.
#pragma once

#include <deque>
#include <memory>

#include "beliefs/factor.hpp"

namespace symcount::beliefs {

struct FactorGraph {
  explicit FactorGraph(const std::vector<int>& sizes) : domains(sizes), holders(sizes.size()) {}

  void add(std::unique_ptr<Factor> factor) {
    for (const int v : factor->scope()) holders[v].push_back(static_cast<int>(factors.size()));
    factors.push_back(std::move(factor));
  }

  // Starts afresh with the choices that are flagged. False if that proves to have no solution.
  bool restrict_to(const std::vector<char>& flags, Control& control) {
    domains.undo_to(0);
    for (int v = 0; v < domains.variables(); ++v)
      if (!domains.keep_if(v, [&](int x) { return flags[domains.choice(v, x)]; })) return false;
    queue_.resize(factors.size());
    std::iota(queue_.begin(), queue_.end(), 0);
    queued_.assign(factors.size(), true);
    return propagate(domains.changes(), control);
  }

  // Draws the consequences of the domains' changes from this one on. False at a dead end.
  bool propagate(std::size_t change, Control& control) {
    for (last_ = -1;;) {
      for (; change < domains.changes(); ++change)
        for (const int f : holders[domains.changed(change)])
          if (f != last_ && !std::exchange(queued_[f], true)) queue_.push_back(f);
      if (queue_.empty()) return true;
      queued_[last_ = queue_.front()] = false;
      queue_.pop_front();
      if (!factors[last_]->prune(domains, control)) break;
    }
    for (; !queue_.empty(); queue_.pop_back()) queued_[queue_.back()] = false;
    return false;
  }

  // After a dead end, the factor that found it.
  const Factor& last_pruned() const { return *factors[last_]; }

  Domains domains;
  std::vector<std::unique_ptr<Factor>> factors;
  std::vector<std::vector<int>> holders;  // By variable, its factors.

 private:
  int last_ = -1;
  std::deque<int> queue_;
  std::vector<char> queued_;  // By factor.
};

}  // namespace symcount::beliefs
