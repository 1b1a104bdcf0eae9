// What a search makes of the solutions that it finds: their count, or a circuit.
//
// A ledger has a `Value` for a set of solutions, and adds up such sets in a `Sum`. Sums nest.
#pragma once

#include <cmath>

#include "circuit/circuit.hpp"
#include "constraint_search/propagation.hpp"

namespace symcount::constraint_search {

class Counting {
 public:
  using Value = Integer;
  using Sum = Integer;

  explicit Counting(const Model& model)
      : weights_(model.network.weights),
        weighted_(std::ranges::any_of(weights_, [](auto& own) { return !own.empty(); })) {}

  static Value one() { return 1; }
  static Integer stored(const Value& value) { return value; }
  static Value restored(Integer stored) { return stored; }

  // About how many solutions it stands for.
  static double magnitude(const Value& value) {
    if (value.words().size() > 1) return 1e18;
    return std::abs(static_cast<double>(static_cast<std::int64_t>(value.word(0))));
  }

  Value of_free(Propagation& state, int v) const {
    if (weights_[v].empty()) return state.size(v);
    Integer total;
    state.for_each_value(v, [&](int value) { total += weights_[v][value]; });
    return total;
  }

  static void multiply(Value& product, const Value& factor, Propagation& state) {
    product *= factor;
    state.work += 5 * product.words().size() * factor.words().size();
  }

  static Sum open() { return 0; }
  // The solutions of the rest, each with the values of the decided items.
  void add(Sum& sum, Value rest, std::span<const int> decided, Propagation& state) const {
    if (weighted_)
      for (const int item : decided)
        if (item < std::ssize(weights_) && !weights_[item].empty())
          multiply(rest, weights_[item][state.min(item)], state);
    sum += rest;
  }
  static Value close(Sum sum) { return sum; }

 private:
  const std::vector<std::vector<Integer>>& weights_;
  const bool weighted_;
};

class Recording {
 public:
  struct Value {
    explicit operator bool() const { return node != circuit::kNothing; }

    circuit::Node node;
    float ways;
  };
  struct Sum {
    explicit operator bool() const { return ways > 0; }

    std::size_t mark;
    float ways;
  };

  Recording(const Model& model, circuit::Builder& builder) : model_(model), builder_(builder) {}

  static Value one() { return {circuit::kEmpty, 1}; }
  static Integer stored(Value value) { return std::bit_cast<std::int64_t>(value); }
  static Value restored(const Integer& stored) { return std::bit_cast<Value>(stored.word(0)); }
  static double magnitude(Value value) { return value.ways; }

  Value of_free(Propagation& state, int v) {
    const Sum sum{terms_.mark(), static_cast<float>(state.size(v))};
    state.for_each_value(v, [&](int value) { terms_.add({choice(v, value)}); });
    return close(sum);
  }

  void multiply(Value& product, Value factor, Propagation&) {
    const Sum sum{terms_.mark(), product.ways * factor.ways};
    terms_.add({product.node, factor.node});
    product = close(sum);
  }

  Sum open() const { return {terms_.mark(), 0}; }
  void add(Sum& sum, Value rest, std::span<const int> decided, Propagation& state) {
    if (!rest) return;
    factors_.assign(1, rest.node);
    for (const int item : decided)
      if (item < model_.variables() && model_.counted[item])
        factors_.push_back(choice(item, state.min(item)));
    terms_.add(factors_);
    sum.ways += rest.ways;
  }
  Value close(Sum sum) { return {builder_.sum(terms_, sum.mark), std::min(sum.ways, 1e18f)}; }

 private:
  circuit::Node choice(int v, int value) const { return circuit::choice(model_.choice(v, value)); }

  const Model& model_;
  circuit::Builder& builder_;
  circuit::Terms terms_;
  std::vector<circuit::Node> factors_;
};

}  // namespace symcount::constraint_search
