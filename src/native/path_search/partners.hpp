// For each member of two families, the weight of the other's members that are disjoint from it.
//
// Idea: this is the gradient of `DisjointPairs`, by the same recursion. A member that is cut down
// or merged links to what it became, and in the end gathers what the members along its links met.
//
// Cost: about twice that of the count.
#pragma once

#include <deque>

#include "path_search/numbering.hpp"
#include "path_search/places.hpp"
#include "support/meter.hpp"

namespace symcount::path_search {

// For one thread. The absolute weights of each family must sum to less than 2^63.
template <std::size_t kWords>
class Partners {
  using Set = VertexSet<kWords>;
  using Members = std::span<const Member<kWords>>;

 public:
  explicit Partners(Control& control) : control_(control), meter_(control), places_(control) {}

  void find(Members a, Members b, std::int64_t* of_a, std::int64_t* of_b, std::size_t depth = 0) {
    if (a.size() > b.size()) return find(b, a, of_b, of_a, depth);
    if (a.size() <= kFew) return one_by_one(a, b, of_a, of_b);
    const Numbering<kWords> numbering(a, b);
    while (levels_.size() <= depth) levels_.push_back({Side(control_), Side(control_)});
    auto& [first, second] = levels_[depth];
    const std::int64_t total_a = first.open(a, numbering), total_b = second.open(b, numbering);
    for (int vertex = 0; vertex < numbering.size(); ++vertex) {
      meter_.spend(kMemberWork * (first.piles[vertex].size() + second.piles[vertex].size()));
      std::int64_t *const with_a = first.take(vertex, places_), *const with_b =
                                                                    second.take(vertex, places_);
      find(first.taken, second.taken, with_a, with_b, depth + 1);
    }
    first.close(a.size(), total_b, of_a);
    second.close(b.size(), total_a, of_b);
  }

 private:
  static constexpr std::size_t kFew = 32;
  static constexpr std::uint64_t kMemberWork = 30 + 10 * kWords;

  // Its nodes are the members, and then those of each pile once it is merged.
  struct Side {
    struct Waiting {
      Member<kWords> member;
      std::size_t node;
    };

    explicit Side(Control& control)
        : piles(64 * kWords, ChargedVector<Waiting>(control)),
          taken(control),
          met(control),
          links(control) {}

    // Returns the total weight.
    std::int64_t open(Members members, const Numbering<kWords>& numbering) {
      met.assign(members.size(), 0), links.assign(members.size(), 0);
      std::int64_t total = 0;
      for (std::size_t node = 0; node < members.size(); ++node) {
        total += members[node].weight;
        deal({numbering.template of<kWords>(members[node].set), members[node].weight}, node);
      }
      return total;
    }

    void deal(Member<kWords> member, std::size_t node) {
      if (const int first = member.set.take_first(); first >= 0)
        piles[first].push_back({member, node});
    }

    // Merges a pile into `taken`, and returns the room for what its members meet.
    std::int64_t* take(int vertex, Places<kWords>& places) {
      const std::size_t base = met.size();
      taken.clear();
      places.reset(piles[vertex].size());
      for (const auto& [member, node] : piles[vertex])
        links[node] = base + places.add(taken, member);
      piles[vertex].clear();
      met.resize(base + taken.size()), links.resize(met.size());
      for (std::size_t k = 0; k < taken.size(); ++k) deal(taken[k], base + k);
      return met.data() + base;
    }

    void close(std::size_t members, std::int64_t others, std::int64_t* partners) {
      for (std::size_t node = met.size(); node-- > 0;)
        if (links[node]) met[node] += met[links[node]];
      for (std::size_t node = 0; node < members; ++node) partners[node] = others - met[node];
    }

    std::vector<ChargedVector<Waiting>> piles;  // By the first vertex, which they no longer hold.
    Family<kWords> taken;
    ChargedVector<std::int64_t> met;   // By node.
    ChargedVector<std::size_t> links;  // By node: a later one, or 0.
  };

  void one_by_one(Members few, Members many, std::int64_t* __restrict of_few,
                  std::int64_t* __restrict of_many) {
    meter_.spend(few.size() * many.size() * kWords);
    std::fill_n(of_many, many.size(), 0);
    for (const auto& [set, weight] : few) {
      std::int64_t total = 0;
      for (std::size_t k = 0; k < many.size(); ++k) {
        const std::int64_t apart = -std::int64_t{!many[k].set.meets(set)};
        total += many[k].weight & apart;
        of_many[k] += weight & apart;
      }
      *of_few++ = total;
    }
  }

  Control& control_;
  Meter meter_;
  Places<kWords> places_;
  std::deque<std::array<Side, 2>> levels_;
};

}  // namespace symcount::path_search
