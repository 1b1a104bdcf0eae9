// Belief propagation on a factor graph, under the domains that it has at the moment.
//
// Idea: each factor weighs its values by the product of what the other factors sent, and sends
// back how much weight its solutions give to each. Messages outlive a call, and a factor is passed
// over while nothing new has reached it, so in a search a node costs little.
#pragma once

#include <cmath>

#include "beliefs/schedule.hpp"

namespace symcount::beliefs {

enum class Method { kBelief, kMaxDensity };

struct Effort {
  int rounds;
  double tolerance;  // A message that moves by less than this is no news.
  // Factors raise their weights to this power. Below 1, that makes up for hearing the same thing
  // again around a cycle. Tables are exempt, so that nothing fades along an automaton's chain.
  double trust = 1;
};

class Messages {
 public:
  // `priors` has a positive weight for each choice.
  Messages(FactorGraph& graph, std::vector<double> priors)
      : graph_(graph),
        domains_(graph.domains),
        order_(schedule(graph)),
        priors_(std::move(priors)) {
    for (const auto& factor : graph.factors) sent_.emplace_back(factor->edges());
    forget();
  }

  void forget() {
    for (auto& messages : sent_) std::ranges::fill(messages, 1);
    due_.assign(sent_.size(), true);
    known_.assign(domains_.choices(), false);
    known_sizes_.assign(domains_.variables(), 0);
    products_ = figures_ = priors_;
  }

  // A positive figure for each choice that is left: its estimated marginal, or else its highest
  // density in any one factor. The domains must be pruned.
  const std::vector<double>& estimate(Method method, Effort effort, Control& control) {
    control.spend(10 * domains_.variables());
    notice_changes();
    if (method == Method::kBelief)
      iterate(effort, control);
    else
      find_highest_densities(control);
    return figures_;
  }

 private:
  // With these floors a belief can recover after the search has backtracked.
  static constexpr double kLeastMessage = 1e-12, kLeastWeight = 1e-60, kLeastProduct = 1e-250;

  // Scales the figures of a variable's values to add up to 1, with none below the floor. Where
  // they are all 0, or rounding has ruined them, they become equal.
  void normalise(int v, double* figures, double floor) const {
    const auto values = domains_.values(v);
    double sum = 0;
    for (const int x : values) sum += figures[x];
    if (std::isnormal(sum)) {
      const double scale = 1 / sum;
      for (const int x : values) figures[x] = std::max(figures[x] * scale, floor);
    } else {
      for (const int x : values) figures[x] = 1.0 / static_cast<double>(values.size());
    }
  }

  double* of(int v, std::vector<double>& by_choice) const {
    return &by_choice[domains_.choice(v, 0)];
  }

  void notice_changes() {
    for (int v = 0; v < domains_.variables(); ++v) {
      char* const known = &known_[domains_.choice(v, 0)];
      const auto values = domains_.values(v);
      if (known_sizes_[v] == domains_.size(v) &&
          std::ranges::all_of(values, [&](int x) { return known[x]; }))
        continue;
      std::fill_n(known, domains_.initial_size(v), false);
      for (const int x : values) known[x] = true;
      known_sizes_[v] = domains_.size(v);
      for (const int f : graph_.holders[v]) due_[f] = true;
    }
  }

  // Visits each variable of a factor that has several values, with the first of its edges.
  void for_open(int f, auto&& visit) const {
    const Factor& factor = *graph_.factors[f];
    for (int k = 0; k < factor.arity(); ++k)
      if (const int v = factor.scope()[k]; domains_.size(v) > 1) visit(v, factor.edge(k, 0));
  }

  void iterate(Effort effort, Control& control) {
    multiply_messages(control);
    for (int round = 0; round < effort.rounds; ++round)
      for (const int f : order_)
        if (due_[f]) update(f, effort, control);
    figures_ = products_;
  }

  void multiply_messages(Control& control) {
    products_ = priors_;
    for (int v = 0; v < domains_.variables(); ++v) normalise(v, of(v, products_), kLeastProduct);
    for (int f = 0; f < std::ssize(sent_); ++f) {
      control.spend(sent_[f].size() + 20);
      for_open(f, [&](int v, int first) {
        double* const products = of(v, products_);
        for (const int x : domains_.values(v)) products[x] *= sent_[f][first + x];
        normalise(v, products, kLeastProduct);
      });
    }
  }

  void update(int f, Effort effort, Control& control) {
    std::vector<double>& sent = sent_[f];
    const double trust = is_table(*graph_.factors[f]) ? 1 : effort.trust;
    ask(f, control, [&](int choice, int edge) {
      const double weight = products_[choice] / sent[edge];
      return trust == 1 ? weight : std::pow(weight, trust);
    });
    for_open(f, [&](int v, int first) {
      double* const products = of(v, products_);
      double moved = 0;
      for (const int x : domains_.values(v)) {
        const double now = fresh_[first + x], before = std::exchange(sent[first + x], now);
        products[x] *= now / before;
        moved += std::abs(now - before);
      }
      normalise(v, products, kLeastProduct);
      if (moved > effort.tolerance)
        for (const int g : graph_.holders[v]) due_[g] = true;
    });
    due_[f] = false;
  }

  void find_highest_densities(Control& control) {
    figures_ = priors_;
    for (int v = 0; v < domains_.variables(); ++v) {
      if (domains_.size(v) == 1 || graph_.holders[v].empty())
        normalise(v, of(v, figures_), kLeastWeight);
      else
        std::fill_n(of(v, figures_), domains_.initial_size(v), 0);
    }
    for (int f = 0; f < std::ssize(sent_); ++f) {
      const bool due = due_[f];
      if (due) ask(f, control, [&](int choice, int) { return priors_[choice]; });
      for_open(f, [&](int v, int first) {
        double *const densities = &sent_[f][first], *const highest = of(v, figures_);
        if (due) {
          for (const int x : domains_.values(v))
            densities[x] = fresh_[first + x] * weights_[first + x];
          normalise(v, densities, kLeastWeight);
        }
        for (const int x : domains_.values(v)) highest[x] = std::max(highest[x], densities[x]);
      });
      due_[f] = false;
    }
  }

  // Leaves the factor's messages under these weights in `fresh_`.
  void ask(int f, Control& control, auto&& weight) {
    Factor& factor = *graph_.factors[f];
    weights_.resize(std::max(weights_.size(), sent_[f].size()));
    fresh_.resize(weights_.size());
    std::size_t values = 0;
    for (int k = 0; k < factor.arity(); ++k) {
      const int v = factor.scope()[k], first = factor.edge(k, 0);
      for (const int x : domains_.values(v)) {
        weights_[first + x] = weight(domains_.choice(v, x), first + x);
        fresh_[first + x] = 0;
      }
      normalise(v, &weights_[first], kLeastWeight);
      values += domains_.size(v);
    }
    control.spend(15 * values + 50);
    factor.send(domains_, weights_, fresh_, control);
    for_open(f, [&](int v, int first) { normalise(v, &fresh_[first], kLeastMessage); });
  }

  FactorGraph& graph_;
  const Domains& domains_;
  std::vector<int> order_;
  std::vector<double> priors_, products_, figures_;  // By choice.
  std::vector<std::vector<double>> sent_;            // By factor and edge.
  std::vector<double> weights_, fresh_;              // By edge, for one factor at a time.
  std::vector<char> due_;                            // By factor: whether it has news.
  std::vector<char> known_;                          // By choice: whether the last call had it.
  std::vector<int> known_sizes_;
};

}  // namespace symcount::beliefs
