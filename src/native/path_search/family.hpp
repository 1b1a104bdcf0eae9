// Weighted families of vertex sets, and a table that merges their equal members.
#pragma once

#include <functional>
#include <utility>

#include "support/control.hpp"
#include "support/vertex_set.hpp"

namespace symcount::path_search {

template <std::size_t kWords>
struct Member {
  VertexSet<kWords> set{kWords};
  std::int64_t weight = 0;
};

template <std::size_t kWords>
using Family = ChargedVector<Member<kWords>>;

// The hash is a sum over the vertices of a set, and a merged family is in its order. Giving all
// members the same vertex, or taking it from them, only rotates that order. So the next merge walks
// through the table in a few passes, where a mixing hash would miss the cache at every member.
template <std::size_t kWords>
class Merger {
 public:
  explicit Merger(Control& control) : table_(control), moved_(control) {}

  // Adds what `change` makes of each member. It can drop one by giving it the weight 0.
  void add(std::span<const Member<kWords>> members, const auto& change) {
    expect(members.size());
    insert(members, change);
  }
  void add(std::span<const Member<kWords>> members) { add(members, std::identity()); }

  // Replaces the family with the sums, and starts anew.
  void drain(Family<kWords>& family) {
    family.resize(used_ + 1);
    Member<kWords>* next = family.data();
    for (auto& member : std::span(table_).first(places_)) {
      *next = member;
      next += std::exchange(member.weight, 0) != 0;
    }
    family.resize(next - family.data());
    used_ = places_ = 0;
  }

 private:
  static constexpr std::size_t kBatch = 64;

  void expect(std::size_t members) {
    if (3 * (used_ + members) < 2 * places_) return;
    const std::size_t places = 3 * used_ + 2 * members + 2;
    drain(moved_);
    if (table_.size() < places) table_.resize(places);
    places_ = places;
    insert(moved_, std::identity());
  }

  // A place is free if its weight is 0. Weights that cancel may thus leave a set in two places.
  void insert(std::span<const Member<kWords>> members, const auto& change) {
    Member<kWords>*const table = table_.data(), *const end = table + places_;
    for (std::size_t first = 0; first < members.size(); first += kBatch) {
      std::size_t size = 0, fresh = 0;
      for (const auto& member : members.subspan(first, std::min(kBatch, members.size() - first))) {
        const Member<kWords> changed = change(member);
        Member<kWords>* home = table + (Wide{hash(changed.set)} * places_ >> 64);
        __builtin_prefetch(home);
        batch_[size] = {changed, home};
        size += changed.weight != 0;
      }
      for (auto& [member, place] : std::span(batch_).first(size)) {
        while ((place->weight != 0) & (place->set != member.set))
          if (++place == end) place = table;
        fresh += place->weight == 0;
        place->set = member.set;
        place->weight += member.weight;
      }
      used_ += fresh;
    }
  }

  static Word hash(const VertexSet<kWords>& set) {
    Word sum = 0, factor = 0x9e3779b97f4a7c15;
    for (std::size_t i = 0; i < kWords; ++i) {
      sum += set[i] * (factor *= 0xd6e8feb86659fd93);
      sum += (set[i] >> 32) * (factor *= 0xd6e8feb86659fd93);
    }
    return sum;
  }

  Family<kWords> table_, moved_;
  std::array<std::pair<Member<kWords>, Member<kWords>*>, kBatch> batch_;
  std::size_t places_ = 0, used_ = 0;
};

}  // namespace symcount::path_search
