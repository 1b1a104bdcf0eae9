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
  static constexpr std::size_t kBatch = 32;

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
    proposed_mates_.resize(2 * kBatch * next_frontier_.size());

    Level level(count, control_);
    for (std::size_t state = 0; state < count; ++state) {
      for (std::size_t i = 0; i < width; ++i) mate_[frontier_[i]] = states_[state * width + i];
      for (const int port : entering) mate_[port] = ports_.twin[port];
      propose(level[state].first);
      take_edge(level[state].second);
      if (state % kBatch == 0) merge_proposals();
    }
    merge_proposals();
    states_.swap(next_states_);
    frontier_.swap(next_frontier_);
    return level;
  }

  void take_edge(Ref& child) {
    const auto [u, v] = ports_.edges[edge_];
    const int w = mate_[u], x = mate_[v];
    if (w == kInner || x == kInner) return;
    mate_[u] = mate_[v] = kInner;
    if (w == v) {
      if (edge_ >= ports_.last_required_entry && settled(frontier_)) child = kUnit;
      return;
    }
    mate_[w] = x;
    mate_[x] = w;
    propose(child);
  }

  // Whether these ports can do without any more edges.
  bool settled(const std::vector<int>& ports) const {
    return std::ranges::all_of(ports, [&](int port) {
      return mate_[port] == kInner || (mate_[port] == ports_.twin[port] && !ports_.required[port]);
    });
  }

  // Asks that `child`, now `kEmpty`, become the state of the next level with the present mates.
  void propose(Ref& child) {
    if (!settled(ports_.leaving[edge_])) return;
    int* mates = proposed_mates_.data() + proposals_.size() * next_frontier_.size();
    Word hash = 0;
    for (const int port : next_frontier_) hash = hash * 1000003 + (*mates++ = mate_[port]);
    proposals_.emplace_back(&child, mix(1, hash));
    index_.prefetch(proposals_.back().second);
  }

  // Looking states up in batches lets the waits for memory overlap.
  void merge_proposals() {
    const std::size_t width = next_frontier_.size();
    control_.spend(kBatch * (50 + 5 * width));
    const auto stored = [&](Ref state) {
      return next_states_.data() + (state - kTerminals) * width;
    };
    const std::size_t room = (next_count_ + proposals_.size()) * width;
    if (next_states_.size() < room) next_states_.resize(room);
    const int* mates = proposed_mates_.data();
    for (const auto& [child, hash] : proposals_) {
      Ref& slot = index_.find(
          hash, [&](Ref other) { return std::equal(mates, mates + width, stored(other)); });
      if (slot == kEmpty) {
        slot = kTerminals + static_cast<Ref>(next_count_++);
        std::copy_n(mates, width, stored(slot));
      }
      *child = slot;
      mates += width;
    }
    proposals_.clear();
  }

  // From the last level up. A state that outlasts the edges has completed nothing.
  Diagram reduce(std::vector<Level>& levels) {
    Diagram diagram(control_);
    ChargedVector<Ref> below(kTerminals + next_count_, kEmpty, control_), here(control_);
    for (; !levels.empty(); levels.pop_back()) {
      below[kUnit] = kUnit;
      here.assign(kTerminals, kEmpty);
      index_.reset(levels.back().size());
      const auto node = [&](std::size_t state) {
        const auto [lo, hi] = levels.back()[state];
        return Node{levels.size() - 1, below[lo], below[hi]};
      };
      for (std::size_t state = 0, count = levels.back().size(); state < count; ++state) {
        control_.poll();
        if (state + kBatch < count) index_.prefetch(node(state + kBatch).hash());
        here.push_back(diagram.reduced(node(state), index_));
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
  HashIndex index_;
  std::vector<std::pair<Ref*, Word>> proposals_;  // A child to fill in, and the hash of its mates.
  std::vector<int> proposed_mates_;
};

}  // namespace symcount::simpath
