// Passes weights down the counted levels of a BDD, with the nodes of a level shared among threads.
//
// A node's weight is complete once the levels above it are done. The paper has a lock for each
// level and one for the collected functions, which limit its scaling; here the locks go by row.
//
// Source: Doering, "Parallel Symbolic Relationship-Counting", sections 2 and 4.
#pragma once

#include <algorithm>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "support/integer.hpp"
#include "support/team.hpp"

namespace symcount::relation {

// For a table as in tables.py, whose top levels are the counted ones.
class LevelWeights {
 public:
  LevelWeights(std::span<const int> cells, int counted, Control& control)
      : cells_(cells),
        counted_(counted),
        control_(control),
        weights_(cells.size() / 3 + 2, control) {}

  // The rows that are reached below the counted levels, in rising order, with their weights.
  std::vector<std::pair<int, Integer>> collect(int root) {
    std::vector<std::vector<int>> levels(counted_ + 1);
    for (int row = 0; row < std::ssize(weights_); ++row) levels[level(row)].push_back(row);
    weights_[root] = power_of_two(level(root));
    Team team(control_);
    for (const std::span<const int> rows : std::span(levels).first(counted_)) {
      const auto pass_batch = [&](std::size_t batch, int) {
        const auto rest = rows.subspan(batch * kBatch);
        for (const int row : rest.first(std::min(kBatch, rest.size()))) pass_down(row);
      };
      if (rows.size() <= kBatch)
        pass_batch(0, 0);
      else
        team.for_each((rows.size() + kBatch - 1) / kBatch, pass_batch);
    }
    std::vector<std::pair<int, Integer>> terms;
    for (const int row : levels[counted_])
      if (weights_[row]) terms.emplace_back(row, std::move(weights_[row]));
    return terms;
  }

 private:
  static constexpr std::size_t kBatch = 1024, kLocks = 1024;
  struct alignas(64) Lock : std::mutex {};

  static Integer power_of_two(int exponent) {
    if (exponent < 63) return std::int64_t{1} << exponent;
    std::vector<Word> words(exponent / 64 + 2);
    words[exponent / 64] = Word{1} << exponent % 64;
    return Integer::from_words(words);
  }

  int level(int row) const {
    return row < 2 ? counted_ : std::min(cells_[3 * std::size_t(row - 2)], counted_);
  }

  void pass_down(int row) {
    control_.poll();
    const Integer weight = std::exchange(weights_[row], 0);
    for (const int child : cells_.subspan(3 * std::size_t(row - 2) + 1, 2)) {
      const Integer share = weight * power_of_two(level(child) - level(row) - 1);
      const std::lock_guard lock(locks_[child % kLocks]);
      weights_[child] += share;
    }
  }

  const std::span<const int> cells_;
  const int counted_;
  Control& control_;
  ChargedVector<Integer> weights_;
  std::vector<Lock> locks_ = std::vector<Lock>(kLocks);
};

}  // namespace symcount::relation
