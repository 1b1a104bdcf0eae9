// The total size of the terms, from a stratified sample: one run of steps out of every few.
#pragma once

#include "repeated/terms.hpp"

namespace symcount::repeated {

struct Sample {
  using Sum = Terms<Sizes>::Sum;
  static constexpr std::uint64_t kRun = 8;

  Terms<Sizes> terms;
  // Of a stratum. With 1, no term is left out.
  std::uint64_t runs;

  std::uint64_t steps() const { return (terms.steps() - 1) / (runs * kRun) + 1; }
  std::uint64_t work_per_step() const {
    return std::min<std::uint64_t>(kRun * terms.work_per_step(), 1 << 19);
  }
  static void add(Sum& total, const Sum& part) { Terms<Sizes>::add(total, part); }

  [[gnu::always_inline]] Sum sum(std::uint64_t first, std::uint64_t last) const {
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    double total = 0;
    for (std::uint64_t stratum = first; stratum < last; ++stratum) {
      const std::uint64_t run = Wide{stratum * kGoldenRatio} * runs >> 64;
      const std::uint64_t start = (stratum * runs + run) * kRun;
      total += terms.sum(start, std::min(start + kRun, terms.steps()))[0];
    }
    return {total * static_cast<double>(runs)};
  }
};

}  // namespace symcount::repeated
