// Replaces gates, and the clauses that use them, by truth tables over the inputs.
//
// Idea: the variables that are not inputs tie clauses together into gadgets. A gadget goes if all
// those variables are gates, and each clause that is not a definition depends on few inputs. Such
// clauses are simulated with their cones, for 64 cases at a time.
//
// Cost: for each distinct set of k inputs, the size of the cones times 2^k / 64.
#pragma once

#include "gates/definitions.hpp"
#include "gates/truth_table.hpp"

namespace symcount {

struct Cone {
  std::vector<int> inputs;  // Rising.
  std::vector<Word> table;
};

struct Collapsed {
  std::vector<Cone> cones;
  std::vector<int> gone;  // The variables of the gates.
  Lists rest;
};

// Where the inputs were guessed, either all gadgets go or none does.
Collapsed collapse(const Lists& clauses, const Netlist& netlist, std::size_t most_inputs,
                   Control& control);

}  // namespace symcount
