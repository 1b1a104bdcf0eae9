// The likely sizes of the rounds of halves that are yet to be made.
//
// Halves multiply like walks that stay in time, except that each round keeps only a share of them.
#pragma once

#include <numeric>

#include "path_search/oriented_region.hpp"

namespace symcount::path_search {

class Forecast {
 public:
  // The next round looks at so many halves for each head, and `steps` vertices may follow it.
  Forecast(const OrientedRegion& region, std::vector<double> efforts, int steps, double share)
      : region_(region), efforts_(std::move(efforts)), steps_(steps), share_(share) {}

  double effort() const { return std::accumulate(efforts_.begin(), efforts_.end(), 0.0); }
  double effort(int head) const { return efforts_[head]; }
  double size(int head) const { return share_ * efforts_[head]; }

  void advance() {
    --steps_;
    std::vector<double> next(efforts_.size());
    for (std::size_t head = 0; head < next.size(); ++head)
      if (region_.to_finish[head] <= steps_)
        for (const Arc arc : region_.into[head]) next[head] += size(arc.to);
    efforts_ = std::move(next);
  }

 private:
  const OrientedRegion& region_;
  std::vector<double> efforts_;
  int steps_;
  const double share_;
};

}  // namespace symcount::path_search
