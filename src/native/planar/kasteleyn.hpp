// Directions for the edges of a plane graph that give all perfect matchings the same sign.
//
// That is so if an odd number of edges run along each face, save one face in each component. We
// take a spanning forest of the dual graph, and mend each face by the edge to its parent.
#pragma once

#include <stdexcept>

#include "planar/embedding.hpp"

namespace symcount::planar {

// 1 for each edge that runs as its first dart does, and -1 for the others.
inline std::vector<int> kasteleyn_signs(Ends ends, const std::vector<int>& next_around) {
  std::vector<int> signs(ends.size() / 2, 1);
  const auto along_face = [&](int first, auto visit) {
    int d = first;
    do visit(d);
    while ((d = next_around[d ^ 1]) != first);
  };
  std::vector<char> found(ends.size());
  std::ptrdiff_t faces = 0, components = 0;
  for (int root = 0; root < std::ssize(ends); ++root) {
    if (found[root]) continue;
    std::vector<int> entries;  // Of each face, the dart by which it was found.
    const auto find = [&](int entry) {
      if (found[entry]) return;
      entries.push_back(entry);
      along_face(entry, [&](int d) { found[d] = true; });
    };
    find(root);
    for (std::size_t k = 0; k < entries.size(); ++k)
      along_face(entries[k], [&](int d) { find(d ^ 1); });
    for (std::size_t k = entries.size(); --k;) {
      bool odd = false;
      along_face(entries[k], [&](int d) { odd ^= (signs[d / 2] > 0) == (d % 2 == 0); });
      if (!odd) signs[entries[k] / 2] *= -1;
    }
    faces += std::ssize(entries);
    ++components;
  }

  // Euler's formula certifies the embedding, so that no count rests on the planarity test.
  std::vector<char> touched(ends.empty() ? 0 : std::ranges::max(ends) + 1);
  for (int v : ends) touched[v] = true;
  if (std::ranges::count(touched, true) - std::ssize(signs) + faces != 2 * components)
    throw std::logic_error("the embedding is not plane");
  return signs;
}

}  // namespace symcount::planar
