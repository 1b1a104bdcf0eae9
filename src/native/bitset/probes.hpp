// The work of a search, estimated from random paths down its tree.
//
// Idea: a node on a random path stands for as many nodes as the product of the degrees above it.
//
// Cost: a small share of the estimate itself, and at most `kMostEffort`.
// Source: Knuth, "Estimating the efficiency of backtrack programs".
#pragma once

#include <cmath>
#include <random>

#include "bitset/search.hpp"

namespace symcount::bitset {

class Probes {
 public:
  Probes(const Table& table, Control& control) : table_(table), control_(control) {}

  double estimate() { return estimate(table_.start(), 3e5, kMostEffort / 2, 1.0 / 50); }

  // Of the search below a state, at an effort of a share of the estimate, within bounds.
  double estimate(const std::vector<Word>& state, double least, double most, double share) {
    effort_ = 0;
    double total = 0;
    int probes = 0;
    do {
      total += probe(state);
      ++probes;
    } while (effort_ < std::clamp(share * total / probes, least, most));
    return total / probes;
  }

 private:
  static constexpr double kMostEffort = 4e7;

  double probe(std::vector<Word> state) {
    int words = packed_words(state, table_.words());
    double nodes = 1, work = 0;
    while (true) {
      const int open = table_.open_items(state.data());
      const std::uint64_t effort = 80 + node_work(open, table_.words());
      control_.spend(effort);
      effort_ += effort;
      work += nodes * node_work(open, words);
      if (!open) return work;
      const Choice choice = table_.choose(state.data());
      if (!choice.options) return work;
      // With no effort left, suppose that the path goes on as it is, an item at a time.
      if (effort_ > kMostEffort)
        return work + nodes * open * node_work(open, words) * std::pow(choice.options, open);
      words = packed_words(state, words);
      nodes *= choice.options;
      table_.take(state.data(), random_option(state.data(), choice), state.data());
    }
  }

  // About as many as the search would have, after packing.
  int packed_words(const std::vector<Word>& state, int before) const {
    return std::min(before, 2 * words_for(table_.live_options(state.data())));
  }

  int random_option(const Word* state, Choice choice) {
    int skips = static_cast<int>(random_() % choice.options), chosen = 0;
    table_.for_each_option(state, choice.item, [&](int option) {
      if (skips-- == 0) chosen = option;
    });
    return chosen;
  }

  const Table& table_;
  Control& control_;
  std::mt19937 random_;
  double effort_ = 0;
};

}  // namespace symcount::bitset
