// Glynn's sum modulo several numbers at once, in exact floating-point arithmetic.
//
// Idea: 2^(n-1) per(A) is the sum, over signs d with the last one +1, of
// prod_i d_i * prod_j (sum_i d_i a_ij). The signs of the first six rows make 64 lanes, and the
// others follow the Gray code. Columns are packed into groups whose product cannot pass 2^50, so
// doubles multiply a group exactly and once for all moduli. Only the groups' products are reduced.
//
// Cost: 2^(n-1) (2 n + 6 groups * moduli) lane operations.
// Source: Glynn, "The permanent of a square matrix".
#pragma once

#include <array>
#include <cmath>

#include "support/gray_ranges.hpp"
#include "support/modular.hpp"

namespace symcount::glynn {

class Residues {
 public:
  using Sum = std::vector<std::int64_t>;  // For each modulus, a residue of either sign.

  static constexpr int kLaneRows = 6;
  static constexpr std::int64_t kMaxFactor = std::int64_t{1} << 50;
  static constexpr std::int64_t kMaxModulus = std::int64_t{1} << 45;

  Residues(const Square& matrix, const std::vector<std::int64_t>& moduli)
      : order_(checked_order(matrix, kLaneRows + 1)),
        moduli_(moduli),
        rows_(order_),
        lane_sums_(order_) {
    for (const auto modulus : moduli)
      require(0 < modulus && modulus <= kMaxModulus, "a modulus is out of range");
    group_columns(matrix);
    for (int i = 0; i < order_; ++i) std::ranges::copy(matrix[i], rows_[i].begin());
    for (unsigned lane = 0; lane < kLanes; ++lane) {
      lane_signs_[lane] = sign(std::popcount(lane));
      for (int j = 0; j < order_; ++j)
        for (int i = 0; i < kLaneRows; ++i) lane_sums_[j][lane] += sign(lane >> i) * rows_[i][j];
    }
  }

  std::uint64_t steps() const { return std::uint64_t{1} << (order_ - 1 - kLaneRows); }
  std::uint64_t work_per_step() const {
    return 5 * order_ + 15 * group_ends_.size() * moduli_.size();
  }

  void add(Sum& total, const Sum& part) const {
    for (std::size_t k = 0; k < moduli_.size(); ++k) total[k] = (total[k] + part[k]) % moduli_[k];
  }

  [[gnu::always_inline]] Sum sum(std::uint64_t first, std::uint64_t last) const {
    Sum total(moduli_.size());
    std::vector<Lanes> products(group_ends_.size()), pending(moduli_.size());
    Lanes sums{};  // By column, over the rows that follow the Gray code.
    for (int i = kLaneRows; i < order_; ++i) add_row(sums, i, sign(gray(first) >> (i - kLaneRows)));
    for (std::uint64_t step = first; step < last; ++step) {
      if (step != first) {
        const int bit = std::countr_zero(step);
        add_row(sums, kLaneRows + bit, 2 * sign(gray(step) >> bit));
      }
      multiply_groups(sums, products);
      for (std::size_t k = 0; k < moduli_.size(); ++k)
        add_terms(products, sign(step), static_cast<double>(moduli_[k]), pending[k]);
      if ((step + 1) % kMaxPending == 0 || step + 1 == last) flush(pending, total);
    }
    return total;
  }

 private:
  static constexpr unsigned kLanes = 1 << kLaneRows;
  static constexpr std::uint64_t kMaxPending = (std::int64_t{1} << DBL_MANT_DIG) / kMaxModulus;
  static_assert(kLanes >= kMaxOrder, "a row is stored as lanes");

  struct alignas(64) Lanes : std::array<double, kLanes> {};

  static double sign(std::uint64_t parity) { return parity & 1 ? -1 : 1; }

  void group_columns(const Square& matrix) {
    std::int64_t room = kMaxFactor;
    for (int j = 0; j < order_; ++j) {
      const auto norm = std::max<std::int64_t>(checked_norm(matrix, j, kMaxFactor), 1);
      if (norm > room) {
        group_ends_.push_back(j);
        room = kMaxFactor;
      }
      room /= norm;
    }
    group_ends_.push_back(order_);
  }

  [[gnu::always_inline]] void add_row(Lanes& sums, int row, double times) const {
    for (unsigned j = 0; j < kLanes; ++j) sums[j] += times * rows_[row][j];
  }

  [[gnu::always_inline]] void multiply_groups(const Lanes& sums,
                                              std::vector<Lanes>& products) const {
    int j = 0;
    for (std::size_t group = 0; group < products.size(); ++group) {
      Lanes product;
      for (unsigned lane = 0; lane < kLanes; ++lane) product[lane] = sums[j] + lane_sums_[j][lane];
      while (++j < group_ends_[group])
        for (unsigned lane = 0; lane < kLanes; ++lane)
          product[lane] *= sums[j] + lane_sums_[j][lane];
      products[group] = product;
    }
  }

  [[gnu::always_inline]] void add_terms(const std::vector<Lanes>& products, double step_sign,
                                        double modulus, Lanes& pending) const {
    const double inverse = 1 / modulus;
    Lanes term = lane_signs_;
    for (const Lanes& product : products)
      for (unsigned lane = 0; lane < kLanes; ++lane)
        term[lane] = multiply_modulo(term[lane], product[lane], modulus, inverse);
    for (unsigned lane = 0; lane < kLanes; ++lane) pending[lane] += step_sign * term[lane];
  }

  // Empties the lanes before they can pass 2^53.
  void flush(std::vector<Lanes>& pending, Sum& total) const {
    for (std::size_t k = 0; k < moduli_.size(); ++k) {
      for (const double lane : pending[k]) total[k] += static_cast<std::int64_t>(lane);
      total[k] %= moduli_[k];
      pending[k].fill(0);
    }
  }

  int order_;
  std::vector<std::int64_t> moduli_;
  std::vector<int> group_ends_;
  std::vector<Lanes> rows_;
  std::vector<Lanes> lane_sums_;  // By column, over the first rows under each lane's signs.
  Lanes lane_signs_;
};

}  // namespace symcount::glynn
