// The chance that a whole number, which is about normally distributed, lies in some intervals.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "network/network.hpp"

namespace symcount::beliefs {

// Its logarithm. Far out in a tail, where the chance would round to 0, the density stands for it.
inline double log_normal_mass(std::span<const network::Interval> intervals, double mean,
                              double variance) {
  constexpr double kNarrow = 0.2, kFar = 20, kRootOfPi = 1.7724538509055159;
  const double unit = 1 / std::sqrt(2 * variance);
  double total = -HUGE_VAL;
  for (const auto& [low, high] : intervals) {
    const double width = (static_cast<double>(high - low) + 1) * unit;
    const double centre = std::abs(static_cast<double>(low + high) / 2 - mean) * unit;
    const double near = centre - width / 2;
    const double mass = width < kNarrow ? std::log(width / kRootOfPi) - centre * centre
                        : near > kFar   ? -near * near - std::log(2 * kRootOfPi * near)
                                        : std::log((std::erfc(near) - std::erfc(near + width)) / 2);
    total = total == -HUGE_VAL
                ? mass
                : std::max(total, mass) + std::log1p(std::exp(-std::abs(total - mass)));
  }
  return total;
}

}  // namespace symcount::beliefs
