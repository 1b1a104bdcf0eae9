// Algebraic decision diagrams with exact integer leaves, processed breadth first.
//
// Idea: a diagram is one table of nodes for each of its variables, and a table of leaves. An
// operation goes down the levels to list the pairs of operands that it meets, evaluates the pairs
// of leaves, and comes back up merging equal nodes. Each step is a loop over a whole level, which
// threads share. Edges lead to the very next level, so a node may have two equal children; such
// nodes are not part of the canonical diagram, and `size` leaves them out.
//
// A diagram owns its tables and an operation writes only nodes that its result reaches, as a
// copying garbage collector does. Dropping an operand thus frees every dead node.
//
// Cost: linear in the pairs of operands met, at most the product of the two sizes.
// Sources: Bahar et al., "Algebraic Decision Diagrams and Their Applications"; Ochi, Yasuoka and
// Yajima, "Breadth-First Manipulation of Very Large Binary-Decision Diagrams".
#pragma once

#include "add/table.hpp"

namespace symcount::add {

// A row of `nodes` is one word: the ids of two children. Id 0 is the zero function on all levels.
struct Level {
  int variable;
  Table nodes;
};

struct Diagram {
  std::vector<Level> levels;  // By rising variable, from the root down.
  Table leaves;
  Id root;
};

Diagram constant(const Integer& value, Workers& workers);

// The function that is `low` where the variable is false, and `high` where it is true.
Diagram choice(int variable, const Integer& low, const Integer& high, Workers& workers);

// 1 where an even number of the variables is true, and -1 elsewhere.
Diagram parity(std::vector<int> variables, Workers& workers);

Diagram sum(const Diagram& f, const Diagram& g, Workers& workers);
Diagram product(const Diagram& f, const Diagram& g, Workers& workers);

// Additive quantification: the sum of the two cofactors. The variable must have a level in `f`.
Diagram sum_out(Diagram f, int variable, Workers& workers);

// The value of a diagram without levels.
Integer value(const Diagram& f);

struct Size {
  std::size_t nodes = 0;  // Leaves included.
  std::size_t leaves = 0;
};

// Of the canonical, fully reduced diagram.
Size size(const Diagram& f, Workers& workers);

}  // namespace symcount::add
