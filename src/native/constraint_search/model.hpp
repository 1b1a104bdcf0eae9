// A network in the form that the search reads. All threads share it.
//
// An item is what the search can branch on: a variable, by its values, or an exact group, by its
// members. Item `i` has cell `i`. The low half of a group's cell counts its live members and the
// high half adds up their places, so that it names the last one.
#pragma once

#include <map>

#include "constraint_search/constraint.hpp"
#include "constraint_search/masks.hpp"
#include "constraint_search/table.hpp"
#include "constraint_search/term.hpp"

namespace symcount::constraint_search {

class Model {
 public:
  // A group's choices in one cell of a domain.
  struct Member {
    int variable, cell;
    Word bits;
  };
  // A choice as an exact group has it.
  struct Share {
    int item;
    int siblings;  // The cell that counts the live choices of its member, or 0 if it is alone.
    Word amount;   // What its member adds to the item's cell.
  };

  Model(const network::Network& network, Control& control);
  ~Model() { control_.release(charged_); }

  int variables() const { return network.variables(); }
  int items() const { return counted.size(); }
  int choice(int v, int value) const { return first_choice_[v] + value; }
  // Of an item that is a group.
  int group(int item) const { return item - variables(); }

  const network::Network& network;
  Layout layout;
  std::vector<char> counted;  // By item. A group is if all its variables are.

  // By their places in a set of constraints, with gaps.
  std::vector<std::unique_ptr<Constraint>> constraints;
  int first_late_word;  // From this word on they are slow, and wait for the others.

  Lists<Member> members;         // By group. Those that are items come first.
  Lists<int> groups;             // By choice.
  Lists<Share> shares;           // By choice.
  std::vector<char> has_shares;  // By variable.

 private:
  void add_groups();
  void add_items(int count);
  void add_sum(const network::Sum& sum);
  void add_table(const network::Table& table);
  void add_watchers();
  std::vector<int> sizes_of(const std::vector<int>& scope) const;
  void charge(std::size_t bytes);

  Control& control_;
  std::size_t charged_ = 0;
  std::vector<int> first_choice_{0};
  // What alike constraints share, by the numbers that tell it apart.
  std::map<std::vector<std::int64_t>, Term> terms_;
  std::map<std::vector<std::int64_t>, Masks> masks_;
  std::map<std::vector<std::int64_t>, Supports> supports_;
  std::size_t tabulated_ = 0;  // Assignments that were tried, to turn sums into masks.
};

}  // namespace symcount::constraint_search
