// One thread's depth-first count, with components and a cache where they pay.
//
// Idea: residual problems of about one size share an account. To look for components and in the
// cache is paid from it; what that saves is paid in, and so is a small share of all work on such
// problems. So large problems are always examined, and small ones only while it helps.
// A thread hands the untried parts of its highest decision to any thread that runs out of work.
#pragma once

#include "constraint_search/agenda.hpp"
#include "constraint_search/components.hpp"
#include "constraint_search/ledgers.hpp"
#include "constraint_search/order.hpp"
#include "support/memo.hpp"

namespace symcount::constraint_search {

template <class Ledger>
class Search {
 public:
  using Value = Ledger::Value;

  // If `thorough`, it examines every residual problem, whether that pays or not.
  // Without an agenda it shares no work.
  Search(const Model& model, const Strategy& strategy, bool thorough, Ledger ledger, Memo& memo,
         Agenda* agenda, Control& control);

  // Of the solutions within a branch, less those that it gives to the agenda.
  Value solve(const Branch& branch);

  // After a stop, the branches that `solve` had counted, without the weights that lead to them.
  const Integer& finished() const { return finished_; }

 private:
  struct Account {
    double credit = 2e4;
    double work = 0, misses = 0;  // Of the components that were not in the cache.
  };
  struct Step {
    Decision decision;
    bool has_rest;  // Whether later parts of the item are yet to be counted by this thread.
  };

  // Each is for items that nothing joins to the others.
  void add(Ledger::Sum& sum, std::span<int> items);
  Value by_components(std::span<int> open, Account& account);
  Value by_cache(std::span<int> component);
  Value by_branching(std::span<int> open);
  Value of_free(int v);

  void share();

  const Model& model_;
  const bool thorough_;
  Ledger ledger_;
  Memo& memo_;
  Agenda* const agenda_;
  Propagation state_;
  Order order_;
  Components components_;
  std::vector<Account> accounts_;
  ChargedVector<int> sizes_;  // A stack of the sizes of components,
  ChargedVector<Word> keys_;  // and one of their keys.

  std::vector<Step> path_;
  // A branch is a list of decisions, so only the last factor of a product can be shared.
  std::size_t shareable_ = -1;  // The steps from here on cannot.
  std::size_t partial_ = 0;     // The counts that began before so many steps lack a shared branch.
  std::uint64_t next_share_ = 0;
  Integer finished_;
};

}  // namespace symcount::constraint_search
