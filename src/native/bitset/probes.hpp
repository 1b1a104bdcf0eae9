// The work of a search, estimated from random samples of each level of its tree.
//
// Idea: keep a few of the children of a level's sample, and let them stand for all. Unlike single
// paths, of which nearly all die early, this reaches the deep levels, where most of the work is.
//
// Cost: a small share of the estimate itself, and at most `kMostEffort`.
// Source: Knuth, "Estimating the efficiency of backtrack programs"; Rubinstein, "Stochastic
// enumeration method for counting NP-hard problems".
#pragma once

#include <cmath>
#include <random>

#include "bitset/search.hpp"

namespace symcount::bitset {

class Probes {
 public:
  Probes(const Table& table, Control& control) : table_(table), control_(control) {}

  double estimate() { return estimate(table_.start(), 3e5, kMostEffort / 6, 1.0 / 50); }

  // Of the search below a state, at an effort of a share of the estimate, within bounds.
  double estimate(const std::vector<Word>& state, double least, double most, double share) {
    effort_ = 0;
    double total = 0, paths = 0;
    std::size_t width = 1;
    do {
      total += width * probe(state, width);
      paths += std::exchange(width, 2 * width);
    } while (effort_ < std::clamp(share * total / paths, least, most));
    return total / paths;
  }

 private:
  static constexpr double kMostEffort = 6e7;

  struct Node {
    std::vector<Word> state;
    int words;
    Choice choice{};
  };

  double probe(const std::vector<Word>& root, std::size_t width) {
    std::vector<Node> sample{{root, packed_words(root, table_.words())}};
    double work = 0;
    for (double weight = 1;;) {
      std::size_t children = 0;
      double level = 0;
      for (Node& node : sample) {
        const int open = table_.open_items(node.state.data());
        const std::uint64_t effort = 120 + node_work(open, table_.words());
        control_.spend(effort);
        effort_ += effort;
        level += weight * node_work(open, node.words);
        if (open) node.choice = table_.choose(node.state.data());
        children += node.choice.options;
      }
      work += level;
      if (!children) return work;
      // With no effort left, suppose that the tree goes on as it is, an item at a time.
      if (effort_ > kMostEffort) {
        const int open = table_.open_items(sample[0].state.data());
        return work + level * open * std::pow(1.0 * children / sample.size(), open);
      }
      sample = some_children(sample, children, std::min(children, width));
      weight *= 1.0 * children / sample.size();
    }
  }

  // So many of all the children, evenly spaced from a random start.
  std::vector<Node> some_children(const std::vector<Node>& sample, std::size_t children,
                                  std::size_t wanted) {
    std::vector<Node> chosen;
    std::size_t credit = random_() % children;
    for (const Node& node : sample) {
      if (!node.choice.options) continue;
      table_.for_each_option(node.state.data(), node.choice.item, [&](int option) {
        if ((credit += wanted) < children) return;
        credit -= children;
        Node& child = chosen.emplace_back(Node{node.state, packed_words(node.state, node.words)});
        table_.take(node.state.data(), option, child.state.data());
      });
    }
    return chosen;
  }

  // About as many as the search would have, after packing.
  int packed_words(const std::vector<Word>& state, int before) const {
    return std::min(before, 2 * words_for(table_.live_options(state.data())));
  }

  const Table& table_;
  Control& control_;
  std::mt19937 random_;
  double effort_ = 0;
};

}  // namespace symcount::bitset
