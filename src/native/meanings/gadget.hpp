// What a set of clauses says of its inputs, once its own variables are eliminated.
#pragma once

#include <optional>

#include "meanings/diagrams.hpp"

namespace symcount::meanings {

struct Meaning {
  std::vector<int> inputs;  // Those that matter, in the order of the levels.
  // For each input, the low and the high child of each node. Node 0 has no solution, on all levels.
  // The root and the leaf with a solution are node 1, unless there is `none`.
  std::vector<std::vector<int>> levels;
  bool none = false;
  std::optional<Lists> clauses;  // The same, if few clauses can say it.
};

// The variables are numbered from 1, with the inputs first. Unless they are `projected` away, the
// others must be functions of the inputs. Nothing if they are not, or if patience runs out.
std::optional<Meaning> meaning_of(const Lists& clauses, int inputs, int variables, bool projected,
                                  std::int64_t& patience, Control& control);

}  // namespace symcount::meanings
