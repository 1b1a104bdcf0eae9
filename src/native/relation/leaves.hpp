// Sums a relation into a diagram with integer leaves, from the top, and slices that into bits.
//
// A state is a weighted sum of BDD nodes. A counted variable hands half of a node's weight to each
// child; any other variable splits the state in two. What reaches true is the count.
#pragma once

#include <algorithm>
#include <bit>
#include <limits>
#include <span>
#include <utility>

#include "support/control.hpp"
#include "support/memo.hpp"

namespace symcount::relation {

inline constexpr int kLeaf = std::numeric_limits<int>::max();

// A leaf holds the two halves of its value in place of children.
struct Row {
  bool operator==(const Row&) const = default;
  Word value() const {
    return Word{static_cast<unsigned>(high)} << 32 | static_cast<unsigned>(low);
  }
  int level, low, high;
};

// Reduced, shared diagrams. Children come before parents, and rows 0 and 1 are those numbers.
class Diagram {
 public:
  explicit Diagram(Control& control) : rows(control), slots_(16, -1, control) {
    leaf(0);
    leaf(1);
  }

  int leaf(Word value) {
    return intern({kLeaf, static_cast<int>(value), static_cast<int>(value >> 32)});
  }
  int branch(int level, int low, int high) {
    return low == high ? low : intern({level, low, high});
  }

  ChargedVector<Row> rows;

 private:
  int& slot(const Row& row) {
    for (Word at = Memo::Key::fold(Memo::Key::fold(row.value()) + row.level);; ++at)
      if (int& found = slots_[at & (slots_.size() - 1)]; found < 0 || rows[found] == row)
        return found;
  }

  int intern(const Row& row) {
    if (2 * rows.size() >= slots_.size()) {
      if (rows.size() >= kLeaf / 2) throw std::bad_alloc();
      slots_.assign(2 * slots_.size(), -1);
      for (int node = 0; node < std::ssize(rows); ++node) slot(rows[node]) = node;
    }
    int& found = slot(row);
    if (found < 0) {
      found = static_cast<int>(rows.size());
      rows.push_back(row);
    }
    return found;
  }

  ChargedVector<int> slots_;
};

class Summation {
 public:
  // `counted` has a flag for each level.
  Summation(std::span<const int> cells, std::span<const int> counted, Control& control)
      : diagram(control), cells_(cells), counted_(counted), control_(control), memo_(control) {}

  int sum(int root) {
    return descend(State(1, {root, Word{1} << std::ranges::count(counted_, 1)}, control_));
  }

  Diagram diagram;

 private:
  using Term = std::pair<int, Word>;  // A node and its weight.
  using State = ChargedVector<Term>;  // Sorted, without repeats and without false.
  static constexpr std::uint64_t kWorkPerTerm = 40;

  int level(int node) const { return node < 2 ? kLeaf : cells_[3 * std::size_t(node - 2)]; }
  int child(int node, bool high) const { return cells_[3 * std::size_t(node - 2) + 1 + high]; }

  int descend(State state) {
    for (;;) {
      control_.spend(kWorkPerTerm * (state.size() + 1));
      int top = kLeaf;
      for (const auto& [node, weight] : state) top = std::min(top, level(node));
      if (top == kLeaf) return diagram.leaf(state.empty() || !state[0].first ? 0 : state[0].second);
      if (!counted_[top]) return split(state, top);
      state = step(state, top, {false, true});
    }
  }

  int split(const State& state, int top) {
    ChargedVector<Word> words(control_);
    words.reserve(2 * state.size());
    for (const auto& [node, weight] : state) words.insert(words.end(), {Word(node), weight});
    const Memo::Key key(words);
    if (const auto known = memo_.find(key)) return static_cast<int>(known->word(0));
    const int low = descend(step(state, top, {false}));
    const int high = descend(step(state, top, {true}));
    const int node = diagram.branch(top, low, high);
    memo_.store(key, node, state.size());
    return node;
  }

  // Shares the weight of each node on level `top` among its children on these sides.
  State step(const State& state, int top, std::initializer_list<bool> sides) const {
    State next(control_);
    next.reserve(sides.size() * state.size());
    for (const auto& [node, weight] : state) {
      if (level(node) != top) {
        next.emplace_back(node, weight);
        continue;
      }
      for (const bool side : sides)
        if (const int target = child(node, side)) next.emplace_back(target, weight / sides.size());
    }
    std::ranges::sort(next, {}, &Term::first);
    std::size_t size = 0;
    for (const Term& term : next) {
      if (size && next[size - 1].first == term.first)
        next[size - 1].second += term.second;
      else
        next[size++] = term;
    }
    next.resize(size);
    return next;
  }

  std::span<const int> cells_, counted_;
  Control& control_;
  Memo memo_;
};

// The cells of one table that holds every bit of `root`, and the rows of the bits, lowest first.
inline std::pair<std::vector<int>, std::vector<int>> slice(const Diagram& sums, int root,
                                                           Control& control) {
  Word used = 0;
  for (const Row& row : sums.rows)
    if (row.level == kLeaf) used |= row.value();
  Diagram bits(control);
  ChargedVector<int> image(root + 1, control);
  std::vector<int> roots, cells;
  for (int bit = 0; used >> bit; ++bit) {
    for (int node = 0; node <= root; ++node) {
      control.poll();
      const Row& row = sums.rows[node];
      image[node] = row.level == kLeaf ? static_cast<int>(row.value() >> bit & 1)
                                       : bits.branch(row.level, image[row.low], image[row.high]);
    }
    roots.push_back(image[root]);
  }
  while (!roots.empty() && roots.back() == 0) roots.pop_back();
  for (const Row& row : std::span(bits.rows).subspan(2))
    cells.insert(cells.end(), {row.level, row.low, row.high});
  return {std::move(cells), std::move(roots)};
}

}  // namespace symcount::relation
