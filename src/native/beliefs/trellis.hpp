// All minors of a weighted matching, by a forward and a backward pass over subsets of columns.
//
// Idea: take the rows in turn. A state is the set of taken columns that later rows could still
// take, and an arc is an entry. The paths through this trellis are the matchings, so an entry's
// minor is the sum over its arcs of the weight before the arc times the weight after it. The
// trellis does not depend on the weights: it is built once and weighed often.
//
// Cost: linear in the arcs, of which each entry has at most 2^w, with w columns open at once.
#pragma once

#include <bit>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>

#include "beliefs/matching.hpp"
#include "support/hash.hpp"

namespace symcount::beliefs {

class Trellis {
 public:
  // Nothing if that takes more than `max_arcs` arcs, or more than 64 open columns.
  static std::optional<Trellis> build(const Matching& matching, std::size_t max_arcs) {
    Trellis trellis;
    Frontier frontier(matching);
    std::vector<const Row*> left;
    for (const Row& row : matching.rows) left.push_back(&row);
    std::ranges::sort(left, {}, [](const Row* row) { return std::pair(row->size(), row); });
    std::vector<Subset> states{0};
    while (!left.empty()) {
      const auto next =
          std::ranges::min_element(left, {}, [&](const Row* row) { return frontier.growth(*row); });
      const auto step = frontier.advance(**next);
      if (!step) return std::nullopt;
      states = trellis.extend(states, *step);
      if (trellis.arcs_.size() > max_arcs) return std::nullopt;
      left.erase(next);
    }
    trellis.trim(frontier.has_served_all());
    return trellis;
  }

  std::size_t arcs() const { return arcs_.size(); }

  // Adds the minors, each row's times a factor of its own. There must be a matching.
  void add_minors(std::span<const double> weights, std::span<double> minors) const {
    std::vector<double> before(first_state_.back()), after(before.size());
    before.front() = after.back() = 1;
    const std::size_t rows = first_arc_.size() - 1;
    for (std::size_t row = 0; row < rows; ++row) {
      for (const Arc& arc : arcs_of(row)) before[arc.to] += before[arc.from] * weights[arc.edge];
      normalise(before, row + 1);
    }
    for (std::size_t row = rows; row-- > 0;) {
      for (const Arc& arc : arcs_of(row)) {
        after[arc.from] += weights[arc.edge] * after[arc.to];
        minors[arc.edge] += before[arc.from] * after[arc.to];
      }
      normalise(after, row);
    }
  }

 private:
  using Subset = std::uint64_t;

  struct Arc {
    int from, to, edge;
  };

  // What one row does to a state.
  struct Step {
    std::vector<std::pair<int, Subset>> moves;  // An edge, and the bit of its column.
    Subset closing = 0, due = 0;  // The columns that end here, and the required ones among them.
  };

  // Lends each column a bit from its first row to its last.
  class Frontier {
   public:
    explicit Frontier(const Matching& matching)
        : unserved_(matching.required), takers_(matching.takers()), bits_(takers_.size()) {}

    int growth(const Row& row) const {
      int columns = 0;
      for (const auto [edge, column] : row)
        if (column != kNoColumn) columns += 2 * !bits_[column] - (takers_[column] == 1);
      return columns;
    }

    std::optional<Step> advance(const Row& row) {
      Step step;
      for (const auto [edge, column] : row) {
        if (column == kNoColumn) {
          step.moves.emplace_back(edge, 0);
          continue;
        }
        Subset& bit = bits_[column];
        if (!bit && !~lent_) return std::nullopt;
        if (!bit) lent_ |= bit = Subset{1} << std::countr_one(lent_);
        step.moves.emplace_back(edge, bit);
        if (--takers_[column] > 0) continue;
        step.closing |= bit;
        if (unserved_[column]) step.due |= bit;
        unserved_[column] = false;
      }
      lent_ &= ~step.closing;
      return step;
    }

    bool has_served_all() const {
      return std::count(unserved_.begin(), unserved_.end(), true) == 0;
    }

   private:
    std::vector<bool> unserved_;
    std::vector<int> takers_;
    std::vector<Subset> bits_;
    Subset lent_ = 0;
  };

  // Adds the arcs of one row, and returns the states that they lead to.
  std::vector<Subset> extend(const std::vector<Subset>& states, const Step& step) {
    std::vector<Subset> reached;
    std::vector<int> table(std::bit_ceil(states.size() * step.moves.size() + 2));  // From 1.
    const auto index_of = [&](Subset state) {
      int& slot = probe(table, mix(0, state), [&](int k) { return reached[k - 1] == state; });
      if (!slot) {
        reached.push_back(state);
        slot = static_cast<int>(reached.size());
      }
      return slot - 1;
    };
    const int first_reached = first_state_.back();
    int from = first_reached - static_cast<int>(states.size());
    for (const Subset state : states) {
      for (const auto& [edge, bit] : step.moves)
        if (!(state & bit) && ((state | bit) & step.due) == step.due)
          arcs_.push_back({from, first_reached + index_of((state | bit) & ~step.closing), edge});
      ++from;
    }
    first_state_.push_back(first_reached + static_cast<int>(reached.size()));
    first_arc_.push_back(arcs_.size());
    return reached;
  }

  // Drops the arcs that do not lead to the end.
  void trim(bool end_accepts) {
    std::vector<char> useful(first_state_.back());
    std::fill(useful.begin() + first_state_.end()[-2], useful.end(), end_accepts);
    for (auto arc = arcs_.rbegin(); arc != arcs_.rend(); ++arc)
      useful[arc->from] |= useful[arc->to];
    std::size_t kept = 0, seen = 0;
    for (std::size_t& end : first_arc_) {
      for (; seen < end; ++seen)
        if (useful[arcs_[seen].to]) arcs_[kept++] = arcs_[seen];
      end = kept;
    }
    arcs_.resize(kept);
  }

  std::span<const Arc> arcs_of(std::size_t row) const {
    return {arcs_.data() + first_arc_[row], arcs_.data() + first_arc_[row + 1]};
  }

  // Keeps long products within the range of a double.
  void normalise(std::vector<double>& values, std::size_t layer) const {
    const std::span part(values.data() + first_state_[layer],
                         values.data() + first_state_[layer + 1]);
    const double scale = 1 / std::reduce(part.begin(), part.end());
    for (double& value : part) value *= scale;
  }

  std::vector<Arc> arcs_;
  std::vector<std::size_t> first_arc_{0};  // By row.
  std::vector<int> first_state_{0, 1};     // By layer; row i leads from layer i to layer i + 1.
};

}  // namespace symcount::beliefs
