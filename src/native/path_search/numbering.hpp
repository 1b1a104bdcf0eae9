// New numbers, from 0, for the vertices that two families both use. Rare vertices come first.
#pragma once

#include "path_search/family.hpp"

namespace symcount::path_search {

template <std::size_t kWords>
class Numbering {
  using Set = VertexSet<kWords>;
  using Members = std::span<const Member<kWords>>;

 public:
  Numbering(Members a, Members b) : common_(support(a) & support(b)) {
    std::array<std::size_t, kVertices> uses{}, order;
    for (const Members members : {a, b}) {
      const std::size_t stride = members.size() / (members.size() > kLarge ? 256 : 24) + 1;
      for (std::size_t at = 0; at < members.size(); at += stride)
        members[at].set.for_each([&](int vertex) { uses[vertex] += stride; });
    }
    common_.for_each([&](int vertex) { order[size_++] = uses[vertex] * kVertices + vertex; });
    std::sort(order.begin(), order.begin() + size_);
    for (int at = 0; at < size_; ++at) number_[order[at] % kVertices] = at;
  }

  int size() const { return size_; }

  // Drops the other vertices.
  template <std::size_t kNew>
  [[gnu::always_inline]] VertexSet<kNew> of(const Set& set) const {
    VertexSet<kNew> result(kNew);
    (set & common_).for_each([&](int vertex) { result.add(number_[vertex]); });
    return result;
  }

 private:
  static constexpr std::size_t kVertices = 64 * kWords, kLarge = 2048;

  static Set support(Members members) {
    Set all(kWords);
    for (const auto& member : members) all |= member.set;
    return all;
  }

  Set common_;
  int size_ = 0;
  std::array<int, kVertices> number_;
};

}  // namespace symcount::path_search
