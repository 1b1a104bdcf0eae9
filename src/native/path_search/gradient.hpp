// The derivative of the count of paths by the weight of each arc, from halves that meet.
//
// Idea: the completions of a half at the middle weigh as much as its disjoint partners. Those of a
// shorter half are the sum over the halves that it grows into. The paths through an arc are the
// halves before it times the completions after it.
//
// Cost: a few counts, but every twin is a middle. Weights must be positive, or halves would cancel.
#pragma once

#include <map>

#include "path_search/meeting.hpp"
#include "path_search/partners.hpp"

namespace symcount::path_search {

struct Derivatives {
  Integer count;
  std::map<std::pair<int, int>, Integer> by_arc;  // By tail and head in the graph.
};

template <std::size_t kWords>
class Gradient {
 public:
  // It adds to `found`.
  Gradient(Meeting<kWords>& meeting, Derivatives& found)
      : region_(meeting.region_),
        weights_(meeting.weights_),
        control_(meeting.control_),
        team_(meeting.team_),
        found_(found) {
    while (meeting.rounds_left() > 0) meeting.grow(meeting.next_side());
    sides_.emplace_back(meeting.first_, false, region_.source(), control_);
    sides_.emplace_back(meeting.second_, true, region_.source(), control_);
    for (int worker = 0; worker < team_.size(); ++worker) workers_.emplace_back(control_);
  }

  void run() {
    team_.for_each(region_.source(), [&](std::size_t middle, int worker) {
      meet(static_cast<int>(middle), workers_[worker]);
    });
    for (Side& side : sides_)
      for (std::size_t round = side.completions.size(); round-- > 0;)
        team_.for_each(region_.source(), [&](std::size_t head, int worker) {
          pull(side, round, static_cast<int>(head), side.halves.rounds()[round][head],
               side.completions[round][head].data(), workers_[worker].places);
        });
  }

 private:
  using Members = std::span<const Member<kWords>>;

  struct Side {
    Side(const Halves<kWords>& halves, bool from_target, int heads, Control& control)
        : halves(halves), from_target(from_target), locks(heads) {
      for (const auto& round : halves.rounds()) {
        auto& by_head = completions.emplace_back();
        for (const auto& family : round) by_head.emplace_back(family.size(), control);
      }
    }

    const Halves<kWords>& halves;
    const bool from_target;
    std::vector<std::vector<ChargedVector<Wide>>> completions;  // Laid out as the rounds are.
    std::vector<std::mutex> locks;                              // By head.
  };

  struct alignas(64) Worker {
    explicit Worker(Control& control)
        : merger(control),
          partners(control),
          places(control),
          before(control),
          after(control),
          of_before(control),
          of_after(control) {}
    Merger<kWords> merger;
    Partners<kWords> partners;
    Places<kWords> places;
    Family<kWords> before, after;
    ChargedVector<std::int64_t> of_before, of_after;
  };

  void meet(int middle, Worker& worker) {
    auto& [merger, partners, places, before, after, of_before, of_after] = worker;
    Side &first = sides_[0], &second = sides_[1];
    if (region_.exits[middle] != kNoArc) end_early(middle);
    first.halves.add_next(middle, merger);
    merger.drain(before);
    if (before.empty()) return;
    second.halves.add_next(middle, merger);
    merger.drain(after);
    std::size_t at = after.size();
    const std::size_t longest = at;
    for (const auto& round : second.halves.rounds())
      after.insert(after.end(), round[middle].begin(), round[middle].end());
    of_before.resize(before.size()), of_after.resize(after.size());
    partners.find(before, after, of_before.data(), of_after.data());
    pull(first, first.completions.size(), middle, before, of_before.data(), places);
    pull(second, second.completions.size(), middle, Members(after).first(longest), of_after.data(),
         places);
    const std::lock_guard lock(second.locks[middle]);
    for (auto& round : second.completions)
      for (Wide& completions : round[middle]) completions += of_after[at++];
  }

  // The paths that end at this head, as they are too short to have a middle.
  void end_early(int head) {
    Side& first = sides_[0];
    const std::lock_guard lock(first.locks[head]);
    Wide total = 0;
    for (const auto& round : first.halves.rounds())
      for (const auto& half : round[head]) total += half.weight;
    for (auto& round : first.completions)
      for (Wide& completions : round[head]) completions += weights_[region_.exits[head]];
    book(region_.names[head], region_.target_name, total);
  }

  // Hands the completions of one family of a round back to the halves that it grew from.
  void pull(Side& side, std::size_t round, int head, Members family, const auto* completions,
            Places<kWords>& places) {
    if (family.empty()) return;
    const int name = region_.names[head];
    if (round == 0) {
      if (side.from_target) return book(name, region_.target_name, *completions);
      book(region_.names.back(), name, *completions);
      const std::lock_guard lock(mutex_);
      found_.count += Integer::from_wide(Wide(*completions) * family[0].weight);
      return;
    }
    places.index(family);
    side.halves.each_arc(round, head, [&](int tail, std::int64_t factor, const auto& grown) {
      const std::lock_guard lock(side.locks[tail]);
      Wide* earlier = side.completions[round - 1][tail].data();
      Wide total = 0;
      for (const auto& half : side.halves.rounds()[round - 1][tail]) {
        if (const Member<kWords> longer = grown(half); longer.weight) {
          const Wide onward = completions[places.of(family, longer.set)];
          total += onward * half.weight;
          *earlier += onward * factor;
        }
        ++earlier;
      }
      side.from_target ? book(name, region_.names[tail], total)
                       : book(region_.names[tail], name, total);
    });
  }

  void book(int tail, int head, Wide derivative) {
    const std::lock_guard lock(mutex_);
    found_.by_arc[{tail, head}] += Integer::from_wide(derivative);
  }

  const Region& region_;
  const std::span<const std::int64_t> weights_;
  Control& control_;
  Team& team_;
  Derivatives& found_;
  std::mutex mutex_;
  std::deque<Side> sides_;
  std::deque<Worker> workers_;
};

}  // namespace symcount::path_search
