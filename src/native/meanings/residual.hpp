// A gadget, some of whose own variables have been replaced by functions of the inputs.
#pragma once

#include "meanings/diagrams.hpp"

namespace symcount::meanings {

// The inputs are the first variables. Each gets its level when it is first needed, above all that
// have one, so that a step of a counter only puts a node on top of the earlier steps.
class Residual {
 public:
  struct Clause {
    std::vector<int> open, inputs;  // The latter are those that are not yet part of `met`.
    Id met = kNone;                 // Where it holds without its open literals.
  };

  Residual(const Lists& given, int inputs, int variables, Diagrams& diagrams)
      : diagrams(diagrams),
        holding(occurrences(given, variables)),
        clauses(given.size()),
        is_open(variables + 1, true),
        input_at(inputs + 1),
        levels_(inputs + 1),
        free_level_(inputs) {
    for (int c = 0; c < given.size(); ++c)
      for (const int literal : given[c])
        (std::abs(literal) > inputs ? clauses[c].open : clauses[c].inputs).push_back(literal);
    std::fill_n(is_open.begin(), inputs + 1, false);
  }

  int level(int input) {
    if (!levels_[input]) input_at[levels_[input] = free_level_--] = input;
    return levels_[input];
  }

  Id met(int c) {
    Clause& clause = clauses[c];
    for (int& literal : clause.inputs) literal = literal > 0 ? level(literal) : -level(-literal);
    const Id own = diagrams.clause(std::exchange(clause.inputs, {}));
    return clause.met = diagrams.apply(Diagrams::kEither, clause.met, own);
  }

  int variables() const { return static_cast<int>(is_open.size()) - 1; }

  // Where a clause that has no other open literal makes this one true.
  Id forced(int literal) {
    Id where = kNone;
    for (const int c : holding[slot(literal)])
      if (clauses[c].open.size() == 1)
        where = diagrams.apply(Diagrams::kEither, where, diagrams.negation(met(c)));
    return where;
  }

  // The literal is true just there. The clauses that forced it hold by that.
  void substitute(int literal, Id where) {
    is_open[std::abs(literal)] = false;
    for (const auto& [own, value] :
         {std::pair(literal, where), {-literal, diagrams.negation(where)}})
      for (const int c : holding[slot(own)]) {
        Clause& clause = clauses[c];
        std::erase(clause.open, own);
        const bool holds = own == literal && clause.open.empty();
        clause.met = holds ? kOne : diagrams.apply(Diagrams::kEither, clause.met, value);
      }
  }

  Diagrams& diagrams;
  const Index holding;
  std::vector<Clause> clauses;
  std::vector<char> is_open;  // By variable.
  std::vector<int> input_at;  // By level.

 private:
  std::vector<int> levels_;
  int free_level_;
};

}  // namespace symcount::meanings
