// All minors of a permanent modulo one number, by the gradient of Glynn's formula.
//
// Idea: 2^(n-1) times the minor at (i, j) is the sum, over signs d with the last one +1, of d_i
// x_j, where x_j is the product of all signs and of the signed sums of all columns but j. Products
// from the left and from the right give every x_j. Along the Gray code one sign changes at a step,
// so summation by parts updates one row of minors, not all. The first rows' signs make vector
// lanes.
//
// Cost: 3 n 2^(n-1) modular multiplications, in exact floating-point arithmetic.
// Source: Glynn, "The permanent of a square matrix".
#pragma once

#include <array>
#include <cmath>

#include "support/gray_ranges.hpp"
#include "support/modular.hpp"

namespace symcount::minors {

class GlynnGradient {
 public:
  using Sum = std::vector<std::int64_t>;  // Row by row, residues of either sign.

  static constexpr int kLaneRows = 5;
  static constexpr std::int64_t kMaxModulus = std::int64_t{1} << 43;

  GlynnGradient(const glynn::Square& matrix, std::int64_t modulus)
      : order_(glynn::checked_order(matrix, kLaneRows + 1)), modulus_(modulus), lane_sums_(order_) {
    glynn::require(0 < modulus && modulus <= kMaxModulus, "the modulus is out of range");
    for (int j = 0; j < order_; ++j) glynn::checked_norm(matrix, j, kMaxFactor);
    for (const auto& row : matrix) rows_.emplace_back(row.begin(), row.end());
    for (unsigned lane = 0; lane < kLanes; ++lane) {
      lane_signs_[lane] = sign(std::popcount(lane));
      for (int j = 0; j < order_; ++j)
        for (int i = 0; i < kLaneRows; ++i) lane_sums_[j][lane] += sign(lane >> i) * rows_[i][j];
    }
  }

  std::uint64_t steps() const { return std::uint64_t{1} << (order_ - 1 - kLaneRows); }
  std::uint64_t work_per_step() const { return kLanes * order_; }

  void add(Sum& total, const Sum& part) const {
    for (std::size_t k = 0; k < total.size(); ++k) total[k] = (total[k] + part[k]) % modulus_;
  }

  [[gnu::always_inline]] Sum sum(std::uint64_t first, std::uint64_t last) const {
    Sum total(order_ * order_);
    for (; first < last; first += kRun) add_run(first, std::min(last, first + kRun), total);
    return total;
  }

 private:
  static constexpr unsigned kLanes = 1 << kLaneRows;
  static constexpr std::int64_t kMaxFactor = std::int64_t{1} << 50;
  // So many residues add up without passing 2^53.
  static constexpr std::uint64_t kRun = (std::int64_t{1} << DBL_MANT_DIG) / kMaxModulus;

  struct alignas(64) Lanes : std::array<double, kLanes> {};
  using Row = std::vector<Lanes>;

  static int sign(std::uint64_t parity) { return parity & 1 ? -1 : 1; }

  [[gnu::always_inline]] void add_run(std::uint64_t first, std::uint64_t last, Sum& total) const {
    Row running(order_), before(order_);
    // For each row, the running sums at each change of its sign, times the sign that ended there.
    // The signs alternate, so no term counts more than once.
    std::vector<Row> at_changes(order_, running);
    std::vector<double> sums(order_);  // By column, over the rows that follow the Gray code.
    for (int i = kLaneRows; i < order_; ++i) add_row(sums, i, row_sign(i, 0, first));
    for (std::uint64_t step = first; step < last; ++step) {
      if (step != first) {
        const int i = kLaneRows + std::countr_zero(step);
        const double now = row_sign(i, 0, step);
        add_row(sums, i, 2 * now);
        for (int j = 0; j < order_; ++j)
          for (unsigned lane = 0; lane < kLanes; ++lane)
            at_changes[i][j][lane] -= now * running[j][lane];
      }
      add_terms(sums, sign(step), before.data(), running.data());
    }
    for (int i = 0; i < order_; ++i)
      for (int j = 0; j < order_; ++j) {
        std::int64_t& minor = total[i * order_ + j];
        for (unsigned lane = 0; lane < kLanes; ++lane)
          minor += row_sign(i, lane, last - 1) * static_cast<std::int64_t>(running[j][lane]) +
                   2 * static_cast<std::int64_t>(at_changes[i][j][lane]);
        minor %= modulus_;
      }
  }

  static int row_sign(int row, unsigned lane, std::uint64_t step) {
    return sign((glynn::gray(step) << kLaneRows | lane) >> row);
  }

  [[gnu::always_inline]] void add_row(std::vector<double>& sums, int row, double times) const {
    for (int j = 0; j < order_; ++j) sums[j] += times * rows_[row][j];
  }

  // Adds x_j to `running[j]`, with `before` as room for the products from the left.
  [[gnu::always_inline]] void add_terms(const std::vector<double>& sums, double step_sign,
                                        Lanes* __restrict before, Lanes* __restrict running) const {
    const double m = static_cast<double>(modulus_), inverse = 1 / m;
    Lanes left = lane_signs_, right;
    for (int j = 0; j < order_; ++j) {
      const double sum = sums[j];
      for (unsigned lane = 0; lane < kLanes; ++lane) {
        before[j][lane] = step_sign * left[lane];
        left[lane] = multiply_modulo(left[lane], sum + lane_sums_[j][lane], m, inverse);
      }
    }
    right.fill(1);
    for (int j = order_; j--;) {
      const double sum = sums[j];
      for (unsigned lane = 0; lane < kLanes; ++lane) {
        running[j][lane] += multiply_modulo(right[lane], before[j][lane], m, inverse);
        right[lane] = multiply_modulo(right[lane], sum + lane_sums_[j][lane], m, inverse);
      }
    }
  }

  int order_;
  std::int64_t modulus_;
  std::vector<std::vector<double>> rows_;
  Row lane_sums_;  // By column, over the first rows under each lane's signs.
  Lanes lane_signs_;
};

}  // namespace symcount::minors
