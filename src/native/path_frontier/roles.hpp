// Finds the moves of one state that differ only among twins, so that they are followed just once.
#pragma once

#include "path_frontier/twins.hpp"

namespace symcount::path_frontier {

class Roles {
 public:
  // Starts anew. Parallel moves keep apart, as they may differ in weight and length.
  template <std::size_t kWords>
  void assign(Key<kWords> state, const Stage& stage, const Twins& twins, const Layout& layout) {
    const std::vector<Move>& moves = stage.moves;
    if (stage.slot != kNone) state.set(layout[stage.slot], kUntouched);
    ++visit_;
    roles_.resize(moves.size());
    leaders_.resize(moves.size());
    seen_.resize(moves.size() * moves.size());
    for (std::size_t move = 0; move < moves.size(); ++move) {
      roles_[move] = twins.role(state, moves[move].slot, layout);
      std::size_t leader = 0;
      while (roles_[leader] != roles_[move]) ++leader;
      leaders_[move] = moves[leader].slot == moves[move].slot ? move : leader;
    }
  }

  // The `number` that came with the first moves of the same roles as these.
  std::size_t first(std::size_t number, std::size_t a, std::size_t b) {
    const auto [low, high] = std::minmax(leaders_[a], leaders_[b]);
    Seen& seen = seen_[low * leaders_.size() + high];
    if (seen.visit != visit_) seen = {visit_, number};
    return seen.number;
  }
  // A state takes either single moves or pairs, so they can share the table.
  std::size_t first(std::size_t number, std::size_t move) { return first(number, move, move); }

 private:
  struct Seen {
    std::uint64_t visit = 0;
    std::size_t number = 0;
  };

  std::uint64_t visit_ = 0;
  std::vector<int> roles_;
  std::vector<std::size_t> leaders_;  // For each move, the first of its role.
  std::vector<Seen> seen_;            // By two leaders.
};

}  // namespace symcount::path_frontier
