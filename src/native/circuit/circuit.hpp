// A circuit of sums and products over choices: what a search or a diagram leaves behind.
//
// A node stands for a set of solutions, each a set of choices. It is a union of products of earlier
// nodes. No two of its products share a solution, and no two factors of a product share a choice.
//
// Idea: the root's value is a polynomial in the choices' weights, and a backward pass gives all its
// derivatives, which are the marginals. A walk from the root gives a sample.
// Cost: a few multiplications for each factor, and for a sample only along its walk.
// Source: Darwiche, "On the Tractable Counting of Theory Models and its Application to Truth
// Maintenance and Belief Revision".
#pragma once

#include <mutex>

#include "support/compiled.hpp"

namespace symcount::circuit {

// A constant, a choice or a node.
using Node = std::uint32_t;

inline constexpr Node kNothing = 0;  // No solution.
inline constexpr Node kEmpty = 1;    // One solution, without choices.

inline Node choice(int number) { return static_cast<Node>(number) + 2; }

// The products of the nodes that a thread is working on, the innermost last.
class Terms {
 public:
  std::size_t mark() const { return factors_.size(); }

  // Leaves out a product that has no solution.
  void add(std::span<const Node> product) {
    if (std::ranges::count(product, kNothing)) return;
    for (const Node factor : product)
      if (factor != kEmpty) factors_.push_back(factor);
    factors_.push_back(kNothing);
  }
  void add(std::initializer_list<Node> product) { add(std::span(product)); }

 private:
  friend class Builder;

  std::vector<Node> factors_;  // Each product is closed by kNothing.
};

class Circuit final : public Compiled {
 public:
  std::size_t bytes() const override { return bytes_; }
  Integer count() const override { return values_[root_]; }
  Integer count_without(const Choices& barred, Control& control) const override;
  std::vector<Integer> through(Control& control) const override;
  std::vector<Choices> samples(std::size_t count, Word seed, Control& control) const override;
  Page page(const std::vector<int>& bookmark, std::size_t size, Control& control) const override;

  Node root() const { return root_; }
  Node first_sum() const { return first_sum_; }  // The nodes below it are constants and choices.
  // Each product is closed by kNothing.
  std::span<const Node> products(Node sum) const {
    return {factors_.data() + starts_[sum - first_sum_],
            factors_.data() + starts_[sum - first_sum_ + 1]};
  }

 private:
  friend class Builder;
  class Odometer;

  // Appends the values of the sums to those of the constants and choices. Returns their bytes.
  std::size_t evaluate(std::vector<Integer>& values, Control& control) const;

  Node first_sum_ = 0, root_ = kNothing;
  std::vector<Node> factors_;
  std::vector<std::size_t> starts_{0};
  std::vector<Integer> values_;
  std::size_t bytes_ = 0;
};

// Samples depend on the order of a node's products and factors, but not on the nodes' numbers.
class Builder {
 public:
  Builder(std::size_t choices, Control& control);

  // Takes the products since the mark off the terms, and gives their node. Any thread may call it.
  Node sum(Terms& terms, std::size_t mark) {
    return terms.mark() == mark ? kNothing : add(terms.factors_, mark);
  }

  // With a weight for each choice.
  std::unique_ptr<Circuit> finish(Node root, std::span<const Integer> weights);

 private:
  Node add(std::vector<Node>& factors, std::size_t mark);
  void make_room(auto& vector, std::size_t more);

  std::unique_ptr<Circuit> circuit_;
  Control& control_;
  std::mutex mutex_;
};

}  // namespace symcount::circuit
