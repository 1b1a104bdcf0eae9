// The search for paths, kept for questions.
#pragma once

#include <memory>

#include "layered/reversible.hpp"
#include "path_search/region.hpp"

namespace symcount::path_search {

// The paths of all queries together. An arc stands for any one of a bundle of parallel choices.
struct Bundled {
  Graph graph;  // Its weights are those of the choices, and its arcs name bundles instead.
  std::vector<Choices> bundles;
  std::vector<Query> queries;
  int least;       // The fewest inner vertices of a path.
  bool ascending;  // Whether the last choice of a path must have a higher number than its first.
  Integer unit;    // The weight that stands for 1. The count is scaled by some power of it.
};

layered::Maker maker(Bundled problem, Control& control);

}  // namespace symcount::path_search
