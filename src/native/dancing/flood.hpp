// The components of DXD, found afresh by breadth-first search.
//
// Cost: linear in the cells of the component that is split.
#pragma once

#include "dancing/part.hpp"
#include "support/meter.hpp"

namespace symcount::dancing {

class Flood {
 public:
  Flood(const Links& links, Meter&)
      : builder_(links), seen_items_(links.items()), seen_options_(links.options()) {}

  std::vector<Part> split(const Links& links, std::span<const int> /*removed*/,
                          std::span<const int> seeds, Meter&) {
    forget();
    std::vector<Part> parts;
    for (const int seed : seeds)
      if (!seen_items_.contains(seed)) parts.push_back(spread(links, seed));
    return parts;
  }

  void restore(const Links&) {}

  Part part_of(const Links& links, int item) {
    forget();
    return spread(links, item);
  }

 private:
  void forget() {
    seen_items_.clear();
    seen_options_.clear();
  }

  Part spread(const Links& links, int seed) {
    seen_items_.insert(seed);
    queue_.assign(1, seed);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      builder_.add(queue_[next]);
      links.for_column(queue_[next], [&](int cell) {
        if (!seen_options_.insert(links.option_at(cell))) return;
        for (const int other : links.cells_of(links.option_at(cell)))
          if (seen_items_.insert(links.item_at(other))) queue_.push_back(links.item_at(other));
      });
    }
    return builder_.finish(links);
  }

  PartBuilder builder_;
  Seen seen_items_, seen_options_;
  std::vector<int> queue_;
};

}  // namespace symcount::dancing
