// Groups that share no choice, as one matching of variables to groups. An AllDifferent is such.
//
// Idea: its solutions are the terms of a permanent, and a value's message is a minor.
//
// Cost: a trellis whenever the domains have changed, and two passes over it a message. A matching
// whose trellis is too large gets the Bethe estimate.
#pragma once

#include "beliefs/alternation.hpp"
#include "beliefs/bethe.hpp"
#include "beliefs/factor.hpp"
#include "beliefs/trellis.hpp"
#include "network/network.hpp"

namespace symcount::beliefs {

class AllDifferentFactor : public Factor {
 public:
  AllDifferentFactor(const std::vector<network::Group>& groups, const Domains& domains,
                     std::size_t max_arcs)
      : Factor(variables_of(groups), domains), max_arcs_(max_arcs), columns_(edges(), kNoColumn) {
    for (const auto& [choices, exact] : groups) {
      for (const auto& [v, value] : choices) {
        const auto place = std::ranges::lower_bound(scope(), v) - scope().begin();
        columns_[edge(static_cast<int>(place), value)] = static_cast<int>(whole_.required.size());
      }
      whole_.required.push_back(exact);
    }
    whole_.rows.resize(arity());
  }

  bool prune(Domains& domains, Control& control) override {
    read(domains);
    control.spend(15 * whole_.entries() + 20 * whole_.required.size());
    if (!alternation_.solve(whole_)) return false;
    for (int k = 0; k < arity(); ++k)
      domains.keep_if(scope()[k], [&](int x) { return alternation_.supports(k, entry(k, x)); });
    return true;
  }

  void send(const Domains& domains, std::span<const double> weights, std::span<double> messages,
            Control& control) override {
    read(domains);
    if (stale_) rebuild(control);
    if (trellis_) {
      control.spend(6 * trellis_->arcs());
      trellis_->add_minors(weights, messages);
    } else {
      control.spend(100 * open_.entries());
      bethe_minors(open_, weights, messages);
    }
  }

 private:
  static std::vector<int> variables_of(const std::vector<network::Group>& groups) {
    std::vector<int> variables;
    for (const network::Group& group : groups)
      for (const auto& [v, value] : group.choices) variables.push_back(v);
    return distinct(std::move(variables));
  }

  Entry entry(int place, int value) const {
    return {edge(place, value), columns_[edge(place, value)]};
  }

  void read(const Domains& domains) {
    for (int k = 0; k < arity(); ++k) {
      Row& row = whole_.rows[k];
      const auto values = domains.values(scope()[k]);
      const auto is_left = [&](const Entry& e) {
        return domains.has(scope()[k], e.edge - edge(k, 0));
      };
      if (row.size() == values.size() && std::ranges::all_of(row, is_left)) continue;
      row.clear();
      for (const int x : values) row.push_back(entry(k, x));
      stale_ = true;
    }
  }

  // Pruning has cleared the columns of the fixed rows, so those can be left out.
  void rebuild(Control& control) {
    open_ = {{}, whole_.required};
    for (const Row& row : whole_.rows) {
      if (row.size() > 1)
        open_.rows.push_back(row);
      else if (row[0].column != kNoColumn)
        open_.required[row[0].column] = false;
    }
    open_.require_tight_columns();
    trellis_.reset();
    stale_ = false;
    if (open_.entries() > affordable_) return;
    trellis_ = Trellis::build(open_, max_arcs_);
    if (!trellis_) affordable_ = open_.entries() * 9 / 10;
    control.spend(25 * (trellis_ ? trellis_->arcs() : max_arcs_) +
                  (50 + open_.rows.size()) * open_.entries());
  }

  std::size_t max_arcs_;
  std::size_t affordable_ = max_arcs_;  // No trellis is tried for more entries than this.
  std::vector<int> columns_;            // By edge.
  Matching whole_, open_;               // The values that are left: of all rows, and the unfixed.
  bool stale_ = true;                   // Whether `whole_` has changed since `open_` was made.
  std::optional<Trellis> trellis_;      // Of `open_`, unless that is too costly.
  Alternation alternation_;
};

}  // namespace symcount::beliefs
