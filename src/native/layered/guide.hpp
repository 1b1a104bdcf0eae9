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

  // A state that it is fitted to. Both figures are multiplied by the state's weight.
  struct Example {
    const Word* key;
    double guessed, found;
  };

  // A factor moves only by what stands out from the noise, which would add up over the layers.
  static void fit(std::span<Example> examples, std::span<float> factors) {
    constexpr int kPasses = 3;
    constexpr double kSignificance = 9, kDoubt = 4, kLargestStep = 8;
    double guessed = 0, found = 0;
    for (const Example& each : examples) guessed += each.guessed, found += each.found;
    if (!(guessed > 0 && found > 0)) return;
    const auto size = static_cast<double>(examples.size());
    for (Example& each : examples) each.guessed *= size / guessed, each.found *= size / found;
    std::vector<Word> varying(factors.size() / kFactorsAWord);
    for (const Example& each : examples)
      for (std::size_t i = 0; i < varying.size(); ++i)
        varying[i] |= each.key[i] ^ examples[0].key[i];
    for (int pass = 0; pass < kPasses; ++pass)
      for (std::size_t place = 0; place < 16 * varying.size(); ++place) {
        const auto value = [&](const Word* key) { return key[place / 16] >> place % 16 * 4 & 15; };
        if (!value(varying.data())) continue;
        double above[16] = {}, below[16] = {}, noise[16] = {}, steps[16];
        for (const auto& [key, guessed, found] : examples) {
          above[value(key)] += found, below[value(key)] += guessed;
          noise[value(key)] += (found - guessed) * (found - guessed);
        }
        for (std::size_t k = 0; k < 16; ++k) {
          const double gap = above[k] - below[k];
          const double sure = gap ? std::max(0.0, 1 - kSignificance * noise[k] / (gap * gap)) : 0;
          const double ratio = 1 + sure * gap / (below[k] + kDoubt);
          steps[k] = std::clamp(ratio, 1 / kLargestStep, kLargestStep);
          factors[16 * place + k] += static_cast<float>(std::log(steps[k]));
        }
        for (Example& each : examples) each.guessed *= steps[value(each.key)];
      }
  }

 private:
  std::vector<float> bytes_;
};

}  // namespace symcount::layered
