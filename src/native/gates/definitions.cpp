#include "gates/definitions.hpp"

#include <deque>

#include "gates/truth_table.hpp"
#include "support/meter.hpp"

namespace symcount {
namespace {

constexpr std::size_t kMostReady = 64;  // A variable with more ready clauses is no gate.

class Sweep {
 public:
  Sweep(const Lists& clauses, std::string_view counted, std::string_view kept, Control& control)
      : clauses_(clauses),
        counted_(counted),
        kept_(kept),
        variables_(static_cast<int>(counted.size()) - 1),
        holders_(occurrences(clauses, variables_)),
        meter_(control),
        known_(variables_ + 1),
        queued_(variables_ + 1),
        marked_(slots(variables_)),
        unknown_(clauses.size()) {
    netlist_.is_input.resize(variables_ + 1);
    netlist_.defines.resize(clauses.size());
    for (int c = 0; c < clauses.size(); ++c) unknown_[c] = static_cast<int>(clauses[c].size());
  }

  Netlist run() && {
    std::vector<int> inputs;
    netlist_.guessed = true;
    for (int v = 1; v <= variables_; ++v) {
      if (uses(v) == 0) continue;
      if (counted_[v]) inputs.push_back(v);
      if (!counted_[v]) netlist_.guessed = false;
    }
    if (netlist_.guessed) {
      guess_inputs(inputs);
    } else {
      for (int v : inputs) add_input(v);
      advance();
    }
    return std::move(netlist_);
  }

 private:
  std::size_t uses(int v) const { return holders_[slot(v)].size() + holders_[slot(-v)].size(); }

  void guess_inputs(std::vector<int>& candidates) {
    // A clause with several outputs is an exactly-one group, whose members are all inputs.
    std::vector<char> is_output(variables_ + 1);
    for (const std::vector<int>& outputs : outputs_of_conjunctions())
      for (int v : outputs) {
        if (outputs.size() > 1) add_input(v);
        is_output[v] = true;
      }
    for (int v : candidates)
      if (kept_[v]) add_input(v);
    advance();
    std::ranges::stable_sort(candidates, [&](int a, int b) {
      return std::pair(is_output[a], uses(b)) < std::pair(is_output[b], uses(a));
    });
    for (int v : candidates) {
      add_input(v);
      advance();
    }
  }

  // For some long clauses, the variables whose literal conflicts with each of the others.
  std::vector<std::vector<int>> outputs_of_conjunctions() {
    std::vector<std::vector<int>> found;
    std::vector<int> place(clauses_.size(), -1);
    for (int s = slot(1); s < slots(variables_); ++s) {
      const int literal = literal_at(s);
      std::vector<int> rivals;
      for (int c : holders_[slot(-literal)])
        if (const Literals pair = clauses_[c]; pair.size() == 2)
          rivals.push_back(-pair[pair[0] == -literal]);
      meter_.spend(uses(literal));
      if (rivals.size() < 2) continue;
      mark(rivals, true);
      for (int c : holders_[s]) {
        const auto is_rival = [&](int other) { return other == literal || marked_[slot(other)]; };
        if (clauses_[c].size() < 3 || !std::ranges::all_of(clauses_[c], is_rival)) continue;
        meter_.spend(clauses_[c].size());
        if (place[c] < 0) {
          place[c] = static_cast<int>(found.size());
          found.emplace_back();
        }
        found[place[c]].push_back(std::abs(literal));
      }
      mark(rivals, false);
    }
    return found;
  }

  void add_input(int v) {
    if (known_[v]) return;
    netlist_.is_input[v] = true;
    learn(v);
  }

  void learn(int v) {
    known_[v] = true;
    meter_.spend(uses(v));
    for (int literal : {v, -v})
      for (int c : holders_[slot(literal)]) {
        if (--unknown_[c] != 1) continue;
        for (int other : clauses_[c])
          if (const int w = std::abs(other); !known_[w] && !kept_[w] && !queued_[w]) {
            queued_[w] = true;
            queue_.push_back(w);
          }
      }
  }

  void advance() {
    for (; !queue_.empty(); queue_.pop_front()) {
      const int v = queue_.front();
      queued_[v] = false;
      if (!known_[v] && define(v)) learn(v);
    }
  }

  bool define(int v) {
    meter_.spend(uses(v));
    const std::vector<int> with = ready(v), against = ready(-v);
    if (with.size() + against.size() <= kMostReady) {
      for (int seed : with)
        if (define_around(seed, v, with, against)) return true;
      for (int seed : against)
        if (define_around(seed, -v, against, with)) return true;
    }
    if (counted_[v]) return false;
    if (against.size() == holders_[slot(-v)].size()) return add_gate(v, against, {});
    return with.size() == holders_[slot(v)].size() && add_gate(-v, with, {});
  }

  // The shortest first.
  std::vector<int> ready(int literal) const {
    std::vector<int> found;
    for (int c : holders_[slot(literal)])
      if (unknown_[c] == 1) found.push_back(c);
    std::ranges::sort(found, {}, [&](int c) { return std::pair(clauses_[c].size(), c); });
    return found;
  }

  // In a definition, each clause with the output clashes with each clause against it.
  bool define_around(int seed, int output, Literals with, Literals against) {
    std::vector<int> upper, lower;
    for (int c : against) {
      if (!clash(seed, c, output)) continue;
      upper.push_back(c);
      if (clauses_[c].size() == 2 && is_conjunction(seed, upper))
        return add_gate(output, upper, {&seed, 1});
      if (std::max(clauses_[seed].size(), clauses_[c].size()) > kWordInputs + 1) continue;
      lower.clear();
      for (int d : with)
        if (clauses_[d].size() <= kWordInputs + 1 &&
            std::ranges::all_of(upper, [&](int u) { return clash(d, u, output); }))
          lower.push_back(d);
      if (always_force(output, upper, lower)) return add_gate(output, upper, lower);
    }
    return false;
  }

  bool clash(int a, int b, int output) {
    meter_.spend(clauses_[a].size() + clauses_[b].size());
    mark(clauses_[a], true);
    const bool found = std::ranges::any_of(
        clauses_[b], [&](int literal) { return literal != -output && marked_[slot(-literal)]; });
    mark(clauses_[a], false);
    return found;
  }

  // Whether binary clauses that clash with the seed do so on all its other literals.
  bool is_conjunction(int seed, Literals pairs) {
    if (pairs.size() + 1 < clauses_[seed].size()) return false;
    for (int c : pairs) mark(clauses_[c], true);
    const bool all =
        std::ranges::all_of(clauses_[seed], [&](int literal) { return marked_[slot(-literal)]; });
    for (int c : pairs) mark(clauses_[c], false);
    return all;
  }

  // Whether in every case one of the clauses is false but for the output's variable.
  bool always_force(int output, Literals upper, Literals lower) {
    std::vector<int> inputs;
    Word unforced = kAllTrue;
    for (Literals side : {upper, lower})
      for (int c : side) {
        meter_.spend(kWordInputs * clauses_[c].size());
        Word holds = 0;
        for (int literal : clauses_[c]) {
          if (std::abs(literal) == std::abs(output)) continue;
          const std::size_t place = std::ranges::find(inputs, std::abs(literal)) - inputs.begin();
          if (place == kWordInputs) return false;
          if (place == inputs.size()) inputs.push_back(std::abs(literal));
          holds |= signed_word(input_word(place, 0), literal);
        }
        unforced &= holds;
      }
    return unforced == 0;
  }

  bool add_gate(int output, Literals upper, Literals lower) {
    for (Literals side : {upper, lower})
      for (int c : side) netlist_.defines[c] = true;
    netlist_.gates.push_back({output, {upper.begin(), upper.end()}});
    return true;
  }

  void mark(Literals literals, bool value) {
    for (int literal : literals) marked_[slot(literal)] = value;
  }

  const Lists& clauses_;
  const std::string_view counted_, kept_;
  const int variables_;
  const Index holders_;
  Meter meter_;
  std::vector<char> known_, queued_, marked_;
  std::vector<int> unknown_;  // By clause, how many of its literals are not known yet.
  std::deque<int> queue_;
  Netlist netlist_;
};

}  // namespace

Netlist find_gates(const Lists& clauses, std::string_view counted, std::string_view kept,
                   Control& control) {
  return Sweep(clauses, counted, kept, control).run();
}

}  // namespace symcount
