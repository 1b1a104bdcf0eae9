// A guess at the weight of each state's completions, for one layer.
//
// Idea: as in belief propagation, the message from the future is taken to be a product: of one
// factor for each four bits of the key. The factors are fitted to some states by iterative scaling.
// Source: Heng, Bishop, Deligiannidis and Doucet, "Controlled sequential Monte Carlo"; Darroch and
// Ratcliff, "Generalized iterative scaling for log-linear models".
#pragma once

#include <cmath>
#include <numeric>

#include "support/integer.hpp"

namespace symcount::layered {

class Guide {
 public:
  static constexpr std::size_t kFactorsAWord = 16 * 16;

  // The logarithms of the factors: by word, place in the word, and value of the four bits.
  explicit Guide(std::span<const float> factors) : bytes_(factors.size() / 32 * 256) {
    for (std::size_t byte = 0; byte < bytes_.size() / 256; ++byte)
      for (std::size_t value = 0; value < 256; ++value)
        bytes_[256 * byte + value] =
            factors[32 * byte + value % 16] + factors[32 * byte + 16 + value / 16];
  }

  // The logarithm of its guess.
  float operator()(const Word* key) const {
    float sum = 0;
    for (const float* table = bytes_.data(); table != bytes_.data() + bytes_.size(); ++key)
      for (int shift = 0; shift < 64; shift += 8, table += 256) sum += table[*key >> shift & 255];
    return sum;
  }

  // A state that it is fitted to, in natural logarithms: its weight, and that of its completions by
  // this guide and by the next layer's.
  struct Example {
    void add(double more) {
      if (more > found) std::swap(found, more);
      if (more > -INFINITY) found += std::log1p(std::exp(more - found));
    }

    const Word* key;
    double weight, guessed, found = -INFINITY;
  };

  static void fit(std::span<Example> examples, std::span<float> factors) {
    std::vector<std::size_t> places;
    for (std::size_t place = 0; 16 * place < factors.size(); ++place)
      if (std::ranges::any_of(examples, [&](const Example& each) {
            return nibble(each.key, place) != nibble(examples[0].key, place);
          }))
        places.push_back(place);
    fit_magnitudes(examples, places, factors);
    fit_means(examples, places, factors);
  }

 private:
  static std::size_t nibble(const Word* key, std::size_t place) {
    return key[place / 16] >> place % 16 * 4 & 15;
  }

  // While the guesses are off by orders of magnitude, a few states would decide all means. So these
  // passes fit the logarithms, by least squares.
  static void fit_magnitudes(std::span<Example> examples, std::span<const std::size_t> places,
                             std::span<float> factors) {
    constexpr int kPasses = 20;
    constexpr double kFarOff = 6;  // A variance.
    for (int pass = 0; pass < kPasses; ++pass) {
      double size = 0, sum = 0, squares = 0;
      for (const auto& [key, weight, guessed, found] : examples)
        if (found > -INFINITY)
          ++size, sum += found - guessed, squares += std::pow(found - guessed, 2);
      if (!size || squares / size - std::pow(sum / size, 2) < kFarOff) return;
      for (Example& each : examples) each.guessed += sum / size;
      for (const std::size_t place : places) {
        double gaps[16] = {}, sizes[16] = {};
        for (const auto& [key, weight, guessed, found] : examples)
          if (found > -INFINITY)
            gaps[nibble(key, place)] += found - guessed, ++sizes[nibble(key, place)];
        for (std::size_t k = 0; k < 16; ++k)
          factors[16 * place + k] += static_cast<float>(gaps[k] /= std::max(sizes[k], 1.0));
        for (Example& each : examples) each.guessed += gaps[nibble(each.key, place)];
      }
    }
  }

  // A factor moves only by what stands out from the noise, which would add up over the layers.
  static void fit_means(std::span<Example> examples, std::span<const std::size_t> places,
                        std::span<float> factors) {
    constexpr int kPasses = 3;
    constexpr double kSignificance = 9, kDoubt = 4, kLargestStep = 8;
    for (double Example::* mass : {&Example::guessed, &Example::found}) {
      double highest = -INFINITY, sum = 0;
      for (const Example& each : examples) highest = std::max(highest, each.weight + each.*mass);
      if (highest == -INFINITY) return;
      for (Example& each : examples)
        sum += each.*mass = std::exp(each.weight + each.*mass - highest);
      for (Example& each : examples) each.*mass *= static_cast<double>(examples.size()) / sum;
    }
    for (int pass = 0; pass < kPasses; ++pass)
      for (const std::size_t place : places) {
        double gaps[16] = {}, sums[16] = {}, noise[16] = {}, steps[16];
        for (const auto& [key, weight, guessed, found] : examples) {
          const std::size_t k = nibble(key, place);
          const double gap = found - guessed;
          gaps[k] += gap, sums[k] += guessed, noise[k] += gap * gap;
        }
        for (std::size_t k = 0; k < 16; ++k) {
          const double sure = gaps[k] ? gaps[k] - kSignificance * noise[k] / gaps[k] : 0;
          const double ratio = sure * gaps[k] > 0 ? 1 + sure / (sums[k] + kDoubt) : 1;
          steps[k] = std::clamp(ratio, 1 / kLargestStep, kLargestStep);
          factors[16 * place + k] += static_cast<float>(std::log(steps[k]));
        }
        for (Example& each : examples) each.guessed *= steps[nibble(each.key, place)];
      }
  }

  std::vector<float> bytes_;
};

}  // namespace symcount::layered
