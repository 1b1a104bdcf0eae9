// Knuth's Simpath: decide edge after edge, and merge choices that leave the same mate array.
//
// mate[p] is the other end of the piece of path that ends at p: its twin while p is untouched, and
// `kInner` once p lies inside a piece. The source and target start as mates, as if an extra edge
// joined them, so a path and a cycle are both complete when an edge joins two mates.
#pragma once

#include "simpath/diagram.hpp"
#include "simpath/ports.hpp"

namespace symcount::simpath {

class Simpath {
 public:
  Simpath(const Ports& ports, Control& control)
      : ports_(ports),
        control_(control),
        mate_(ports.twin),
        states_(control),
        next_states_(control),
        index_(control) {}

  Diagram build() {
    frontier_ = ports_.start();
    states_.assign(frontier_.rbegin(), frontier_.rend());
    std::vector<Level> levels;
    for (edge_ = 0; edge_ < std::ssize(ports_.edges); ++edge_) {
      levels.push_back(expand());
      control_.report(static_cast<double>(edge_) / ports_.edges.size());
    }
    return reduce(levels);
  }

 private:
  static constexpr int kInner = -1;

  // For each state, where leaving out and taking the edge lead: a terminal, or a state of the next
  // level, numbered from `kTerminals`.
  using Level = ChargedVector<std::pair<Ref, Ref>>;

  Level expand() {
    const std::size_t width = frontier_.size(), count = std::exchange(next_count_, 0);
    const auto &entering = ports_.entering[edge_], &leaving = ports_.leaving[edge_];
    frontier_.insert(frontier_.end(), entering.begin(), entering.end());
    next_frontier_ = frontier_;
    for (const int port : leaving) std::erase(next_frontier_, port);
    index_.reset(2 * count);

    Level level(count, control_);
    for (std::size_t state = 0; state < count; ++state) {
      if (state % 64 == 0) control_.spend(64 * (100 + 5 * width));
      for (std::size_t i = 0; i < width; ++i) mate_[frontier_[i]] = states_[state * width + i];
      for (const int port : entering) mate_[port] = ports_.twin[port];
      level[state].first = successor();
      level[state].second = take_edge();
    }
    states_.swap(next_states_);
    frontier_.swap(next_frontier_);
    return level;
  }

  Ref take_edge() {
    const auto [u, v] = ports_.edges[edge_];
    const int w = mate_[u], x = mate_[v];
    if (w == kInner || x == kInner) return kEmpty;
    mate_[u] = mate_[v] = kInner;
    if (w == v) return edge_ >= ports_.last_required_entry && settled(frontier_) ? kUnit : kEmpty;
    mate_[w] = x;
    mate_[x] = w;
    return successor();
  }

  // Whether these ports can do without any more edges.
  bool settled(const std::vector<int>& ports) const {
    return std::ranges::all_of(ports, [&](int port) {
      return mate_[port] == kInner || (mate_[port] == ports_.twin[port] && !ports_.required[port]);
    });
  }

  // The state of the next level that has the present mates.
  Ref successor() {
    if (!settled(ports_.leaving[edge_])) return kEmpty;
    const std::size_t width = next_frontier_.size(), end = (next_count_ + 1) * width;
    if (next_states_.size() < end) next_states_.resize(end + 1024);
    int* const mates = next_states_.data() + next_count_ * width;
    Word hash = 0;
    for (std::size_t i = 0; i < width; ++i)
      hash = hash * 1000003 + (mates[i] = mate_[next_frontier_[i]]);
    Ref& slot = index_.find(mix(1, hash), [&](Ref other) {
      return std::equal(mates, mates + width, next_states_.data() + (other - kTerminals) * width);
    });
    if (slot == kEmpty) slot = kTerminals + static_cast<Ref>(next_count_++);
    return slot;
  }

  // From the last level up. A state that outlasts the edges has completed nothing.
  Diagram reduce(std::vector<Level>& levels) {
    Diagram diagram(control_);
    ChargedVector<Ref> below(kTerminals + next_count_, kEmpty, control_), here(control_);
    for (; !levels.empty(); levels.pop_back()) {
      below[kUnit] = kUnit;
      here.assign(kTerminals, kEmpty);
      index_.reset(levels.back().size());
      for (const auto& [lo, hi] : levels.back()) {
        control_.poll();
        here.push_back(diagram.reduced({levels.size() - 1, below[lo], below[hi]}, index_));
      }
      below.swap(here);
    }
    diagram.root = below[kTerminals];
    return diagram;
  }

  const Ports& ports_;
  Control& control_;
  int edge_ = 0;
  std::vector<int> mate_, frontier_, next_frontier_;
  ChargedVector<int> states_, next_states_;  // The mates of the frontier, state after state.
  std::size_t next_count_ = 1;
  Index index_;
};

}  // namespace symcount::simpath
