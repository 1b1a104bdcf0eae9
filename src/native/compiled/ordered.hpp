// A circuit's solutions as a reduced ZDD, in any order of the choices.
//
// Idea: evaluate the circuit in the algebra of families, where a sum is a union and a product is a
// join.
// Cost: linear where the circuit makes its choices in that order, and at worst exponential.
#pragma once

#include "circuit/algebra.hpp"
#include "circuit/circuit.hpp"

namespace symcount::circuit {

// A choice's rank is its variable, the greatest at the root. One of negative rank is left out.
inline zdd::Diagram ordered(const Circuit& circuit, std::span<const int> ranks, Control& control) {
  if (choice(static_cast<int>(ranks.size())) != circuit.first_sum())
    throw std::invalid_argument("each choice needs a rank");
  zdd::Algebra algebra(control);
  ChargedVector<zdd::Ref> families({zdd::kEmpty, zdd::kUnit}, control);
  for (const int rank : ranks)
    families.push_back(rank < 0 ? zdd::kUnit : algebra.product(zdd::kUnit, rank));
  for (Node node = circuit.first_sum(); node <= circuit.root(); ++node) {
    control.poll();
    zdd::Ref sum = zdd::kEmpty, product = zdd::kUnit;
    for (const Node factor : circuit.products(node)) {
      if (factor == kNothing)
        sum = algebra.sum(sum, std::exchange(product, zdd::kUnit));
      else
        product = algebra.join(product, families[factor]);
    }
    families.push_back(sum);
  }
  return std::move(algebra).extract(families[circuit.root()]);
}

}  // namespace symcount::circuit
