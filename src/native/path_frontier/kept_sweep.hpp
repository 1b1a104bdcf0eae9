// The sweep for cycles, kept for questions. Its choices are the edges.
#pragma once

#include <memory>

#include "path_frontier/schedule.hpp"
#include "support/compiled.hpp"

namespace symcount::path_frontier {

// The problem has no twins, and does not count by length. An edge weighs its weight divided by the
// unit of its earlier vertex, and the count is that of the cycles times the squares of all units.
std::unique_ptr<Compiled> keep(Problem problem, std::vector<Integer> units, Control& control);

}  // namespace symcount::path_frontier
