// What one thread's search adds up.
//
// `Sum` is `Word` where all weights are 1, and else `Integer`. A word is enough because a node of
// the search adds no more covers than there are options.
#pragma once

#include <type_traits>

#include "bitset/census.hpp"
#include "bitset/table.hpp"

namespace symcount::bitset {

// The weight of the covers.
template <class Number>
class Total {
 public:
  using Sum = Number;
  static constexpr bool weighted = !std::is_same_v<Sum, Word>;

  explicit Total(std::span<const Integer> weights) : weights_(weights) {}

  // The search takes an option. It then finds that the `rest` weighs so much, and calls `add`.
  void descend(const Table&, int) {}
  void add(Sum& sum, const Sum& rest, const Table& table, int option) {
    if constexpr (!weighted)
      sum += rest;
    else if (rest)
      Portable::call([&] { sum += rest * weights_[table.origin(option)]; });
  }
  // Without weights, each live option ends a cover once one item is open, and none is taken.
  template <int Width>
  void finish(const Table&, const Word*, Choice) {}
  // The search is done with this table, for now or for good.
  void leave(const Table&) {}

 protected:
  std::span<const Integer> weights_;
};

// Also, for each option, the weight of the covers that take it below the start of the search.
template <class Sum>
class Shares : public Total<Sum> {
 public:
  using Total<Sum>::weighted;

  Shares(std::span<const Integer> weights, int options) : Total<Sum>(weights), through_(options) {}

  // The options that are taken before the search starts weigh so much.
  void start(const Integer& weight) { above_.assign(1, weight); }
  const std::vector<Sum>& through() const { return through_; }

  void descend(const Table& table, int option) {
    if constexpr (weighted) path_.push_back(table.origin(option));
  }
  void add(Sum& sum, const Sum& rest, const Table& table, int option) {
    Total<Sum>::add(sum, rest, table, option);
    if constexpr (weighted)
      Portable::call([&] { ascend(rest); });
    else
      through_[table.origin(option)] += rest;
  }
  template <int Width>
  void finish(const Table& table, const Word* state, Choice last) {
    if (last.options < kWorthACensus)
      return table.for_each_option<Width>(state, last.item,
                                          [&](int option) { through_[table.origin(option)] += 1; });
    Portable::call([&] {
      census_.add(state, table.words());
      if (census_.full()) leave(table);
    });
  }
  void leave(const Table& table) {
    census_.drain([&](int option, Word covers) { through_[table.origin(option)] += covers; });
  }

 private:
  static constexpr int kWorthACensus = 8;

  // Most paths die, so their weights are multiplied out only when a cover is found.
  void ascend(const Integer& rest) {
    if (rest) {
      while (above_.size() <= path_.size())
        above_.push_back(above_.back() * this->weights_[path_[above_.size() - 1]]);
      through_[path_.back()] += above_.back() * rest;
    }
    if (above_.size() > path_.size()) above_.pop_back();
    path_.pop_back();
  }

  std::vector<Sum> through_;
  Census census_;  // Of the present table's options that end covers.
  std::vector<int> path_;
  std::vector<Integer> above_;  // The weights of the path's first prefixes, from the empty one.
};

}  // namespace symcount::bitset
