// A sweep of capped width, which gives an unbiased estimate and a certain lower bound.
//
// Idea: where a layer has too many states, each gets a priority: its weight times a guess at its
// completions. Those above a threshold stay. The others stay with a chance in proportion to their
// priority, and their weight is divided by that chance. Any guess is unbiased, and a good one gives
// a low variance. The weights that the survivors have without those divisions are a lower bound.
//
// Cost: that of a sweep with so many states in each layer. No factor may be negative.
// Source: Fearnhead and Clifford, "On-line inference for hidden Markov models via particle
// filters"; Bergman, Cire, van Hoeve and Hooker, "Decision Diagrams for Optimization", for
// restriction.
#pragma once

#include "layered/reversible.hpp"

namespace symcount::layered {

// The factors of a `Guide` for each layer. Empty for none.
using Guides = std::vector<float>;

struct Run {
  double estimate, at_least;  // Logarithms to base 2.
  std::size_t layers;         // That had states.
  bool whole;                 // Whether no state was dropped.
};

// One run for each seed, on all threads.
std::vector<Run> run_beams(const Maker& make, const Guides& guides, std::size_t width,
                           std::span<const Word> seeds, Control& control);

// A better lower bound, as a logarithm: half of the width goes to the states with the highest
// bounds. The other half is sampled, as the former may all be dead ends.
double run_restricted(const Maker& make, const Guides& guides, std::size_t width, Control& control);

// Better guides, fitted from the last layer to the first to the states of one run.
Guides learn(const Maker& make, Guides guides, std::size_t width, Word seed, Control& control);

}  // namespace symcount::layered
