// The halves of paths that start at one end, grown by a vertex a round.
//
// Those with the same head form a family of sets: the vertices behind the head that the rest of the
// path is near enough to use. Halves that agree in these are merged.
#pragma once

#include "path_search/family.hpp"
#include "path_search/forecast.hpp"

namespace symcount::path_search {

template <std::size_t kWords>
class Halves {
  using Set = VertexSet<kWords>;

 public:
  using Round = std::vector<Family<kWords>>;  // By head.

  Halves(const Region& region, bool from_target, std::span<const std::int64_t> weights,
         Control& control)
      : region_(region, from_target), weights_(weights), control_(control) {}

  // Round k has the halves of k + 1 vertices.
  const std::vector<Round>& rounds() const { return rounds_; }
  void append(Round round) {
    last_effort_ = effort();
    rounds_.push_back(std::move(round));
  }

  Forecast forecast() const {
    std::vector<double> efforts;
    for (int head = 0; head < std::ssize(region_.into); ++head) efforts.push_back(effort(head));
    double kept = 0;
    if (!rounds_.empty())
      for (const auto& family : rounds_.back()) kept += family.size();
    return {region_, efforts, steps_left(), last_effort_ ? kept / last_effort_ : 1};
  }

  // How many members `add_next` looks at, for one head and for all.
  std::size_t effort(int head) const {
    if (!in_time(head)) return 0;
    if (rounds_.empty()) return region_.starts[head] != kNoArc;
    std::size_t members = 0;
    for (const Arc arc : region_.into[head]) members += rounds_.back()[arc.to].size();
    return members;
  }

  std::size_t effort() const {
    std::size_t members = 0;
    for (int head = 0; head < std::ssize(region_.into); ++head) members += effort(head);
    return members;
  }

  // Adds a family of the next round.
  void add_next(int head, Merger<kWords>& merger) const {
    if (effort(head) == 0) return;
    if (rounds_.empty()) {
      const Member<kWords> start{Set(kWords), weights_[region_.starts[head]]};
      return merger.add({&start, 1});
    }
    each_arc(rounds_.size(), head, [&](int tail, std::int64_t, const auto& grown) {
      merger.add(rounds_.back()[tail], grown);
    });
  }

  // Calls `use(tail, factor, grown)` for each arc by which halves come to a head in a later round
  // than the first. `grown` makes a member of that round of one before, or gives it the weight 0.
  void each_arc(std::size_t round, int head, const auto& use) const {
    Set ahead(kWords);
    for (const int vertex : region_.ahead(head, steps_left(round), control_)) ahead.add(vertex);
    for (const auto [tail, weight] : region_.into[head]) {
      control_.spend(kMemberWork * rounds_[round - 1][tail].size());
      Set behind(kWords);
      behind.add(tail);
      const std::int64_t factor = weights_[weight];
      use(tail, factor, [=](const Member<kWords>& half) {
        return Member{(half.set | behind) & ahead, half.weight * factor * !half.set.has(head)};
      });
    }
  }

 private:
  static constexpr std::uint64_t kMemberWork = 12 + 6 * kWords;

  // The most vertices that may follow a half of a round, or of the next one.
  int steps_left(std::size_t round) const { return region_.limit - static_cast<int>(round) - 1; }
  int steps_left() const { return steps_left(rounds_.size()); }
  bool in_time(int head) const { return region_.to_finish[head] <= steps_left(); }

  const OrientedRegion region_;
  const std::span<const std::int64_t> weights_;
  Control& control_;
  std::vector<Round> rounds_;
  std::size_t last_effort_ = 0;
};

}  // namespace symcount::path_search
