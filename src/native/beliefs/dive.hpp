// A complete search for one solution, which always tries the likeliest value first.
//
// Idea: a probe goes depth first, and gives up after a few failures. The branches that it leaves
// open are kept, each with the share of the solutions that the beliefs along its path give it. The
// next probe starts at the most promising one. So an early mistake is soon undone, as by a restart,
// and yet no branch is searched twice.
#pragma once

#include <array>
#include <queue>

#include "beliefs/messages.hpp"

namespace symcount::beliefs {

struct Outcome {
  // A solution, or else the likeliest values at the node with the fewest open variables. Those that
  // were decided come first, in that order. Empty if it is proved that there is no solution.
  std::vector<std::pair<int, int>> values;
  bool solved = false;
  std::uint64_t failures = 0;
};

class Dive {
 public:
  // The graph's domains must be pruned. `derived` variables are decided last.
  Dive(FactorGraph& graph, Messages& messages, const std::vector<char>& derived, Method method,
       Control& control)
      : graph_(graph),
        domains_(graph.domains),
        messages_(messages),
        derived_(derived),
        method_(method),
        control_(control),
        branches_(control),
        blame_(domains_.variables()) {}

  // Ends early when the work is used up.
  Outcome run() && {
    const std::size_t root = domains_.changes();
    branches_.emplace_back();
    promising_.emplace(0, kRoot);
    try {
      for (std::size_t probes = 0; !promising_.empty() && !outcome_.solved; ++probes) {
        trust_ = kTrusts[probes % kTrusts.size()];
        const int start = promising_.top().second;
        promising_.pop();
        domains_.undo_to(root);
        probe(start);
      }
      if (!outcome_.solved) outcome_.values.clear();
    } catch (const OutOfWork&) {
    }
    return std::move(outcome_);
  }

 private:
  static constexpr int kRoot = 0;
  static constexpr int kFailuresPerProbe = 60, kRounds = 2;
  static constexpr double kTolerance = 0.1;
  // A large model takes several decisions from one estimate.
  static constexpr std::size_t kVariablesPerDecision = 40;
  // Beliefs on a graph with cycles are too sure. By how much depends on the model, so the probes
  // take turns with these degrees of trust.
  static constexpr std::array kTrusts{1.0, 0.6, 0.35};
  static constexpr double kLeastDoubt = 0.02;
  // Variables near recent failures are decided sooner, as if their best share were higher.
  static constexpr double kMostBonus = 0.3, kBlameDecay = 0.98;

  struct Choice {
    int variable = 0, value = 0;
    double share = 0;
  };

  struct Branch {
    int parent = kRoot, variable = 0, value = 0;
    bool equal = false;
    double promise = 0;  // The logarithm of its share.
  };

  void probe(int at) {
    messages_.forget();
    std::vector<std::pair<int, std::size_t>> untried;  // A branch, and the changes before it.
    std::vector<Choice> plan;
    bool alive = enter(path_to(at));
    for (int failures = 0;;) {
      if (alive) {
        const auto is_settled = [&](const Choice& c) {
          return domains_.size(c.variable) == 1 || !domains_.has(c.variable, c.value);
        };
        while (!plan.empty() && is_settled(plan.back())) plan.pop_back();
        if (plan.empty()) plan = likeliest(at);
        if (outcome_.solved) return;
        untried.emplace_back(branch(at, plan.back(), false), domains_.changes());
        at = branch(at, plan.back(), true);
      } else {
        note_failure();
        if (untried.empty() || ++failures == kFailuresPerProbe) break;
        plan.clear();
        at = untried.back().first;
        domains_.undo_to(untried.back().second);
        untried.pop_back();
      }
      alive = enter({at});
    }
    for (const auto& [open, changes] : untried) promising_.emplace(branches_[open].promise, open);
  }

  void note_failure() {
    ++outcome_.failures;
    for (double& blame : blame_) blame *= kBlameDecay;
    for (const int v : graph_.last_pruned().scope()) ++blame_[v];
  }

  int branch(int parent, const Choice& choice, bool equal) {
    const double doubt = std::max(1 - choice.share, kLeastDoubt), share = equal ? 1 - doubt : doubt;
    branches_.push_back({parent, choice.variable, choice.value, equal,
                         branches_[parent].promise + std::log(share)});
    return static_cast<int>(branches_.size()) - 1;
  }

  std::vector<int> path_to(int at) const {
    std::vector<int> path;
    for (; at != kRoot; at = branches_[at].parent) path.push_back(at);
    std::ranges::reverse(path);
    return path;
  }

  // Each branch was made where its variable had its value and another, so no domain empties here.
  bool enter(const std::vector<int>& path) {
    const std::size_t before = domains_.changes();
    for (const int at : path) {
      const Branch& branch = branches_[at];
      domains_.keep_if(branch.variable, [&](int x) { return (x == branch.value) == branch.equal; });
    }
    return graph_.propagate(before, control_);
  }

  // The next decisions, the surest last.
  std::vector<Choice> likeliest(int at) {
    const std::vector<double>& figures =
        messages_.estimate(method_, {kRounds, kTolerance, trust_}, control_);
    control_.spend(20 * domains_.variables() + domains_.choices());
    std::vector<Choice> best, open;
    for (int v = 0; v < domains_.variables(); ++v) {
      const double* const own = &figures[domains_.choice(v, 0)];
      const int value = std::ranges::max(domains_.values(v), {}, [&](int x) { return own[x]; });
      best.push_back({v, value, own[value]});
      if (domains_.size(v) > 1) open.push_back(best.back());
    }
    if (open.size() < fewest_open_) record(at, best, open.size());
    const auto is_derived = [&](const Choice& c) { return derived_[c.variable]; };
    if (!std::ranges::all_of(open, is_derived)) std::erase_if(open, is_derived);
    const std::size_t count = (open.size() + kVariablesPerDecision - 1) / kVariablesPerDecision;
    const double bonus =
        kMostBonus / (1 + std::reduce(blame_.begin(), blame_.end(), 0.0, std::ranges::max));
    std::ranges::partial_sort(open, open.begin() + count, {}, [&](const Choice& c) {
      return std::pair(-c.share - bonus * blame_[c.variable], c.variable);
    });
    return {open.rend() - count, open.rend()};
  }

  void record(int at, const std::vector<Choice>& best, std::size_t open) {
    fewest_open_ = open;
    outcome_.solved = open == 0;
    outcome_.values.clear();
    std::vector<char> listed(best.size());
    const auto list = [&](int v) {
      if (!std::exchange(listed[v], true)) outcome_.values.emplace_back(v, best[v].value);
    };
    for (const int step : path_to(at)) list(branches_[step].variable);
    for (const Choice& choice : best) list(choice.variable);
  }

  FactorGraph& graph_;
  Domains& domains_;
  Messages& messages_;
  const std::vector<char>& derived_;
  Method method_;
  Control& control_;
  ChargedVector<Branch> branches_;
  std::priority_queue<std::pair<double, int>> promising_;  // The open branches, by promise.
  std::vector<double> blame_;  // By variable: the recent failures of its factors.
  std::size_t fewest_open_ = SIZE_MAX;
  double trust_ = 1;
  Outcome outcome_;
};

}  // namespace symcount::beliefs
