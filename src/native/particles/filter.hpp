// A particle filter, which gives an unbiased estimate of the total weight of all walks.
//
// Idea: each particle takes random steps, and is weighed by how much better or worse than expected
// they leave it. When the weights are uneven, heavy particles are copied in place of light ones.
// Unlike the beam, it neither lists the successors of a state nor merges equal states.
//
// Cost: a step for each particle and layer, and a copy for some.
// Source: Del Moral, "Feynman-Kac Formulae"; Whiteley and Lee, "Twisted particle filters".
#pragma once

#include <cmath>
#include <random>

#include "support/integer.hpp"
#include "support/memory.hpp"
#include "support/team.hpp"

namespace symcount::particles {

// A particle is `cells()` cells, all 0 at first. `step` moves it and returns its gain in weight.
template <class Walk>
class Filter {
 public:
  Filter(const Walk& walk, std::size_t size, Word seed, Control& control)
      : walk_(walk), control_(control), words_(seed), cells_(control), weights_(control) {
    cells_.assign(size * walk.cells(), 0);
    weights_.assign(size, 1);
  }

  // The logarithm to base 2 of the estimate.
  double run() {
    constexpr double kEven = 0.6;  // The effective share of the particles that needs no copies.
    const auto size = static_cast<double>(weights_.size());
    double bits = 0;
    for (std::size_t layer = 0; layer < walk_.layers(); ++layer) {
      double sum = 0, squares = 0;
      for (std::size_t k = 0; k < weights_.size(); ++k) {
        if (k % 256 == 0) control_.poll();
        if (weights_[k] > 0) sum += weights_[k] *= walk_.step(layer, particle(k), uniform());
      }
      if (sum == 0) return -INFINITY;
      bits += std::log2(sum) - std::log2(size);
      for (double& weight : weights_) weight = weight / sum * size, squares += weight * weight;
      if (size < kEven * squares) resample();
    }
    return bits;
  }

 private:
  auto* particle(std::size_t k) { return &cells_[k * walk_.cells()]; }
  double uniform() { return static_cast<double>(words_() >> 11) * 0x1p-53; }

  // By systematic sampling: a weight is rounded to a number of copies.
  void resample() {
    double rest = uniform();
    for (double& weight : weights_) rest += weight, rest -= weight = std::floor(rest);
    std::size_t vacant = 0;
    for (std::size_t k = 0; k < weights_.size(); ++k)
      for (; weights_[k] > 1; --weights_[k]) {
        while (vacant < weights_.size() && weights_[vacant] > 0) ++vacant;
        if (vacant == weights_.size()) return;
        std::copy_n(particle(k), walk_.cells(), particle(vacant));
        weights_[vacant] = 1;
      }
  }

  const Walk& walk_;
  Control& control_;
  std::mt19937_64 words_;
  ChargedVector<typename Walk::Cell> cells_;
  ChargedVector<double> weights_;
};

// One run for each seed, on all threads.
template <class Walk>
std::vector<double> run(const Walk& walk, std::size_t size, const std::vector<Word>& seeds,
                        Control& control) {
  std::vector<double> runs(seeds.size());
  Team(control).for_each(seeds.size(), [&](std::size_t k, int) {
    runs[k] = Filter(walk, size, seeds[k], control).run();
  });
  return runs;
}

}  // namespace symcount::particles
