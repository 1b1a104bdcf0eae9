// A sum over the paths through layers of states, and its derivative by the weight of every move.
//
// Idea: a forward pass keeps, for each state, the weight of the ways to reach it. A backward pass
// finds the weight of the ways to finish from it. A move's derivative sums the products of the two
// across it.
//
// Cost: about three operations on integers for each state and move, and memory for all layers.
#pragma once

#include <bit>
#include <tuple>
#include <utility>

#include "support/control.hpp"
#include "support/integer.hpp"

namespace symcount::minors {

// A state is a set of slots. A move has the slots that it needs covered, those that it covers, and
// the index of its weight. A step has moves, the slots required afterwards, and those released.
using Move = std::tuple<Word, Word, std::size_t>;
using Step = std::tuple<std::vector<Move>, Word, Word>;

// Numbers states in the order of their arrival.
class StateIndex {
 public:
  explicit StateIndex(Control& control) : states_(control), table_(16, 0, control) {}

  std::size_t size() const { return states_.size(); }
  Word operator[](std::size_t number) const { return states_[number]; }

  std::size_t number(Word state) {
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

class TwoWaySweep {
 public:
  static constexpr int kMaxSlots = 64;

  TwoWaySweep(const std::vector<Step>& steps, const std::vector<Integer>& weights, Control& control)
      : steps_(steps), weights_(weights), control_(control) {}

  // The sum from the empty state to the empty state, and its derivative by each weight.
  std::pair<Integer, std::vector<Integer>> run() {
    layers_.reserve(steps_.size() + 1);
    Layer& start = layers_.emplace_back(control_);
    start.add(start.states.number(0), 1);
    for (std::size_t k = 0; k < steps_.size(); ++k) forward(k);

    Layer& end = layers_.back();
    const std::size_t goal = end.states.number(0);
    end.values.resize(end.states.size());
    const Integer total = end.values[goal];
    std::ranges::fill(end.values, 0);
    end.values[goal] = 1;
    std::vector<Integer> gradient(weights_.size());
    for (std::size_t k = steps_.size(); k--;) backward(k, gradient);
    return {total, gradient};
  }

 private:
  struct Layer {
    explicit Layer(Control& control) : states(control), values(control) {}

    void add(std::size_t number, const Integer& value) {
      if (number == values.size()) values.emplace_back();
      set(number, values[number] + value);
    }
    // Charges the words of long values, too.
    void set(std::size_t number, Integer value) {
      const std::size_t before = heap_bytes(values[number]), after = heap_bytes(value);
      if (after > before) {
        values.get_allocator().control->charge(after - before);
        charged += after - before;
      }
      values[number] = std::move(value);
    }
    static std::size_t heap_bytes(const Integer& value) {
      return value.words().size() > 1 ? value.words().size_bytes() + 2 * sizeof(Word) : 0;
    }

    StateIndex states;
    ChargedVector<Integer> values;  // The ways here, until the backward pass puts the ways on.
    std::size_t charged = 0;
  };

  // Calls `visit(next state, index of the weight)` for each move that the state allows.
  template <class Visit>
  void for_each_move(std::size_t k, Word state, Visit&& visit) const {
    control_.poll();
    const auto& [moves, required, released] = steps_[k];
    for (const auto& [needs, covers, weight] : moves)
      if (!(needs & ~state) && !(covers & state) && !(required & ~(state | covers)))
        visit((state | covers) & ~released, weight);
  }

  Integer times(std::size_t weight, const Integer& value) const {
    return weights_.at(weight) == 1 ? value : weights_[weight] * value;
  }

  void forward(std::size_t k) {
    control_.report(0.5 * k / steps_.size());
    Layer& next = layers_.emplace_back(control_);
    const Layer& layer = layers_[k];
    for (std::size_t s = 0; s < layer.states.size(); ++s)
      for_each_move(k, layer.states[s], [&](Word state, std::size_t weight) {
        next.add(next.states.number(state), times(weight, layer.values[s]));
      });
  }

  void backward(std::size_t k, std::vector<Integer>& gradient) {
    control_.report(1 - 0.5 * k / steps_.size());
    Layer &layer = layers_[k], &next = layers_[k + 1];
    for (std::size_t s = 0; s < layer.states.size(); ++s) {
      Integer onward;
      for_each_move(k, layer.states[s], [&](Word state, std::size_t weight) {
        const Integer& rest = next.values[next.states.number(state)];
        if (!rest) return;
        if (layer.values[s]) gradient[weight] += layer.values[s] * rest;
        onward += times(weight, rest);
      });
      layer.set(s, std::move(onward));
    }
    control_.release(next.charged);
    layers_.pop_back();
  }

  const std::vector<Step>& steps_;
  const std::vector<Integer>& weights_;
  Control& control_;
  std::vector<Layer> layers_;
};

}  // namespace symcount::minors
