// A sum over the paths through layers of states, and its derivative by the weight of every move.
//
// Idea: a forward pass keeps, for each state, the weight of the ways to reach it. A backward pass
// finds the weight of the ways to finish from it. A move's derivative sums the products of the two
// across it. Threads take blocks of the later layer. No two arcs of one move leave the same state,
// so they need no lock on the way back either, if they all work on the same move.
//
// Cost: three multiplications for each arc, and memory for all layers.
#pragma once

#include "minors/multiplier.hpp"
#include "minors/unfolding.hpp"

namespace symcount::minors {

// The sum over all paths, and its derivative by each of the first weights.
using Gradient = std::pair<Integer, std::vector<Integer>>;

using Weights = std::vector<Integer>;

constexpr std::size_t kBlockWords = 1 << 15;

// Numbers have `kLimbs` words or, if that is 0, `length`. The results must fit with their sign.
template <std::size_t kLimbs>
class TwoWaySweep {
 public:
  // Without a team, it works on the caller's thread.
  TwoWaySweep(const Weights& weights, std::size_t length, Team* team, Control& control)
      : weights_(weights), length_(length), team_(team), control_(control) {}

  // The last step must leave no slot covered.
  Gradient run(const std::vector<Step>& steps, const std::vector<Layer>& layers,
               std::size_t wanted) {
    std::vector<Values> reaching{ones(1)};
    for (std::size_t k = 0; k < steps.size(); ++k) {
      control_.report(0.6 + 0.15 * k / steps.size());
      reaching.push_back(forward(steps[k], layers[k], reaching[k]));
    }
    std::vector<Integer> gradient(wanted);
    Values finishing = ones(reaching.back().size() / length());
    for (std::size_t k = steps.size(); k--;) {
      control_.report(1 - 0.25 * k / steps.size());
      // The later layer's forward values have served, and their pages are faulted in already.
      Values earlier = zeroed(std::move(reaching[k + 1]), reaching[k].size());
      for (std::size_t move = 0; move < steps[k].size(); ++move)
        backward(layers[k], move, steps[k][move].weight, reaching[k], finishing, earlier, gradient);
      finishing = std::move(earlier);
    }
    return {Integer::from_words(finishing), gradient};
  }

 private:
  using Values = Buffer<Word>;

  std::size_t length() const { return kLimbs ? kLimbs : length_; }

  void for_each(std::size_t count, auto&& task) {
    if (team_) return team_->for_each(count, [&](std::size_t k, int) { task(k); });
    for (std::size_t k = 0; k < count; ++k) {
      control_.poll();
      task(k);
    }
  }

  Values ones(std::size_t count) const {
    Values values(count * length(), 0, control_);
    for (std::size_t k = 0; k < count; ++k) values[k * length()] = 1;
    return values;
  }

  Values zeroed(Values values, std::size_t words) {
    values.clear();
    values.resize(words);
    for_each((words + kBlockWords - 1) / kBlockWords, [&](std::size_t k) {
      std::fill_n(&values[k * kBlockWords], std::min(kBlockWords, words - k * kBlockWords), 0);
    });
    return values;
  }

  Values forward(const Step& step, const Layer& layer, const Values& reaching) {
    Values next(layer.size() * length(), control_);
    for_each(layer.blocks.size(), [&](std::size_t k) {
      const Block& block = layer.blocks[k];
      Word* const values = next.data() + block.first * length();
      std::fill_n(values, block.size * length(), 0);
      Multiplier<kLimbs> multiplier(length(), control_);
      for (std::size_t move = 0; move < step.size(); ++move) {
        const auto weight = multiplier.factor(weights_.at(step[move].weight));
        for (const auto [from, to] : block.arcs_of(move))
          multiplier.add(values + to * length(), &reaching[from * length()], weight);
      }
    });
    return next;
  }

  // Adds to `earlier` the ways to finish that start with one move, and to `gradient` its share.
  void backward(const Layer& layer, std::size_t move, std::size_t index, const Values& reaching,
                const Values& finishing, Values& earlier, std::vector<Integer>& gradient) {
    const bool wanted = index < gradient.size();
    std::vector<Word> derivative(length());
    std::mutex mutex;
    for_each(layer.blocks.size(), [&](std::size_t k) {
      const Block& block = layer.blocks[k];
      Multiplier<kLimbs> multiplier(length(), control_);
      const auto weight = multiplier.factor(weights_[index]);
      auto sum = multiplier.zero();
      for (const auto [from, to] : block.arcs_of(move)) {
        const Word* const onward = &finishing[(block.first + to) * length()];
        multiplier.add(&earlier[from * length()], onward, weight);
        if (wanted)
          multiplier.add(sum.data(), &reaching[from * length()], multiplier.factor(onward));
      }
      const std::lock_guard lock(mutex);
      limbs::add(derivative.data(), sum.data(), length());
    });
    if (wanted) gradient[index] += Integer::from_words(derivative);
  }

  const Weights& weights_;
  const std::size_t length_;
  Team* const team_;
  Control& control_;
};

// Threads that take whole tables never wait for each other, but each needs values of its own.
template <std::size_t kLimbs>
std::vector<Gradient> differentiate(const std::vector<Step>& steps,
                                    const std::vector<Weights>& tables, std::size_t wanted,
                                    std::size_t length, Control& control) {
  Team team(control);
  const std::vector<Layer> layers = unfold(steps, kBlockWords / length, team, control);
  double bytes = 0;
  for (const Layer& layer : layers) bytes += layer.size() * length * sizeof(Word);
  const bool apart =
      std::ssize(tables) >= team.size() && 2 * bytes * team.size() < control.memory_left();
  std::vector<Gradient> gradients(tables.size());
  const auto sweep = [&](std::size_t k, int) {
    gradients[k] = TwoWaySweep<kLimbs>(tables[k], length, apart ? nullptr : &team, control)
                       .run(steps, layers, wanted);
  };
  if (apart)
    team.for_each(tables.size(), sweep);
  else
    for (std::size_t k = 0; k < tables.size(); ++k) sweep(k, 0);
  return gradients;
}

// For each table of weights. The sum and the derivative by each move must be below 2^bits.
inline std::vector<Gradient> gradients(const std::vector<Step>& steps,
                                       const std::vector<Weights>& tables, std::size_t wanted,
                                       std::size_t bits, Control& control) {
  const std::size_t length = bits / 64 + 1;
  if (length == 1) return differentiate<1>(steps, tables, wanted, length, control);
  if (length == 2) return differentiate<2>(steps, tables, wanted, length, control);
  if (length == 3) return differentiate<3>(steps, tables, wanted, length, control);
  return differentiate<0>(steps, tables, wanted, length, control);
}

}  // namespace symcount::minors
