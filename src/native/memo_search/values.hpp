// What the search makes of a subproblem: its count, or its node in a circuit.
//
// Each thread has its own copy of one of these classes. Sums and products nest, and their terms and
// factors may come in any order. Adding one returns the steps that it took.
#pragma once

#include "circuit/circuit.hpp"
#include "memo_search/matrix.hpp"

namespace symcount::memo_search {

class Counts {
 public:
  using Value = Integer;

  explicit Counts(const Matrix& matrix) : matrix_(matrix) {}

  static Integer empty() { return 1; }
  static Integer recalled(Integer stored) { return stored; }
  const Integer& of(int option) const { return matrix_.options[option].weight; }

  class Product {
   public:
    explicit Product(Counts&) {}
    std::size_t times(int, const Integer& factor) { return scale(value_, factor); }
    bool vanishes() const { return !value_; }
    Integer close() { return std::move(value_); }

   private:
    Integer value_ = 1;
  };

  class Sum {
   public:
    explicit Sum(Counts& counts) : counts_(counts) {}
    std::size_t add(int option, Integer& rest) {
      const std::size_t steps = scale(rest, counts_.of(option));
      value_ += rest;
      return steps;
    }
    Integer close() { return std::move(value_); }

   private:
    Counts& counts_;
    Integer value_ = 0;
  };

 private:
  static std::size_t scale(Integer& value, const Integer& factor) {
    if (factor.words().size() == 1 && factor.word(0) == 1) return 0;
    const std::size_t steps = value.words().size() * factor.words().size();
    value *= factor;
    return steps;
  }

  const Matrix& matrix_;
};

// Terms are sorted by option and factors by place, so that timing does not change the samples.
class Nodes {
 public:
  using Value = circuit::Node;

  // An option of the matrix is the sum of the problem's options that it stands for.
  Nodes(const Matrix& matrix, circuit::Builder& builder) : builder_(builder) {
    for (const auto& option : matrix.options) {
      for (const int origin : option.origins) terms_.add({circuit::choice(origin)});
      options_.push_back(builder.sum(terms_, 0));
    }
  }

  static Value empty() { return circuit::kEmpty; }
  static Value recalled(const Integer& stored) { return static_cast<Value>(stored.word(0)); }
  Value of(int option) const { return options_[option]; }

  class Product {
   public:
    explicit Product(Nodes& nodes) : nodes_(nodes), mark_(nodes.pending_.size()) {}
    std::size_t times(int place, Value factor) {
      vanishes_ |= factor == circuit::kNothing;
      return nodes_.hold(place, factor);
    }
    bool vanishes() const { return vanishes_; }
    Value close() {
      nodes_.factors_.clear();
      nodes_.release(mark_, [&](int, Value factor) { nodes_.factors_.push_back(factor); });
      nodes_.terms_.add(nodes_.factors_);
      return nodes_.builder_.sum(nodes_.terms_, 0);
    }

   private:
    Nodes& nodes_;
    std::size_t mark_;
    bool vanishes_ = false;
  };

  class Sum {
   public:
    explicit Sum(Nodes& nodes) : nodes_(nodes), mark_(nodes.pending_.size()) {}
    std::size_t add(int option, Value rest) { return rest ? nodes_.hold(option, rest) : 0; }
    Value close() {
      nodes_.release(mark_,
                     [&](int option, Value rest) { nodes_.terms_.add({nodes_.of(option), rest}); });
      return nodes_.builder_.sum(nodes_.terms_, 0);
    }

   private:
    Nodes& nodes_;
    std::size_t mark_;
  };

 private:
  static constexpr std::size_t kStepsANode = 2;

  std::size_t hold(int rank, Value node) {
    pending_.emplace_back(rank, node);
    return kStepsANode;
  }

  // Hands over the nodes held since the mark, by rank.
  void release(std::size_t mark, auto&& visit) {
    const std::span own = std::span(pending_).subspan(mark);
    if (!std::ranges::is_sorted(own)) std::ranges::sort(own);
    for (const auto& [rank, node] : own) visit(rank, node);
    pending_.resize(mark);
  }

  circuit::Builder& builder_;
  std::vector<Value> options_, factors_;
  std::vector<std::pair<int, Value>> pending_;
  circuit::Terms terms_;
};

}  // namespace symcount::memo_search
