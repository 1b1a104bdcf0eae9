// Where the lanes of a join go in its result.
//
// The result's bits that are no lanes lie anywhere between those that are. To find its cells, we
// cut a pattern in two: the rank of the high part is computed once for a run of lanes, and that of
// the low part is looked up.
#pragma once

#include "tensor_tree/join.hpp"

namespace symcount::tensor_tree {

class LowRanks {
 public:
  explicit LowRanks(const Join& join) {
    const auto places = join.lane_places();
    // The table should be small beside the result, and stay in the cache.
    const int most = std::clamp<int>(std::bit_width(join.result().cells()) - 8, 4, kMostBits);
    while (lanes < join.lanes() && places[lanes] < most) ++lanes;
    width = lanes ? places[lanes - 1] + 1 : 0;
    for (int place = 0; place < width; ++place)
      if (!std::ranges::binary_search(places, place)) others_.push_back(place);
    if (contiguous()) return;
    ranks_.resize(Word{1} << width);
    auto at = ranks_.begin();
    for (int ones = 0; ones <= lanes; ++ones)
      for_each_pattern(lanes, ones, [&](Word bits) { *at++ = moved(bits, places); });
    for (Word other = Word{1} << others_.size(); other-- > 0;) {
      const Word bits = moved(other, others_);
      for (Word i = 0; i >> lanes == 0; ++i) ranks_[other << lanes | i] = kRanks[ranks_[i] | bits];
    }
  }

  bool contiguous() const { return others_.empty(); }

  // For a row of the result: by the lanes' number of ones, and then by their rank.
  const std::uint16_t* of(Word row) const {
    Word other = 0;
    for (std::size_t i = 0; i < others_.size(); ++i) other |= (row >> others_[i] & 1) << i;
    return ranks_.data() + (other << lanes);
  }

  int lanes = 0, width = 0;  // Of the low part.

 private:
  static constexpr int kMostBits = 15;
  inline static const std::vector<std::uint16_t> kRanks = [] {
    std::vector<std::uint16_t> ranks(1 << kMostBits), next(kMostBits + 1);
    for (Word bits = 0; bits < ranks.size(); ++bits) ranks[bits] = next[std::popcount(bits)]++;
    return ranks;
  }();

  std::vector<int> others_;
  std::vector<std::uint16_t> ranks_;
};

}  // namespace symcount::tensor_tree
