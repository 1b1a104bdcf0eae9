// Shifts for the sieve, chosen so that few subsets of rows escape every column.
//
// Idea: draw random subsets. A column catches those whose sum equals its shift. Each column in turn
// takes the commonest sum among the subsets that no other column catches, and this is repeated for
// a few rounds. So columns that resemble each other take different sums.
// The choice affects only speed: any shifts give the same permanent.
#pragma once

#include <array>
#include <numeric>
#include <random>

#include "support/gray_ranges.hpp"

namespace symcount::glynn {

// No factor exceeds the sum of the magnitudes in its column, so this makes it fit a byte.
constexpr int kMaxSieveNorm = 127;

// Each shift must lie between the least and the greatest subset sum of its column.
inline void check_shifts(const Square& matrix, const std::vector<int>& shifts) {
  require(shifts.size() == matrix.size(), "each column needs a shift");
  for (std::size_t j = 0; j < shifts.size(); ++j) {
    const std::int64_t norm = checked_norm(matrix, static_cast<int>(j), kMaxSieveNorm);
    std::int64_t greatest = 0;
    for (const auto& row : matrix) greatest += std::max<std::int64_t>(row[j], 0);
    require(greatest - norm <= shifts[j] && shifts[j] <= greatest, "a shift is out of range");
  }
}

// For each column, its sums over the same `count` random subsets of rows. They must fit a byte.
inline auto sample_sums(const Square& matrix, std::size_t count, Control& control) {
  std::vector sums(matrix.size(), std::vector<std::int8_t>(count));
  std::vector<std::int8_t> chosen(count);
  std::mt19937_64 random;
  for (const auto& row : matrix) {
    control.poll();
    for (auto& mask : chosen) mask = static_cast<std::int8_t>(-(random() & 1));
    for (std::size_t j = 0; j < row.size(); ++j) {
      const auto entry = static_cast<std::int8_t>(row[j]);
      std::transform(chosen.begin(), chosen.end(), sums[j].begin(), sums[j].begin(),
                     [entry](std::int8_t mask, std::int8_t sum) { return sum + (entry & mask); });
    }
  }
  return sums;
}

// For each column, a number between its least and its greatest subset sum.
inline std::vector<int> choose_shifts(const Square& matrix, Control& control) {
  constexpr int kRounds = 4;
  constexpr int kFewestTelling = 50;  // Fewer subsets are a worse guide than the mean.
  const int order = checked_order(matrix, 0);
  for (int j = 0; j < order; ++j) checked_norm(matrix, j, kMaxSieveNorm);
  const std::size_t count = std::size_t{1} << std::clamp(order - 16, 7, 17);
  const auto sums = sample_sums(matrix, count, control);

  std::vector<int> shifts(order), catches(count);
  for (int j = 0; j < order; ++j) {
    for (const auto& row : matrix) shifts[j] += static_cast<int>(row[j]);
    shifts[j] /= 2;
  }
  for (int round = 0; round < kRounds; ++round)
    for (int j = 0; j < order; ++j) {
      control.poll();
      std::array<int, 256> frequency{};
      for (std::size_t k = 0; k < count; ++k) {
        catches[k] -= round > 0 && sums[j][k] == shifts[j];
        if (catches[k] == 0) ++frequency[sums[j][k] + 128];
      }
      if (std::reduce(frequency.begin(), frequency.end()) >= kFewestTelling)
        shifts[j] = static_cast<int>(std::ranges::max_element(frequency) - frequency.begin()) - 128;
      for (std::size_t k = 0; k < count; ++k) catches[k] += sums[j][k] == shifts[j];
    }
  return shifts;
}

}  // namespace symcount::glynn
