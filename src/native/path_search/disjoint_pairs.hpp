// The total weight of the pairs of disjoint sets, one from each of two families.
//
// Idea: take all pairs, less those that meet. A pair that meets has a last common vertex, and is
// disjoint in the vertices after it. So for each vertex we recur on the members that hold it, cut
// down to their later vertices. Members that have become equal are merged on the way, vertices
// that only one family uses are forgotten, and small families are compared pair by pair.
//
// Cost: at most 2^k steps for each member of k vertices, and far fewer where members overlap.
// Source: the sum is the inclusion-exclusion of Bjoerklund, Husfeldt, Kaski and Koivisto, "Counting
// paths and packings in halves". The recursion is that of frequent itemset mining.
#pragma once

#include <deque>
#include <utility>

#include "path_search/numbering.hpp"
#include "support/meter.hpp"

namespace symcount::path_search {

// For one thread. The absolute weights of each family must sum to less than 2^63.
template <std::size_t kWords>
class DisjointPairs {
  using Set = VertexSet<kWords>;
  using Members = std::span<const Member<kWords>>;

 public:
  explicit DisjointPairs(Control& control) : control_(control), meter_(control), merger_(control) {}

  // In two's complement.
  Wide count(Members a, Members b, std::size_t depth = 0) {
    if (a.size() > b.size()) std::swap(a, b);
    if (a.size() <= kFew) return one_by_one(a, b);
    const Numbering<kWords> numbering(a, b);
    if constexpr (kWords > 1)
      if (numbering.size() <= 64) return narrow_.by_vertex(a, b, numbering, depth);
    return by_vertex(a, b, numbering, depth);
  }

  template <std::size_t kOld>
  Wide by_vertex(std::span<const Member<kOld>> a, std::span<const Member<kOld>> b,
                 const Numbering<kOld>& numbering, std::size_t depth) {
    while (levels_.size() <= depth) levels_.emplace_back(control_);
    auto& [of_a, of_b] = levels_[depth];
    const auto renamed = [&](const auto& set) { return numbering.template of<kWords>(set); };
    meter_.spend(kCallWork + kRenamingWork * (a.size() + b.size()));
    Wide total = Wide(deal(a, renamed, of_a)) * Wide(deal(b, renamed, of_b));
    for (int vertex = 0; vertex < numbering.size(); ++vertex) {
      Family<kWords>&with_a = of_a[vertex], &with_b = of_b[vertex];
      meter_.spend(kMemberWork * (with_a.size() + with_b.size()));
      merge(with_a);
      merge(with_b);
      total -= count(with_a, with_b, depth + 1);
      deal(Members(with_a), std::identity(), of_a);
      deal(Members(with_b), std::identity(), of_b);
      with_a.clear();
      with_b.clear();
    }
    return total;
  }

 private:
  static constexpr std::size_t kFew = 32;
  static constexpr std::uint64_t kCallWork = 2000, kRenamingWork = 20 + 5 * kWords,
                                 kMemberWork = 16 + 6 * kWords;

  // For each vertex, the members in which it came first, without it.
  using Piles = std::vector<Family<kWords>>;
  struct Level {
    explicit Level(Control& control) : a(64 * kWords, Family<kWords>(control)), b(a) {}
    Piles a, b;
  };

  void merge(Family<kWords>& family) {
    if (family.size() <= kFew) return;
    merger_.add(family);
    merger_.drain(family);
  }

  // Returns the total weight.
  static std::int64_t deal(auto members, const auto& rename, Piles& piles) {
    std::int64_t total = 0;
    for (const auto& member : members) {
      total += member.weight;
      Set set = rename(member.set);
      if (const int first = set.take_first(); first >= 0)
        piles[first].push_back({set, member.weight});
    }
    return total;
  }

  Wide one_by_one(Members few, Members many) {
    meter_.spend(few.size() * many.size() * kWords / 2);
    Wide total = 0;
    for (const auto& [set, weight] : few) total += Wide(weight) * Wide(weight_apart(set, many));
    return total;
  }

  static std::int64_t weight_apart(const Set set, Members members) {
    std::int64_t total = 0;
    for (const auto& other : members) total += other.weight & -std::int64_t{!other.set.meets(set)};
    return total;
  }

  Control& control_;
  Meter meter_;
  Merger<kWords> merger_;
  std::deque<Level> levels_;
  std::conditional_t<(kWords > 1), DisjointPairs<1>, Control&> narrow_{control_};
};

}  // namespace symcount::path_search
