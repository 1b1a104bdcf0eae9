// Finds the gates among clauses, from the inputs forwards.
//
// Idea: a clause is ready for a variable once all its other variables are inputs or gates. Ready
// clauses define the variable if they force one value in every case, and never both. If the
// variable is not counted, it is enough that all clauses against one of its literals are ready:
// that literal may as well be true whenever they let it, as in Plaisted and Greenbaum's encoding.
//
// Where all variables are counted, the inputs are guessed one by one, the most used first.
#pragma once

#include <string_view>

#include "cnf/clauses.hpp"
#include "support/control.hpp"

namespace symcount {

// The output is true if and only if each of the clauses holds without the negated output.
struct Gate {
  int output;
  std::vector<int> clauses;
};

struct Netlist {
  std::vector<char> is_input;  // By variable.
  std::vector<Gate> gates;     // Each after those that it reads.
  std::vector<char> defines;   // By clause: whether the gates' values always satisfy it.
  bool guessed = false;        // Whether the gates are counted variables.
};

// `counted` and `kept` have a flag for each variable. One that is kept never becomes a gate.
Netlist find_gates(const Lists& clauses, std::string_view counted, std::string_view kept,
                   Control& control);

}  // namespace symcount
