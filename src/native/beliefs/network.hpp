// Belief propagation between variables and the matchings over them.
//
// Idea: a choice is a value of a variable, and an edge joins a choice to a constraint. Along each
// edge the constraint sends the choice's minor, under weights that are the products of what the
// other constraints sent. Messages outlive a call, so in a search a few rounds a node are enough.
//
// Cost: a trellis for each constraint whose domains changed, and two passes over each a round.
#pragma once

#include <utility>

#include "beliefs/bethe.hpp"
#include "beliefs/trellis.hpp"
#include "support/control.hpp"

namespace symcount::beliefs {

// The choices of which at most one is made, and whether one must be.
using Column = std::pair<std::vector<int>, bool>;

class Network {
 public:
  // Variable v has the choices from `starts[v]` up to `starts[v + 1]`. A constraint is a list of
  // disjoint columns.
  Network(std::vector<int> starts, const std::vector<std::vector<Column>>& constraints,
          std::size_t max_arcs)
      : starts_(std::move(starts)), max_arcs_(max_arcs), edges_of_(starts_.back()) {
    std::vector<int> column_of(edges_of_.size(), kNoColumn);
    for (const auto& columns : constraints) add(columns, column_of);
    messages_.assign(choice_of_.size(), 1);
    weights_ = messages_;
  }

  // Keeps only these choices, less those that a constraint rules out. False if none can hold.
  bool restrict_to(const std::vector<int>& choices, Control& control) {
    live_.assign(edges_of_.size(), false);
    for (const int choice : choices) live_[choice] = true;
    std::vector<char> supported(choice_of_.size());
    for (bool changed = true; std::exchange(changed, false);) {
      for (Constraint& constraint : constraints_) {
        control.poll();
        refresh(constraint);
        if (constraint.trellis) changed |= prune(constraint, supported);
      }
      if (has_empty_domain()) return false;
    }
    return true;
  }

  // By choice: its estimated marginal, which is 0 only if the choice is ruled out.
  std::vector<double> propagate(int rounds, Control& control) {
    for (int round = 0; round < rounds; ++round) {
      for (const Constraint& constraint : constraints_) {
        control.poll();
        gather(constraint.present);
        send(constraint);
      }
    }
    std::vector<double> beliefs(live_.size());
    for (std::size_t choice = 0; choice < live_.size(); ++choice)
      if (live_[choice]) beliefs[choice] = std::max(product(edges_of_[choice]), kLeastWeight);
    for (std::size_t v = 0; v + 1 < starts_.size(); ++v) {
      const std::span part(beliefs.data() + starts_[v], beliefs.data() + starts_[v + 1]);
      const double sum = std::reduce(part.begin(), part.end());
      for (double& belief : part) belief /= sum;
    }
    return beliefs;
  }

  // By choice: its highest density in any one constraint, which is 0 only if it is ruled out.
  std::vector<double> highest_densities(Control& control) {
    std::ranges::fill(weights_, 1);
    std::vector<double> highest = propagate(0, control);
    for (std::size_t choice = 0; choice < live_.size(); ++choice)
      if (!edges_of_[choice].empty()) highest[choice] = 0;
    for (const Constraint& constraint : constraints_) {
      control.poll();
      send(constraint);
      for (const Row& row : constraint.present.rows) {
        double sum = 0;
        for (const Entry& entry : row) sum += messages_[entry.edge];
        for (const Entry& entry : row) {
          double& density = highest[choice_of_[entry.edge]];
          density = std::max(density, messages_[entry.edge] / sum);
        }
      }
    }
    return highest;
  }

 private:
  // With these floors a belief can recover after the search has backtracked.
  static constexpr double kLeastMessage = 1e-12, kLeastWeight = 1e-60;

  struct Constraint {
    Matching whole, present;
    std::optional<Trellis> trellis;     // Of `present`, unless that is too costly.
    std::size_t affordable = SIZE_MAX;  // No trellis is tried for more entries than this.
  };

  void add(const std::vector<Column>& columns, std::vector<int>& column_of) {
    Matching& matching = constraints_.emplace_back().whole;
    std::vector<int> variables;
    for (const auto& [choices, required] : columns) {
      for (const int choice : choices) {
        column_of[choice] = static_cast<int>(matching.required.size());
        const auto next = std::ranges::upper_bound(starts_, choice);
        variables.push_back(static_cast<int>(next - starts_.begin()) - 1);
      }
      matching.required.push_back(required);
    }
    std::ranges::sort(variables);
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
    for (const int v : variables) {
      Row& row = matching.rows.emplace_back();
      for (int choice = starts_[v]; choice < starts_[v + 1]; ++choice) {
        const int edge = static_cast<int>(choice_of_.size());
        row.push_back({edge, std::exchange(column_of[choice], kNoColumn)});
        choice_of_.push_back(choice);
        edges_of_[choice].push_back(edge);
      }
    }
  }

  void refresh(Constraint& constraint) const {
    Matching now{{}, constraint.whole.required};
    for (const Row& row : constraint.whole.rows) {
      Row& kept = now.rows.emplace_back();
      for (const Entry& entry : row)
        if (live_[choice_of_[entry.edge]]) kept.push_back(entry);
    }
    now.require_tight_columns();
    if (now == constraint.present) return;
    constraint.present = std::move(now);
    constraint.trellis.reset();
    const std::size_t entries = constraint.present.entries();
    if (entries > constraint.affordable) return;
    constraint.trellis = Trellis::build(constraint.present, max_arcs_);
    if (!constraint.trellis) constraint.affordable = entries * 9 / 10;
  }

  // Rules out the choices that are in no matching, and tells whether there were any.
  bool prune(Constraint& constraint, std::vector<char>& supported) {
    for (const Row& row : constraint.present.rows)
      for (const Entry& entry : row) supported[entry.edge] = false;
    constraint.trellis->mark_supported(supported);
    std::size_t dropped = 0;
    for (Row& row : constraint.present.rows) {
      for (const Entry& entry : row) live_[choice_of_[entry.edge]] = supported[entry.edge];
      dropped += std::erase_if(row, [&](const Entry& entry) { return !supported[entry.edge]; });
    }
    return dropped > 0;
  }

  bool has_empty_domain() const {
    for (std::size_t v = 0; v + 1 < starts_.size(); ++v)
      if (!std::count(live_.begin() + starts_[v], live_.begin() + starts_[v + 1], 1)) return true;
    return false;
  }

  double product(const std::vector<int>& edges) const {
    double result = 1;
    for (const int edge : edges) result *= messages_[edge];
    return result;
  }

  // Weighs each entry by the messages of the other constraints.
  void gather(const Matching& matching) {
    for (const Row& row : matching.rows) {
      for (const auto [edge, column] : row)
        weights_[edge] = product(edges_of_[choice_of_[edge]]) / messages_[edge];
      rescale(row, weights_, kLeastWeight);
    }
  }

  void send(const Constraint& constraint) {
    if (constraint.trellis) {
      for (const Row& row : constraint.present.rows)
        for (const Entry& entry : row) messages_[entry.edge] = 0;
      constraint.trellis->add_minors(weights_, messages_);
    } else {
      bethe_minors(constraint.present, weights_, messages_);
    }
    for (const Row& row : constraint.present.rows) rescale(row, messages_, kLeastMessage);
  }

  std::vector<int> starts_;
  std::size_t max_arcs_;
  std::vector<Constraint> constraints_;
  std::vector<std::vector<int>> edges_of_;  // By choice.
  std::vector<char> live_;                  // By choice.
  std::vector<int> choice_of_;              // By edge.
  std::vector<double> messages_, weights_;  // By edge.
};

}  // namespace symcount::beliefs
