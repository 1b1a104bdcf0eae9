// A sum over the paths through layers of states, and its derivative by the weight of every move.
//
// Idea: a forward pass keeps, for each state, the weight of the ways to reach it. A backward pass
// finds the weight of the ways to finish from it. A move's derivative sums the products of the two
// across it. Threads take blocks of the later layer. No two arcs of one move leave the same state,
// so they need no lock on the way back either, if they all work on the same move.
//
// Cost: three multiplications for each arc, and memory for all layers.
#pragma once

#include <array>

#include "minors/unfolding.hpp"
#include "support/limbs.hpp"

namespace symcount::minors {

// The sum over all paths, and its derivative by each weight.
using Gradient = std::pair<Integer, std::vector<Integer>>;

// Numbers have `kLimbs` words or, if that is 0, `length`. The results must fit with their sign.
template <std::size_t kLimbs>
class TwoWaySweep {
 public:
  TwoWaySweep(const std::vector<Integer>& weights, std::size_t length, Control& control)
      : weights_(weights), length_(length), control_(control), team_(control) {}

  // The last step must leave no slot covered.
  Gradient run(const std::vector<Step>& steps) {
    std::vector<Layer> layers;
    std::vector<Values> reaching{ones(1)};
    Unfolding unfolding(kBlockWords / length(), team_, control_);
    for (const Step& step : steps) {
      control_.report(0.75 * layers.size() / steps.size());
      layers.push_back(unfolding.advance(step));
      reaching.push_back(forward(step, layers.back(), reaching.back()));
    }
    std::vector<Integer> gradient(weights_.size());
    Values finishing = ones(reaching.back().size() / length());
    for (std::size_t k = steps.size(); k--;) {
      control_.report(1 - 0.25 * k / steps.size());
      // The later layer's forward values have served, and their pages are faulted in already.
      Values earlier = zeroed(std::move(reaching[k + 1]), reaching[k].size());
      for (std::size_t move = 0; move < steps[k].size(); ++move) {
        const std::size_t weight = steps[k][move].weight;
        gradient[weight] +=
            backward(layers[k], move, weights_[weight], reaching[k], finishing, earlier);
      }
      finishing = std::move(earlier);
    }
    return {Integer::from_words(finishing), gradient};
  }

 private:
  using Values = Buffer<Word>;
  static constexpr std::size_t kBlockWords = 1 << 15, kLine = 16;

  std::size_t length() const { return kLimbs ? kLimbs : length_; }

  Values ones(std::size_t count) const {
    Values values(count * length(), 0, control_);
    for (std::size_t k = 0; k < count; ++k) values[k * length()] = 1;
    return values;
  }

  Values zeroed(Values values, std::size_t words) {
    values.clear();
    values.resize(words);
    team_.for_each((words + kBlockWords - 1) / kBlockWords, [&](std::size_t k, int) {
      std::fill_n(&values[k * kBlockWords], std::min(kBlockWords, words - k * kBlockWords), 0);
    });
    return values;
  }

  // A number for one thread, in registers if its length is known.
  auto number(const Integer& value) const {
    std::conditional_t<kLimbs != 0, std::array<Word, kLimbs>, std::vector<Word>> words;
    if constexpr (!kLimbs) words.resize(length() + kLine);
    for (std::size_t i = 0; i < length(); ++i) words[i] = value.word(i);
    return words;
  }

  void add_product(Word* sum, const Word* a, const Word* b) const {
    if constexpr (kLimbs) {
      for (std::size_t i = 0; i < kLimbs; ++i) limbs::add_multiple(sum + i, a, b[i], kLimbs - i);
    } else {
      control_.poll();
      limbs::add_product(sum, a, b, length());
    }
  }

  Values forward(const Step& step, const Layer& layer, const Values& reaching) {
    Values next(layer.size() * length(), control_);
    team_.for_each(layer.blocks.size(), [&](std::size_t k, int) {
      const Block& block = layer.blocks[k];
      Word* const values = next.data() + block.first * length();
      std::fill_n(values, block.size * length(), 0);
      for (std::size_t move = 0; move < step.size(); ++move) {
        const auto weight = number(weights_.at(step[move].weight));
        for (const auto [from, to] : block.arcs_of(move))
          add_product(values + to * length(), &reaching[from * length()], weight.data());
      }
    });
    return next;
  }

  // Adds to `earlier` the ways to finish that start with one move, and returns its derivative.
  Integer backward(const Layer& layer, std::size_t move, const Integer& factor,
                   const Values& reaching, const Values& finishing, Values& earlier) {
    std::vector<Word> derivative(length());
    std::mutex mutex;
    team_.for_each(layer.blocks.size(), [&](std::size_t k, int) {
      const Block& block = layer.blocks[k];
      const auto weight = number(factor);
      auto sum = number(0);
      for (const auto [from, to] : block.arcs_of(move)) {
        const Word* const onward = &finishing[(block.first + to) * length()];
        add_product(sum.data(), &reaching[from * length()], onward);
        add_product(&earlier[from * length()], onward, weight.data());
      }
      const std::lock_guard lock(mutex);
      limbs::add(derivative.data(), sum.data(), length());
    });
    return Integer::from_words(derivative);
  }

  const std::vector<Integer>& weights_;
  const std::size_t length_;
  Control& control_;
  Team team_;
};

// The sum and the derivative by each move must be below 2^bits in magnitude.
inline Gradient differentiate(const std::vector<Step>& steps, const std::vector<Integer>& weights,
                              std::size_t bits, Control& control) {
  const std::size_t length = bits / 64 + 1;
  if (length == 1) return TwoWaySweep<1>(weights, length, control).run(steps);
  if (length == 2) return TwoWaySweep<2>(weights, length, control).run(steps);
  if (length == 3) return TwoWaySweep<3>(weights, length, control).run(steps);
  return TwoWaySweep<0>(weights, length, control).run(steps);
}

}  // namespace symcount::minors
