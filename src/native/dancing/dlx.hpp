// Algorithm DLX: visit every exact cover.
//
// Idea: cover the primary item with the fewest options, and try each of them in turn.
// Cost: at least one step a solution, in memory linear in the matrix.
// Source: Knuth, "Dancing links".
#pragma once

#include "dancing/links.hpp"
#include "support/meter.hpp"

namespace symcount::dancing {

class Dlx {
 public:
  Dlx(const Problem& problem, Control& control)
      : weights_(problem.weights), links_(problem), control_(control), meter_(control) {}

  // The weight of the covers of what remains: the part of the search from `done` to `done + share`.
  Integer count(double done = 0, double share = 1) {
    if (links_.stuck()) return 0;
    if (links_.solved()) return 1;
    int item = links_.forced_item();
    if (item == kNone) item = links_.scarcest(links_.live(), 0, links_.primary() / 64);
    share /= links_.size(item);

    const auto before = links_.mark();
    links_.cover(item);
    const auto covered = links_.mark();
    Integer sum;
    for (std::size_t k = before.removed; k < covered.removed; ++k, done += share) {
      const int option = links_.removed()[k];
      control_.report(done);
      links_.commit(option, item);
      meter_.spend(kWorkPerStep * (1 + links_.removed().size() - covered.removed));
      if (const Integer rest = count(done, share)) sum += weights_[option] * rest;
      meter_.spend(kWorkPerStep * sum.words().size());
      links_.undo(covered);
    }
    links_.undo(before);
    return sum;
  }

 private:
  std::span<const Integer> weights_;
  Links links_;
  Control& control_;
  Meter meter_;
};

}  // namespace symcount::dancing
