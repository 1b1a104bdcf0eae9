// The covers below a state, one at a time: a search that can stop, and resume in another call.
#pragma once

#include "bitset/search.hpp"
#include "support/meter.hpp"

namespace symcount::bitset {

class Walk {
 public:
  Walk(const Table& table, const std::vector<Word>& start, Control& control)
      : table_(table), meter_(control), states_(start.begin(), start.end(), control) {}

  // The options that the present cover takes.
  const std::vector<int>& path() const { return path_; }

  // Goes to a cover that an earlier walk from the same state has found.
  void resume(std::span<const int> path) {
    for (const int option : path) {
      branch();
      while (untried_.back().option != option) untried_.pop_back();
      take_next();
    }
    fresh_ = false;
  }

  // Goes to the next cover. False at the end.
  bool advance() {
    if (std::exchange(fresh_, false) && !branch()) return true;
    while (!untried_.empty()) {
      take_next();
      if (!branch()) return true;
    }
    return false;
  }

 private:
  struct Step {
    std::size_t depth;
    int option;
  };

  Word* state() { return states_.data() + path_.size() * table_.stride(); }

  // Notes the children of the present node. False at a cover.
  bool branch() {
    const int open = table_.open_items(state());
    meter_.spend(node_work(open, table_.words()));
    if (!open) return false;
    table_.for_each_option(state(), table_.choose(state()).item,
                           [&](int option) { untried_.push_back({path_.size(), option}); });
    return true;
  }

  void take_next() {
    const auto [depth, option] = untried_.back();
    untried_.pop_back();
    path_.resize(depth);
    path_.push_back(option);
    states_.resize(std::max(states_.size(), (depth + 2) * table_.stride()));
    table_.take(state() - table_.stride(), option, state());
  }

  const Table& table_;
  Meter meter_;
  ChargedVector<Word> states_;  // Along the path.
  std::vector<int> path_;
  std::vector<Step> untried_;
  bool fresh_ = true;
};

}  // namespace symcount::bitset
