// The layers of a sweep, kept so that they can be visited from the last to the first.
//
// Idea: keep them all while they fit. Otherwise keep every second, every fourth and so on, and on
// the way back sweep again from each of these checkpoints, keeping what then fits.
// Source: Griewank, "Achieving logarithmic growth of temporal and spatial complexity in reverse
// automatic differentiation".
#pragma once

#include "layered/driver.hpp"

namespace symcount::layered {

class History {
 public:
  // Sweeps from a layer, or else from the start, up to the layer `last`.
  History(Programme& programme, const Snapshot* from, std::size_t last, Control& control);

  const Outcome& outcome() const { return outcome_; }
  std::size_t bytes() const { return bytes_; }

  // Visits each layer that a sweep from the start came to.
  void rewind(Programme& programme, const std::function<void(const Snapshot&)>& visit,
              Control& control) const;

 private:
  void offer(const Snapshot::Heading& heading, const Chunks& chunks, Team& team, Control& control);

  std::size_t first_, last_, stride_ = 1, bytes_ = 0;
  std::vector<Snapshot> kept_;
  Outcome outcome_;
};

}  // namespace symcount::layered
