// A sum, read one variable at a time. Its state is the total so far, until that stops mattering.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "network/network.hpp"
#include "support/integer.hpp"

namespace symcount::constraint_sweep {

constexpr Word kDead = ~Word{0};

// The values from `first` to before `last`.
struct Range {
  int first, last;
};

class Counter {
 public:
  // `places` are those of the scope, in the order in which it is read.
  Counter(const network::Sum& sum, std::span<const int> places) : allowed_(sum.allowed) {
    std::int64_t least = 0, rest = 0, done = 0, divisor = 0;
    for (const int place : places) {
      Level& level = levels_.emplace_back(Level{sum.terms[place]});
      const auto [low, high] = std::ranges::minmax(level.term);
      for (std::int64_t& amount : level.term) amount -= low;
      level.rising = std::ranges::is_sorted(level.term);
      level.falling = std::ranges::is_sorted(level.term, std::greater());
      least += low, rest += level.span = high - low;
    }
    for (auto& [low, high] : allowed_) low -= least, high -= least;
    if (allowed_.empty()) allowed_ = {{rest + 1, rest + 1}};
    const auto [lowest, first_end] = allowed_.front();
    const auto [last_start, highest] = allowed_.back();
    const bool open_below = lowest <= 0, open_above = highest >= rest;
    double ways = 1;
    for (Level& level : levels_) {
      level.rest = rest -= level.span, done += level.span;
      level.low = std::max<std::int64_t>(0, (open_below ? first_end + 1 : lowest) - rest);
      const std::int64_t high = std::min(done, open_above ? last_start - 1 : highest);
      level.safe = static_cast<Word>(std::max<std::int64_t>(0, high - level.low + 1));
      for (const std::int64_t amount : level.term) divisor = std::gcd(divisor, amount);
      const double totals = static_cast<double>(level.safe / std::max<Word>(1, divisor));
      level.states = ways = std::min(ways * static_cast<double>(level.term.size()), totals + 1);
    }
    levels_.back().low = 0, levels_.back().safe = 0, levels_.back().states = 1;
  }

  std::size_t levels() const { return levels_.size(); }
  int values(std::size_t level) const { return static_cast<int>(levels_[level].term.size()); }
  Word largest(std::size_t level) const { return levels_[level].safe; }  // Of the states after it.
  double states(std::size_t level) const { return levels_[level].states; }

  // Holds the values that do not end in kDead.
  Range range(std::size_t k, Word state) const {
    const Level& level = levels_[k];
    if (is_safe(k, state) || !(level.rising || level.falling)) return {0, values(k)};
    const std::int64_t least = allowed_.front().first - level.rest - total(k, state);
    const std::int64_t most = allowed_.back().second - total(k, state);
    const auto place = [&](auto before) {
      return static_cast<int>(std::ranges::partition_point(level.term, before) -
                              level.term.begin());
    };
    if (level.rising)
      return {place([&](auto n) { return n < least; }), place([&](auto n) { return n <= most; })};
    return {place([&](auto n) { return n > most; }), place([&](auto n) { return n >= least; })};
  }

  Word follow(std::size_t k, Word state, int value) const {
    const Level& level = levels_[k];
    if (is_safe(k, state)) return level.safe;
    const std::int64_t now = total(k, state) + level.term[value];
    const auto next = std::ranges::lower_bound(allowed_, now, {}, &network::Interval::second);
    if (next == allowed_.end() || next->first > now + level.rest) return kDead;
    if (next->first <= now && now + level.rest <= next->second) return level.safe;
    return static_cast<Word>(now - level.low);
  }

 private:
  struct Level {
    std::vector<std::int64_t> term;  // Its least is 0.
    bool rising = false, falling = false;
    std::int64_t span = 0, rest = 0;  // The most that it can add, and that the later ones can.
    std::int64_t low = 0;             // Afterwards: the total that state 0 stands for,
    Word safe = 0;                    // and the state in which the sum can no longer fail.
    double states = 1;
  };

  bool is_safe(std::size_t k, Word state) const { return k > 0 && state == levels_[k - 1].safe; }
  std::int64_t total(std::size_t k, Word state) const {
    return k > 0 ? levels_[k - 1].low + static_cast<std::int64_t>(state) : 0;
  }

  std::vector<network::Interval> allowed_;
  std::vector<Level> levels_;
};

}  // namespace symcount::constraint_sweep
