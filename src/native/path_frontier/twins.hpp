// Merges states that differ only by an exchange of twins.
//
// Idea: frontier vertices that look alike to the rest of the graph can trade places without
// changing the completions. All that matters of a state is then how many vertices of each class
// are inside a piece, and how many pieces join each two classes. We deal these out in a fixed
// order.
//
// Cost: linear in the slots, and a sort of the pieces.
#pragma once

#include "path_frontier/mates.hpp"
#include "path_frontier/schedule.hpp"

namespace symcount::path_frontier {

// For one stage of an undirected problem.
class Twins {
 public:
  Twins() = default;

  Twins(int slots, const std::vector<std::vector<int>>& classes)
      : first_(slots), next_(slots, kNone) {
    for (int slot = 0; slot < slots; ++slot) first_[slot] = slot;
    for (const std::vector<int>& members : classes)
      for (std::size_t i = 1; i < members.size(); ++i) {
        first_[members[i]] = members[0];
        next_[members[i - 1]] = members[i];
      }
  }

  explicit operator bool() const { return !first_.empty(); }

  // Edges to two slots of one role lead to the same canonical state, unless they close a piece.
  template <std::size_t kWords>
  int role(const Key<kWords>& state, int slot, const Layout& layout) const {
    const Code code = state.get(layout[slot]);
    const int mate = code >= kFirstEnd ? layout.mate(code) : slot;
    return (first_[slot] << 8 | first_[mate]) << 2 | static_cast<int>(std::min(code, kFirstEnd));
  }

  template <std::size_t kWords>
  [[gnu::noinline]] Key<kWords> canonical(const Key<kWords>& state, const Layout& layout) const {
    int pieces[kMaxSlots], insides[kMaxSlots], unused[kMaxSlots];
    int piece_count = 0, inside_count = 0;
    for (int slot = 0; slot < std::ssize(first_); ++slot) {
      const Code code = state.get(layout[slot]);
      const int mate = code >= kFirstEnd ? layout.mate(code) : slot;
      const auto [low, high] = std::minmax(first_[slot], first_[mate]);
      pieces[piece_count] = low << 8 | high;
      piece_count += mate > slot;
      insides[inside_count] = first_[slot];
      inside_count += code == kInside;
      unused[slot] = slot;
    }
    std::sort(pieces, pieces + piece_count);

    Key<kWords> result;
    const auto deal = [&](int first) { return std::exchange(unused[first], next_[unused[first]]); };
    for (int i = 0; i < piece_count; ++i) {
      const int a = deal(pieces[i] >> 8), b = deal(pieces[i] & 0xff);
      result.flip(layout[a], layout.end(b, false));
      result.flip(layout[b], layout.end(a, false));
    }
    for (int i = 0; i < inside_count; ++i) result.flip(layout[deal(insides[i])], kInside);
    return result;
  }

 private:
  std::vector<int> first_, next_;  // By slot: the first slot of its class, and the next.
};

}  // namespace symcount::path_frontier
