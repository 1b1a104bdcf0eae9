// The minimal layered automaton of a constraint, for one order of its variables.
//
// If the last variable has at most 64 values, the automaton ends before it: its last arcs carry
// the set of values that the variable may not have. A binary constraint then has no state at all.
//
// Source: Revuz, "Minimisation of acyclic deterministic automata in linear time".
#pragma once

#include <map>
#include <new>
#include <unordered_map>

#include "constraint_sweep/counter.hpp"

namespace symcount::constraint_sweep {

constexpr int kMaskValues = 64;

constexpr Word low_bits(int count) { return count < 64 ? (Word{1} << count) - 1 : ~Word{0}; }

class Diagram {
 public:
  struct Node {
    Range range;          // Holds the values of its arcs.
    Word values;          // Those values, if the variable has at most 64.
    std::ptrdiff_t arcs;  // Where the arc for value 0 is, or would be.
  };
  struct Level {
    std::vector<Node> nodes;
    std::vector<Word> arcs;  // A node of the next level, a set of values, or kDead.
  };

  Diagram(const network::Table& table, std::span<const int> places, std::span<const int> sizes) {
    const std::size_t width = places.size();
    std::vector<const int*> rows;
    for (std::size_t at = 0; at < table.cells->size(); at += width)
      rows.push_back(table.cells->data() + at);
    const auto shared = [&](const int* a, const int* b) {
      std::size_t k = 0;
      while (k < width && a[places[k]] == b[places[k]]) ++k;
      return k;
    };
    std::ranges::sort(rows, [&](const int* a, const int* b) {
      const std::size_t k = shared(a, b);
      return k < width && a[places[k]] < b[places[k]];
    });
    Drafts trie(width + 1);
    trie.front().emplace_back(), trie.back().emplace_back();
    for (std::size_t r = 0; r < rows.size(); ++r)
      for (std::size_t k = r ? shared(rows[r - 1], rows[r]) : 0; k < width; ++k) {
        if (k + 1 < width) trie[k + 1].emplace_back();
        trie[k].back().emplace_back(rows[r][places[k]], trie[k + 1].size() - 1);
      }
    minimise(trie, sizes);
  }

  // Nodes are numbered by their least totals, so the numbers do not depend on the values' order.
  Diagram(const Counter& counter, std::span<const int> sizes) {
    Drafts drafts(counter.levels() + 1);
    std::vector<Word> states{0};
    for (std::size_t k = 0; k < counter.levels(); ++k) {
      std::vector<Word> next;
      for (const Word state : states) {
        Arcs& arcs = drafts[k].emplace_back();
        const Range range = counter.range(k, state);
        for (int value = range.first; value < range.last; ++value)
          if (const Word to = counter.follow(k, state, value); to != kDead)
            arcs.emplace_back(value, next.emplace_back(to));
      }
      std::ranges::sort(next);
      next.erase(std::ranges::unique(next).begin(), next.end());
      for (Arcs& arcs : drafts[k])
        for (auto& [value, to] : arcs) to = std::ranges::lower_bound(next, to) - next.begin();
      states = std::move(next);
    }
    minimise(drafts, sizes);
  }

  std::vector<Level> levels;
  bool ends_in_mask = false;
  std::size_t masks = 0;  // How many different ones there are.

 private:
  using Arcs = std::vector<std::pair<int, Word>>;
  using Drafts = std::vector<std::vector<Arcs>>;
  static constexpr std::size_t kMostArcs = std::size_t{1} << 24;

  void minimise(Drafts& drafts, std::span<const int> sizes) {
    ends_in_mask = sizes.size() > 1 && sizes.back() <= kMaskValues;
    levels.resize(sizes.size());
    std::vector<Word> below{0};
    for (std::size_t k = sizes.size(); k-- > 0;) {
      std::map<Arcs, Word> known;
      std::vector<Word> here;
      for (Arcs& arcs : drafts[k]) {
        for (auto& arc : arcs) arc.second = below[arc.second];
        std::erase_if(arcs, [](const auto& arc) { return arc.second == kDead; });
        if (arcs.empty() && k > 0) {
          here.push_back(kDead);
          continue;
        }
        const auto [entry, is_new] = known.try_emplace(arcs, known.size());
        if (is_new) add(levels[k], arcs);
        here.push_back(entry->second);
      }
      if (ends_in_mask && k + 1 == sizes.size()) {
        for (Word& node : here)
          if (node != kDead) node = levels[k].nodes[node].values ^ low_bits(sizes[k]);
        masks = known.size();
        levels.pop_back();
      }
      below = std::move(here);
    }
  }

  static void add(Level& level, const Arcs& arcs) {
    const Range range = arcs.empty() ? Range{0, 0} : Range{arcs[0].first, arcs.back().first + 1};
    Node node{range, 0, std::ssize(level.arcs) - range.first};
    if (level.arcs.size() > kMostArcs) throw std::bad_alloc();
    level.arcs.resize(level.arcs.size() + (range.last - range.first), kDead);
    for (const auto& [value, to] : arcs) {
      level.arcs[node.arcs + value] = to;
      node.values |= Word{1} << value % 64;
    }
    level.nodes.push_back(node);
  }
};

}  // namespace symcount::constraint_sweep
