// The sweep for cycles, kept for questions. Its choices are the edges.
#pragma once

#include "layered/reversible.hpp"
#include "path_frontier/schedule.hpp"

namespace symcount::path_frontier {

// The problem has no twins, and does not count by length. An edge weighs its weight divided by the
// unit of its earlier vertex, and the count is that of the cycles times the squares of all units.
layered::Maker maker(Problem problem, std::vector<Integer> units);

}  // namespace symcount::path_frontier
