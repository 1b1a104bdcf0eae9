// A walk in which each element of an order takes a place between 0 and 1, above its predecessors.
// `engines/estimates/polytope.py` has the idea. Places are measured in bins.
#pragma once

#include <algorithm>
#include <cstdint>

namespace symcount::particles {

struct Placing {
  using Cell = double;  // The highest place of an element's predecessors so far.

  std::size_t size, bins;              // The bins are a power of two.
  const std::int64_t *starts, *heads;  // The arcs, by their lower element.
  // Falling functions of a place, each given at the ends of the bins and linear between them.
  // By element: the mass of its proposal above the place.
  const double* tails;
  // By arc: the worth of its head with that floor, before and after the arc's lower end is placed.
  const double *before, *after;

  std::size_t layers() const { return size; }
  std::size_t cells() const { return size; }

  double step(std::size_t element, Cell* floors, double uniform) const {
    const double* const tail = tails + element * (bins + 1);
    const double floor = floors[element], mass = (1 - uniform) * at(tails, element, floor);
    if (!(mass > 0)) return 0;
    const double* end = tail + 1;  // Of the bin, by a binary search without branches.
    for (std::size_t half = bins / 2; half; half /= 2) end += half * (end[half - 1] >= mass);
    const double density = end[-1] - end[0];
    const double place = static_cast<double>(end - tail) - (mass - end[0]) / density;
    double gain = 1 / density;
    for (auto arc = starts[element]; arc < starts[element + 1]; ++arc) {
      const double was = floors[heads[arc]], is = floors[heads[arc]] = std::max(was, place);
      const double worth = at(after, arc, is);
      if (!(worth > 0)) return 0;
      gain *= worth / at(before, arc, was);
    }
    return gain;
  }

 private:
  double at(const double* functions, std::size_t k, double place) const {
    const auto last = static_cast<std::int64_t>(bins) - 1;
    const std::int64_t bin = std::min(static_cast<std::int64_t>(place), last);
    const double* const ends = functions + k * (bins + 1) + bin;
    return ends[1] + (ends[0] - ends[1]) * (static_cast<double>(bin + 1) - place);
  }
};

}  // namespace symcount::particles
