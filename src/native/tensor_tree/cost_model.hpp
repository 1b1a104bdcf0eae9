// The price of a join, in seconds on one core, from the sizes of its tables.
//
// A join writes each of its cells, multiplies and adds in vector lanes, and sets up terms.
#pragma once

#include <algorithm>
#include <cmath>

#include "tensor_tree/patterns.hpp"

namespace symcount::tensor_tree {

class CostModel {
 public:
  static constexpr int kWidest = 2 * kMaxBits;  // Wider nodes are priced as this wide.

  CostModel() {
    for (int width = 0; width <= kWidest; ++width) {
      double patterns = 1;
      for (int ones = 0; ones <= width; ++ones, patterns *= (width - ones + 1.0) / ones)
        roots_[width][ones] = std::sqrt(width > kMaxBits ? std::exp2(width) : patterns);
      products_[width] = std::pow(3 / std::sqrt(8), width);
      terms_[width] = std::pow(1.5, width);
    }
  }

  // The square root of the cells of a table.
  double root(int width, int ones) const {
    if (width > kMaxBits) return roots_[std::min(width, kWidest)][0] * width;
    return 0 <= ones && ones <= width ? roots_[width][ones] : 1;
  }

  // Takes the roots of the two tables joined and of the result, and how many lines all three have.
  double seconds(double left, double right, double result, int common) const {
    common = std::min(common, kWidest);
    const double products = left * right * result * products_[common];
    const double smaller = std::min(left, right);
    const double terms = std::min(products, smaller * smaller * terms_[common]);
    return kCell * result * result + kProduct * products + kTerm * terms;
  }

 private:
  static constexpr double kCell = 3.3e-9, kProduct = 0.12e-9, kTerm = 30e-9;

  double roots_[kWidest + 1][kWidest + 1], products_[kWidest + 1], terms_[kWidest + 1];
};

inline const CostModel kCostModel;

}  // namespace symcount::tensor_tree
