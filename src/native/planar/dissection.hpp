// Stages of elimination by nested dissection: a separator comes after the parts that it separates.
//
// The separator is the narrowest of the middle levels of a breadth-first search from a remote
// vertex. A part that is small, or has no narrow level, is a single stage.
//
// Source: George and Liu, "An Automatic Nested Dissection Algorithm for Irregular Finite Element
// Problems".
#pragma once

#include <cmath>
#include <numeric>

#include "planar/embedding.hpp"

namespace symcount::planar {

// The stage of each vertex. Lower stages come first.
inline std::vector<int> dissect(int vertices, Ends ends) {
  constexpr std::size_t kSmall = 32;
  std::vector<std::vector<int>> neighbours(vertices);
  for (std::size_t d = 0; d < ends.size(); ++d) neighbours[ends[d]].push_back(ends[d ^ 1]);
  std::vector<int> stages(vertices, kNone), levels(vertices, kNone);

  // The vertices without a stage that the root reaches, by rising level.
  const auto search = [&](int root) {
    std::vector<int> part{root};
    levels[root] = 0;
    for (std::size_t k = 0; k < part.size(); ++k)
      for (int v : neighbours[part[k]])
        if (stages[v] == kNone && levels[v] == kNone)
          levels[v] = levels[part[k]] + 1, part.push_back(v);
    return part;
  };

  std::vector<int> roots(vertices);
  std::iota(roots.begin(), roots.end(), 0);
  for (int stage = vertices; !roots.empty();) {
    if (stages[roots.back()] != kNone) {
      roots.pop_back();
      continue;
    }
    std::vector<int> part = search(roots.back());
    for (int v : part) levels[v] = kNone;
    part = search(part.back());
    std::vector<int> widths(part.size());
    for (int v : part) ++widths[levels[v]];
    const auto middle = widths.begin() + levels[part[part.size() * 2 / 5]];
    const auto cut =
        std::min_element(middle, widths.begin() + levels[part[part.size() * 3 / 5]] + 1);
    const bool whole = part.size() <= kSmall || *cut > 3 * std::sqrt(part.size());
    --stage;
    for (int v : part) {
      if (whole || levels[v] == cut - widths.begin())
        stages[v] = stage;
      else
        roots.push_back(v);
      levels[v] = kNone;
    }
  }
  return stages;
}

}  // namespace symcount::planar
