// A function from a variable's values to numbers, as one term of a sum.
#pragma once

#include "constraint_search/store.hpp"
#include "network/network.hpp"

namespace symcount::constraint_search {

using network::Interval;

class Term {
 public:
  // Values in one word of the domain that all add the same.
  struct Level {
    std::int64_t adds;
    int word;
    int before;  // The number of values in earlier levels.
    Word bits;
  };

  explicit Term(const std::vector<std::int64_t>& adds)
      : adds_(adds),
        rises_(std::ranges::is_sorted(adds)),
        monotone_(rises_ || std::ranges::is_sorted(adds, std::greater{})) {
    std::vector<std::pair<std::int64_t, int>> sorted;
    for (const std::int64_t number : adds) sorted.emplace_back(number, sorted.size());
    std::sort(sorted.begin(), sorted.end());
    for (int before = 0; const auto& [number, value] : sorted) {
      if (levels_.empty() || levels_.back().adds != number || levels_.back().word != value / 64)
        levels_.push_back({number, value / 64, before, 0});
      levels_.back().bits |= bit(value), ++before;
    }
    least_ = levels_.front().adds, most_ = levels_.back().adds;
    if (most_ - least_ < 4 * std::ssize(adds))
      for (std::int64_t number = least_; number <= most_ + 1; ++number)
        starts_.push_back(search(number));
    if (adds.size() > 64) return;
    below_.push_back(0);
    for (const Level& level : levels_) below_.push_back(below_.back() | level.bits);
  }

  std::int64_t operator[](int value) const { return adds_[value]; }
  bool wide() const { return below_.empty(); }

  Interval bounds(Store& store, int v) const {
    if (monotone_) {
      const std::int64_t first = adds_[wide() ? store.min(v) : lowest(store[v])];
      const std::int64_t last = adds_[wide() ? store.max(v) : highest(store[v])];
      return {std::min(first, last), std::max(first, last)};
    }
    const Word* domain = store.domain(v).data();
    const Level *low = &levels_.front(), *high = &levels_.back();
    while (!(domain[low->word] & low->bits)) ++low;
    while (!(domain[high->word] & high->bits)) --high;
    store.work += levels_.size() - (high - low);
    return {low->adds, high->adds};
  }

  // The values that add from `low` to `high`, if it is not wide.
  Word between(std::int64_t low, std::int64_t high) const {
    return below_[from(high + 1)] & ~below_[from(low)];
  }
  std::span<const Level> levels(std::int64_t low, std::int64_t high) const {
    return {levels_.data() + from(low), levels_.data() + from(high + 1)};
  }

  // Removes all other values. False if none is left.
  bool keep(Store& store, int v, std::int64_t low, std::int64_t high) const {
    if (!wide()) return store.keep(v, between(low, high));
    const auto kept = levels(low, high);
    if (kept.empty()) return false;
    store.work += 20 + (monotone_ ? store.variable(v).words : levels_.size() - kept.size());
    if (monotone_) {
      const int first = kept.front().before, last = kept.back().before + ones(kept.back().bits) - 1;
      const int top = adds_.size() - 1;
      return rises_ ? store.keep(v, first, last) : store.keep(v, top - last, top - first);
    }
    for (const auto outside :
         {levels(least_, std::max(low, least_) - 1), levels(std::min(high, most_) + 1, most_)})
      for (const Level& level : outside)
        if (!store.remove(v, store.variable(v).first + level.word, level.bits)) return false;
    return true;
  }

 private:
  // The first level that adds no less than a number.
  int from(std::int64_t number) const {
    return starts_.empty() ? search(number)
                           : starts_[std::clamp(number, least_, most_ + 1) - least_];
  }
  int search(std::int64_t number) const {
    return std::ranges::lower_bound(levels_, number, {}, &Level::adds) - levels_.begin();
  }

  std::vector<std::int64_t> adds_;
  bool rises_, monotone_;
  std::int64_t least_, most_;
  std::vector<Level> levels_;  // Rising.
  std::vector<int> starts_;    // `from` for each number, if they lie close together.
  std::vector<Word> below_;    // By level, the values in earlier ones, if it is not wide.
};

}  // namespace symcount::constraint_search
