#include "constraint_search/probes.hpp"

#include <cmath>
#include <list>
#include <random>

namespace symcount::constraint_search {
namespace {

constexpr double kFirstRound = 2e5, kShareOfSearch = 0.05, kLargest = 1e100;

class Prober {
 public:
  Prober(const Model& model, Strategy strategy, Control& control)
      : strategy_(strategy), state_(model, control), order_(model, strategy) {}

  // Gives the work that it took. If the order learns, earlier rounds fade.
  double run_round(double effort) {
    const std::uint64_t start = state_.work;
    if (strategy_.rule == Rule::failing) probes_ /= 2, sum_ /= 2, squares_ /= 4;
    do {
      const double work = probe(start + 20 * effort);
      ++probes_, sum_ += work, squares_ += work * work;
    } while (state_.work - start < effort);
    return state_.work - start;
  }

  // Probes tend to miss the heavy parts of a lopsided tree, and then few of them carry the sum.
  double risk() const { return sum_ / probes_ * (1 + 3 * std::sqrt(squares_) / sum_); }
  Forecast forecast() const {
    return {{strategy_.rule, strategy_.any_item, order_.failures()}, sum_ / probes_};
  }

 private:
  static constexpr int kFewestTried = 3;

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
      std::vector<Decision> parts = Order::parts(state_, item);
      total += nodes * (state_.work - start);
      // A few parts are tried at random, and more until one lives.
      const Store::Mark mark = state_.mark();
      const std::uint64_t chosen = state_.work;
      const double all = parts.size();
      double tried = 0, living = 0;
      Decision next{};
      for (; !parts.empty() && (tried < kFewestTried || !living); ++tried, parts.pop_back()) {
        std::swap(parts[random_() % parts.size()], parts.back());
        if (state_.decide(parts.back()))
          next = parts.back(), ++living;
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

  Strategy strategy_;
  Propagation state_;
  Order order_;
  std::minstd_rand random_;
  double probes_ = 0, sum_ = 0, squares_ = 0;
};

}  // namespace

std::vector<Forecast> forecasts(const Model& model, double effort, Control& control) {
  const bool has_others =
      model.items() > model.variables() || std::ranges::count(model.network.derived, true) > 0;
  std::list<Prober> field;
  double spent = 0;
  for (const Rule rule : {Rule::failing, Rule::first, Rule::smallest})
    for (const bool any_item : {false, true})
      if (spent < effort && (!any_item || (has_others && rule != Rule::first)))
        spent += field.emplace_back(model, Strategy{rule, any_item, {}}, control)
                     .run_round(kFirstRound) +
                 50 * model.constraints.size();
  for (double round = 2 * kFirstRound;; round *= 1.5) {
    field.sort([](const Prober& a, const Prober& b) { return a.risk() < b.risk(); });
    if (spent + round * field.size() > std::min(effort, kShareOfSearch * field.front().risk()))
      break;
    for (Prober& prober : field) spent += prober.run_round(round);
  }
  std::vector<Forecast> all;
  for (const Prober& prober : field) all.push_back(prober.forecast());
  return all;
}

std::vector<Branch> split(const Model& model, const Strategy& strategy,
                          const std::vector<Branch>& roots, std::size_t wanted, Control& control) {
  if (roots.size() >= wanted) return roots;
  Propagation state(model, control);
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
    state.follow(branch);
    const std::vector<Decision> parts = Order::parts(state, item);
    state.undo(root);
    branch.emplace_back();
    for (const Decision part : parts) branch.back() = part, add(branch);
  }
  std::vector<Branch> branches;
  for (auto& [size, entry] : found) branches.push_back(std::move(entry.first));
  return branches;
}

}  // namespace symcount::constraint_search
