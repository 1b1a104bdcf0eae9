#include "constraint_search/probes.hpp"

#include <cmath>
#include <list>
#include <random>

namespace symcount::constraint_search {
namespace {

constexpr double kFirstRound = 1e5, kShareOfSearch = 0.04, kLargest = 1e100;

class Prober {
 public:
  Prober(const Model& model, Strategy strategy, Control& control)
      : strategy_(strategy), state_(model, strategy.eager, control), order_(model, strategy) {}

  // Earlier rounds fade, since the order learns. Gives the work that it took.
  double run_round(double effort) {
    const std::uint64_t start = state_.work;
    if (strategy_.rule == Rule::failing) probes_ /= 2, sum_ /= 2, squares_ /= 2;
    do {
      const double work = probe(start + 20 * effort + 1e6);
      ++probes_, sum_ += work, squares_ += work * work;
    } while (state_.work - start < effort);
    return state_.work - start;
  }

  double mean() const { return sum_ / probes_; }
  // Probes tend to miss the heavy parts of a lopsided tree, and then few of them carry the sum.
  // An order that learns will mend its tree as it goes.
  double risk() const {
    const double doubt = 1 + 3 * std::sqrt(squares_) / sum_;
    return mean() * (strategy_.rule == Rule::failing ? doubt : doubt * doubt);
  }
  Forecast forecast() const {
    Forecast forecast{strategy_, mean()};
    forecast.strategy.failures = order_.failures();
    return forecast;
  }

 private:
  // A probe that is not done by `deadline` takes each open item to double the tree.
  double probe(double deadline) {
    const Store::Mark root = state_.mark();
    double total = 1, nodes = 1;
    std::span<int> open = order_.items;
    for (bool alive = state_.viable(); alive;) {
      const std::uint64_t start = state_.work;
      open = Order::open(state_, open);
      if (open.empty() || (open.size() == 1 && state_.unwatched(open[0]))) break;
      if (start > deadline || nodes > kLargest) {
        total = std::ldexp(total, std::min<std::size_t>(open.size(), 300));
        break;
      }
      const int item = order_.choose(state_, open);
      parts_.clear();
      for (Decision part{item, 0, -1}; (part = Order::part(state_, item, part.high + 1)).low >= 0;)
        parts_.push_back(part);
      total += nodes * (state_.work - start);
      // Parts are tried in a random order, until one lives.
      const Store::Mark mark = state_.mark();
      const std::uint64_t chosen = state_.work;
      const double all = parts_.size();
      double tried = 0, living = 0;
      Decision next{};
      for (; !parts_.empty() && (tried < kFewestTried || !living); ++tried, parts_.pop_back()) {
        std::swap(parts_[random_() % parts_.size()], parts_.back());
        if (state_.decide(parts_.back()))
          next = parts_.back(), ++living;
        else
          order_.learn(state_);
        state_.undo(mark);
      }
      const bool counted = state_.model.counted[item];
      total += nodes * (state_.work - chosen) * (counted ? all / tried : 1);
      if (counted) nodes *= living * all / tried;
      alive = living && state_.decide(next);
    }
    state_.undo(root);
    state_.work += 50;
    return std::min(total, kLargest);
  }

  static constexpr int kFewestTried = 3;

  Strategy strategy_;
  Propagation state_;
  Order order_;
  std::minstd_rand random_;
  std::vector<Decision> parts_;
  double probes_ = 0, sum_ = 0, squares_ = 0;
};

// Those that differ on this model, the safest first.
std::vector<Strategy> strategies(const Model& model) {
  const bool has_others =
      model.items() > model.variables() || std::ranges::count(model.network.derived, true) > 0;
  const bool may_wait = std::ranges::any_of(
      model.constraints, [](const auto& c) { return c && c->waking == Waking::if_eager; });
  std::vector<Strategy> all;
  for (const Rule rule : {Rule::failing, Rule::smallest, Rule::first})
    for (const bool any_item : {true, false})
      for (const bool eager : {true, false})
        if ((!any_item || (has_others && rule != Rule::first)) && (eager || may_wait))
          all.push_back({rule, any_item, eager, {}});
  return all;
}

}  // namespace

Forecast forecast(const Model& model, double effort, Control& control) {
  std::list<Prober> field;
  double spent = 0;
  for (const Strategy& strategy : strategies(model)) {
    spent += field.emplace_back(model, strategy, control).run_round(kFirstRound);
    spent += 10 * model.layout.cells.size() + 50 * model.constraints.size();
    if (spent > effort) break;
  }
  for (double round = 2 * kFirstRound;; round *= 2) {
    field.sort([](const Prober& a, const Prober& b) { return a.risk() < b.risk(); });
    if (spent + round * field.size() > std::min(effort, kShareOfSearch * field.front().risk()))
      return field.front().forecast();
    if (round > 4 * kFirstRound && field.size() > 3) field.pop_back(), field.pop_back();
    for (Prober& prober : field) spent += prober.run_round(round);
  }
}

std::vector<Branch> split(const Model& model, const Strategy& strategy,
                          const std::vector<Branch>& roots, std::size_t wanted, Control& control) {
  if (roots.size() >= wanted) return roots;
  Propagation state(model, strategy.eager, control);
  Order order(model, strategy);
  const Store::Mark root = state.mark();
  // By the logarithm of the number of assignments, each with the item to split it on, or -1.
  std::multimap<double, std::pair<Branch, int>, std::greater<>> found;
  const auto add = [&](const Branch& branch) {
    if (state.follow(branch)) {
      const auto open = Order::open(state, order.items);
      const int item = open.empty() ? -1 : order.choose(state, open);
      const bool splits = item >= 0 && model.counted[item];
      double size = 0;
      for (const int other : open) size += std::log(state.options(other));
      found.emplace(splits ? size : -1, std::pair(branch, item));
    }
    state.undo(root);
  };
  for (const Branch& branch : roots) add(branch);
  // Where most branches die they stay few, so the steps need a bound of their own.
  for (std::size_t steps = 4 * wanted; steps && found.size() < wanted; --steps) {
    if (found.empty() || found.begin()->first < 0) break;
    auto [branch, item] = std::move(found.extract(found.begin()).mapped());
    std::vector<Decision> parts;
    state.follow(branch);
    for (Decision part{item, 0, -1}; (part = Order::part(state, item, part.high + 1)).low >= 0;)
      parts.push_back(part);
    state.undo(root);
    branch.emplace_back();
    for (const Decision part : parts) branch.back() = part, add(branch);
  }
  std::vector<Branch> branches;
  for (auto& [size, entry] : found) branches.push_back(std::move(entry.first));
  return branches;
}

}  // namespace symcount::constraint_search
