// A sum's supports and messages, by a forward and a backward pass over its partial sums.
//
// Idea: a layer holds the totals of the first few open variables that can still end in an allowed
// one. A value's message adds up the weight before it times the weight after it, and the same
// passes over Booleans find the supports. A sum with too many totals is pruned by its bounds, and
// takes the rest of the sum, beside each variable, to be normally distributed.
//
// Cost: the values times the width of a layer, or else linear in the values.
#pragma once

#include <functional>

#include "beliefs/factor.hpp"
#include "beliefs/normal.hpp"

namespace symcount::beliefs {

class SumFactor : public Factor {
 public:
  SumFactor(const network::Sum& sum, const Domains& domains, std::size_t max_steps)
      : Factor(sum.scope, domains), allowed_(sum.allowed), max_steps_(max_steps) {
    for (const auto& term : sum.terms) amounts_.insert(amounts_.end(), term.begin(), term.end());
  }

  bool prune(Domains& domains, Control& control) override {
    for (std::size_t seen = SIZE_MAX;
         std::exchange(seen, domains.changes()) != domains.changes();) {
      measure(domains, control);
      const Intervals reachable = allowed_within(low_, high_);
      if (reachable.empty()) return false;
      if (always_holds()) return true;
      // For an inequality, the bounds tell all.
      const bool one_sided =
          reachable.size() == 1 && (reachable[0].first <= low_ || high_ <= reachable[0].second);
      if (!one_sided && lay_out(domains)) return prune_by_passes(domains, control);
      if (!prune_by_bounds(domains)) return false;
    }
    return true;
  }

  void send(const Domains& domains, std::span<const double> weights, std::span<double> messages,
            Control& control) override {
    measure(domains, control);
    if (always_holds()) return;
    if (lay_out(domains)) {
      control.spend(2 * steps_);
      pass<double>(domains, weights, messages);
    } else {
      send_normal(domains, weights, messages, control);
    }
  }

 private:
  using Total = std::int64_t;
  using Intervals = std::span<const network::Interval>;

  // Of a variable that has several values.
  struct Term {
    int place;
    Total low, high;
  };

  struct Layer {
    Total low, high;
    std::size_t start;  // Of its cells.
    std::size_t width() const { return high - low + 1; }
  };

  void measure(const Domains& domains, Control& control) {
    terms_.clear();
    fixed_ = low_ = high_ = 0;
    std::size_t values = 0;
    for (int k = 0; k < arity(); ++k) {
      Term term{k, INT64_MAX, INT64_MIN};
      for (const int x : domains.values(scope()[k])) {
        term.low = std::min(term.low, amounts_[edge(k, x)]);
        term.high = std::max(term.high, amounts_[edge(k, x)]);
      }
      low_ += term.low, high_ += term.high, values += domains.size(scope()[k]);
      if (term.low == term.high)
        fixed_ += term.low;
      else
        terms_.push_back(term);
    }
    control.spend(10 * values);
  }

  Intervals allowed_within(Total low, Total high) const {
    return {std::ranges::lower_bound(allowed_, low, {}, &network::Interval::second),
            std::ranges::upper_bound(allowed_, high, {}, &network::Interval::first)};
  }

  bool always_holds() const {
    const auto [low, high] = allowed_within(low_, high_).front();
    return low <= low_ && high_ <= high;
  }

  bool prune_by_bounds(Domains& domains) const {
    return std::ranges::all_of(terms_, [&](const Term& term) {
      return domains.keep_if(scope()[term.place], [&](int x) {
        const Total amount = amounts_[edge(term.place, x)];
        return !allowed_within(low_ - term.low + amount, high_ - term.high + amount).empty();
      });
    });
  }

  bool prune_by_passes(Domains& domains, Control& control) const {
    control.spend(steps_ / 2);
    std::vector<unsigned char> supported(edges());
    pass<unsigned char>(domains, {}, supported);
    return std::ranges::all_of(terms_, [&](const Term& term) {
      return domains.keep_if(scope()[term.place],
                             [&](int x) { return supported[edge(term.place, x)]; });
    });
  }

  // False if the passes would take too many steps.
  bool lay_out(const Domains& domains) {
    const Intervals reachable = allowed_within(low_, high_);
    const Total least = reachable.front().first, most = reachable.back().second;
    layers_.assign(1, {fixed_, fixed_, 0});
    steps_ = 0;
    Total low = fixed_, high = fixed_;
    for (const Term& term : terms_) {
      low += term.low, high += term.high;
      const Layer last = layers_.back();
      const Layer next{std::max(low, least - (high_ - high)), std::min(high, most - (low_ - low)),
                       last.start + last.width()};
      if (next.width() > max_steps_) return false;
      steps_ +=
          next.width() + std::min(last.width(), next.width()) * domains.size(scope()[term.place]);
      if (steps_ > max_steps_) return false;
      layers_.push_back(next);
    }
    return true;
  }

  // Over doubles, or over Booleans, which take no weights.
  template <class T>
  void pass(const Domains& domains, std::span<const T> weights, std::span<T> messages) const {
    constexpr bool kWeighted = std::is_same_v<T, double>;
    using Plus = std::conditional_t<kWeighted, std::plus<T>, std::bit_or<T>>;
    using Times = std::conditional_t<kWeighted, std::multiplies<T>, std::bit_and<T>>;
    const Layer& end = layers_.back();
    std::vector<T> before(end.start + end.width()), after(before.size());

    // Visits each edge of a term, with the run of cells that it leads from and the run it leads to.
    const auto for_runs = [&](std::size_t i, auto&& visit) {
      const Layer &from = layers_[i], &to = layers_[i + 1];
      for (const int x : domains.values(scope()[terms_[i].place])) {
        const int e = edge(terms_[i].place, x);
        const Total low = std::max(from.low, to.low - amounts_[e]);
        const Total high = std::min(from.high, to.high - amounts_[e]);
        if (low > high) continue;
        visit(e, from.start + (low - from.low), to.start + (low + amounts_[e] - to.low),
              high - low + 1);
      }
    };
    const auto carry = [&](int e, const T* __restrict from, T* __restrict to, Total length) {
      const T weight = kWeighted ? weights[e] : 1;
      for (Total k = 0; k < length; ++k) to[k] = Plus()(to[k], Times()(weight, from[k]));
    };

    before[0] = 1;
    for (std::size_t i = 0; i + 1 < terms_.size(); ++i) {
      for_runs(i, [&](int e, std::size_t from, std::size_t to, Total length) {
        carry(e, &before[from], &before[to], length);
      });
      if constexpr (kWeighted) normalise(before, layers_[i + 1]);
    }
    for (const auto& [low, high] : allowed_within(end.low, end.high))
      for (Total total = std::max(low, end.low); total <= std::min(high, end.high); ++total)
        after[end.start + (total - end.low)] = 1;
    for (std::size_t i = terms_.size(); i-- > 0;) {
      for_runs(i, [&](int e, std::size_t from, std::size_t to, Total length) {
        carry(e, &after[to], &after[from], length);
        const T *first = &before[from], *second = &after[to];
        if constexpr (kWeighted)
          messages[e] = std::transform_reduce(first, first + length, second, 0.0);
        else
          messages[e] = std::inner_product(first, first + length, second, T{}, Plus(), Times());
      });
      if constexpr (kWeighted) normalise(after, layers_[i]);
    }
  }

  // Keeps long products within the range of a double, and clear of the slow subnormal ones.
  static void normalise(std::vector<double>& cells, const Layer& layer) {
    constexpr double kNegligible = 1e-140;
    const std::span part(&cells[layer.start], layer.width());
    const double scale = 1 / std::max(std::reduce(part.begin(), part.end()), 1e-300);
    for (double& cell : part) cell = cell * scale < kNegligible ? 0 : cell * scale;
  }

  void send_normal(const Domains& domains, std::span<const double> weights,
                   std::span<double> messages, Control& control) const {
    constexpr std::size_t kMostIntervals = 8;  // With more, as in a parity, the message is flat.
    constexpr double kLeastVariance = 0.1;
    const Intervals reachable = allowed_within(low_, high_);
    if (reachable.size() > kMostIntervals) return;
    const auto amount = [&](int e) { return static_cast<double>(amounts_[e]); };
    std::vector<std::pair<double, double>> moments;
    double mean = static_cast<double>(fixed_), variance = 0;
    for (const Term& term : terms_) {
      auto& [own_mean, own_variance] = moments.emplace_back();
      const auto values = domains.values(scope()[term.place]);
      const int first = edge(term.place, 0);
      for (const int x : values) own_mean += weights[first + x] * amount(first + x);
      for (const int x : values)
        own_variance += weights[first + x] * std::pow(amount(first + x) - own_mean, 2);
      mean += own_mean, variance += own_variance;
    }
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      const auto values = domains.values(scope()[terms_[i].place]);
      control.spend(40 * values.size() * reachable.size());
      const int first = edge(terms_[i].place, 0);
      const double rest = mean - moments[i].first;
      const double spread = std::max(variance - moments[i].second, kLeastVariance);
      double top = -HUGE_VAL;
      for (const int x : values) {
        messages[first + x] = log_normal_mass(reachable, rest + amount(first + x), spread);
        top = std::max(top, messages[first + x]);
      }
      for (const int x : values) messages[first + x] = std::exp(messages[first + x] - top);
    }
  }

  std::vector<Total> amounts_;  // By edge.
  std::vector<network::Interval> allowed_;
  std::size_t max_steps_;

  // For the domains of the present call.
  std::vector<Term> terms_;
  Total fixed_ = 0, low_ = 0, high_ = 0;  // The other terms' total, and the bounds of the whole.
  std::vector<Layer> layers_;             // Term i leads from layer i to layer i + 1.
  std::size_t steps_ = 0;
};

}  // namespace symcount::beliefs
