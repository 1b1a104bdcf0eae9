// A sum over the paths through layers of states, and its derivative by the weight of every move.
//
// Idea: a forward pass keeps, for each state, the weight of the ways to reach it. A backward pass
// finds the weight of the ways to finish from it. A move's derivative sums the products of the two
// across it.
//
// Cost: about three operations on integers for each state and move, and memory for all layers.
#pragma once

#include <array>
#include <bit>
#include <tuple>
#include <type_traits>
#include <utility>

#include "support/control.hpp"
#include "support/integer.hpp"

namespace symcount::minors {

// A state is a set of slots. A move has the slots that it needs covered, those that it covers, and
// the index of its weight. A step has moves, the slots required afterwards, and those released.
using Move = std::tuple<Word, Word, std::uint32_t>;
using Step = std::tuple<std::vector<Move>, Word, Word>;

constexpr int kMaxSlots = 64;

// Numbers states in the order of their arrival.
class StateIndex {
 public:
  explicit StateIndex(Control& control) : states_(control), table_(16, 0, control) {}

  std::size_t size() const { return states_.size(); }
  Word operator[](std::size_t number) const { return states_[number]; }

  std::uint32_t number(Word state) {
    if (const std::uint32_t known = slot(state)) return known - 1;
    if (size() == UINT32_MAX) throw std::bad_alloc();
    if (2 * size() >= table_.size()) {
      table_.assign(2 * table_.size(), 0);
      for (std::uint32_t k = 0; k < size(); ++k) slot(states_[k]) = k + 1;
    }
    states_.push_back(state);
    return (slot(state) = static_cast<std::uint32_t>(size())) - 1;
  }

 private:
  std::uint32_t& slot(Word state) {
    for (Word place = state * 0x9e3779b97f4a7c15 >> std::countl_zero(table_.size() - 1);; ++place) {
      std::uint32_t& entry = table_[place & (table_.size() - 1)];
      if (!entry || states_[entry - 1] == state) return entry;
    }
  }

  ChargedVector<Word> states_;
  ChargedVector<std::uint32_t> table_;  // A state's number plus 1, or 0 where free.
};

// The states after a step, of which only the number is kept, and the moves that lead to them.
struct Layer {
  struct Arc {
    std::uint32_t from, to, weight;
  };
  std::size_t states;
  ChargedVector<Arc> arcs;
};

// The layers from the empty state. With no slot left at the end, the last has one state at most.
inline std::vector<Layer> unfold(const std::vector<Step>& steps, Control& control) {
  std::vector<Layer> layers;
  StateIndex states(control);
  states.number(0);
  for (const auto& [moves, required, released] : steps) {
    control.report(0.6 * layers.size() / steps.size());
    StateIndex next(control);
    ChargedVector<Layer::Arc> arcs(control);
    arcs.reserve(states.size());
    for (std::uint32_t from = 0; from < states.size(); ++from) {
      control.poll();
      const Word state = states[from];
      for (const auto& [needs, covers, weight] : moves)
        if (!(needs & ~state) && !(covers & state) && !(required & ~(state | covers)))
          arcs.push_back({from, next.number((state | covers) & ~released), weight});
    }
    layers.push_back({next.size(), std::move(arcs)});
    states = std::move(next);
  }
  return layers;
}

// `Number` is `Integer`, or an unsigned type in which the results fit with their sign.
template <class Number>
class TwoWaySweep {
 public:
  TwoWaySweep(const std::vector<Integer>& weights, Control& control) : control_(control) {
    for (const Integer& weight : weights) weights_.push_back(narrowed(weight));
  }

  // The sum over all paths, and its derivative by each weight.
  std::pair<Integer, std::vector<Integer>> run(const std::vector<Layer>& layers) {
    std::vector<Values> reaching;
    reaching.emplace_back(1, Number{1}, control_);
    for (const Layer& layer : layers) {
      control_.report(0.6 + 0.2 * reaching.size() / layers.size());
      reaching.push_back(forward(layer, reaching.back()));
    }
    std::vector<Number> gradient(weights_.size());
    Values finishing(reaching.back().size(), Number{1}, control_);
    for (std::size_t k = layers.size(); k--;) {
      control_.report(1 - 0.2 * k / layers.size());
      finishing = backward(layers[k], reaching[k], finishing, gradient);
    }
    std::vector<Integer> derivatives;
    for (const Number& derivative : gradient) derivatives.push_back(widened(derivative));
    return {widened(finishing[0]), derivatives};
  }

 private:
  using Values = ChargedVector<Number>;
  static constexpr bool kUnbounded = std::is_same_v<Number, Integer>;

  static Number narrowed(const Integer& value) {
    if constexpr (kUnbounded)
      return value;
    else
      return static_cast<Number>(Wide{value.word(1)} << 64 | value.word(0));
  }
  static Integer widened(const Number& value) {
    if constexpr (kUnbounded)
      return value;
    else
      return Integer::from_words(std::bit_cast<std::array<Word, sizeof(Number) / 8>>(value));
  }

  static void add_product(Number& sum, const Number& a, const Number& b) {
    if constexpr (kUnbounded) {
      if (a && b) sum += a == 1 ? b : a * b;
    } else {
      sum += a * b;
    }
  }

  Values forward(const Layer& layer, const Values& reaching) {
    Values next(layer.states, control_);
    for (const auto& [from, to, weight] : layer.arcs) {
      control_.poll();
      add_product(next[to], weights_.at(weight), reaching[from]);
    }
    if constexpr (kUnbounded)
      for (const Integer& value : next) control_.charge(value.words().size_bytes());
    return next;
  }

  Values backward(const Layer& layer, const Values& reaching, const Values& finishing,
                  std::vector<Number>& gradient) {
    Values earlier(reaching.size(), control_);
    for (const auto& [from, to, weight] : layer.arcs) {
      control_.poll();
      add_product(gradient[weight], reaching[from], finishing[to]);
      add_product(earlier[from], weights_[weight], finishing[to]);
    }
    return earlier;
  }

  Control& control_;
  std::vector<Number> weights_;
};

// The sum over all paths and its derivatives, given that all are below 2^bits in magnitude.
inline std::pair<Integer, std::vector<Integer>> differentiate(const std::vector<Step>& steps,
                                                              const std::vector<Integer>& weights,
                                                              std::size_t bits, Control& control) {
  const auto layers = unfold(steps, control);
  if (bits < 64) return TwoWaySweep<Word>(weights, control).run(layers);
  if (bits < 128) return TwoWaySweep<Wide>(weights, control).run(layers);
  return TwoWaySweep<Integer>(weights, control).run(layers);
}

}  // namespace symcount::minors
