// A function from a variable's values to numbers, as one term of a sum.
#pragma once

#include <numeric>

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
    Word bits;
  };

  explicit Term(const std::vector<std::int64_t>& adds)
      : adds_(adds),
        rises_(std::ranges::is_sorted(adds)),
        monotone_(rises_ || std::ranges::is_sorted(adds, std::greater{})) {
    std::vector<std::pair<std::int64_t, int>> sorted;
    for (const std::int64_t number : adds) sorted.emplace_back(number, sorted.size());
    std::sort(sorted.begin(), sorted.end());
    for (const auto& [number, value] : sorted) {
      if (levels_.empty() || levels_.back().adds != number || levels_.back().word != value / 64)
        levels_.push_back({number, value / 64, 0});
      levels_.back().bits |= bit(value);
    }
    least_ = levels_.front().adds, most_ = levels_.back().adds;
    if (adds.size() > 64) return;
    dense_ = most_ - least_ < 4 * std::ssize(adds);
    below_.resize((dense_ ? most_ - least_ + 1 : levels_.size()) + 1);
    for (std::size_t k = 0; k < levels_.size(); ++k)
      below_[(dense_ ? levels_[k].adds - least_ : k) + 1] = levels_[k].bits;
    std::partial_sum(below_.begin(), below_.end(), below_.begin());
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
  Word between(std::int64_t low, std::int64_t high) const { return below(high + 1) & ~below(low); }
  std::span<const Level> levels(std::int64_t low, std::int64_t high) const {
    return {from(low), from(high + 1)};
  }

  // Removes all other values. False if none is left.
  bool keep(Store& store, int v, std::int64_t low, std::int64_t high) const {
    if (!wide()) return store.keep(v, between(low, high));
    const auto kept = levels(low, high);
    if (kept.empty()) return false;
    store.work += 20 + (monotone_ ? store.variable(v).words : levels_.size() - kept.size());
    if (monotone_) {
      const auto end = [&](auto before) {
        return std::ranges::partition_point(adds_, before) - adds_.begin();
      };
      return store.keep(v, end([&](auto x) { return rises_ ? x < low : x > high; }),
                        end([&](auto x) { return rises_ ? x <= high : x >= low; }) - 1);
    }
    for (const auto outside :
         {levels(least_, std::max(low, least_) - 1), levels(std::min(high, most_) + 1, most_)})
      for (const Level& level : outside)
        if (!store.remove(v, store.variable(v).first + level.word, level.bits)) return false;
    return true;
  }

 private:
  const Level* from(std::int64_t low) const {
    return std::to_address(std::ranges::lower_bound(levels_, low, {}, &Level::adds));
  }
  Word below(std::int64_t number) const {
    return below_[dense_ ? std::clamp(number, least_, most_ + 1) - least_
                         : from(number) - levels_.data()];
  }

  std::vector<std::int64_t> adds_;
  bool rises_, monotone_, dense_ = false;
  std::int64_t least_, most_;
  std::vector<Word> below_;    // The values that add less: by number if dense, else by level.
  std::vector<Level> levels_;  // Rising.
};

}  // namespace symcount::constraint_search
