// Sums a relation into a diagram with integer leaves, from the top, and slices that into bits.
//
// A state is a weighted sum of BDD nodes. A counted variable hands half of a node's weight to each
// child; any other variable splits the state in two. What reaches true is the count. All threads
// descend from the root, each in its own order, and share the memo.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <deque>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include "support/memo.hpp"
#include "support/meter.hpp"
#include "support/team.hpp"

namespace symcount::relation {

inline constexpr int kLeaf = std::numeric_limits<int>::max();

// A leaf holds the two halves of its value in place of children.
struct Row {
  bool operator==(const Row&) const = default;
  Word value() const {
    return Word{static_cast<unsigned>(high)} << 32 | static_cast<unsigned>(low);
  }
  Word hash() const { return mix(mix(1, value()), level); }

  int level, low, high;
};

// Reduced, shared diagrams. Children come before parents, and rows 0 and 1 are those numbers.
class Diagram {
 public:
  explicit Diagram(Control& control)
      : rows({{kLeaf, 0, 0}, {kLeaf, 1, 0}}, control), index_(control) {}

  int leaf(Word value) {
    if (value < 2) return static_cast<int>(value);
    return intern({kLeaf, static_cast<int>(value), static_cast<int>(value >> 32)});
  }
  int branch(int level, int low, int high) {
    return low == high ? low : intern({level, low, high});
  }

  ChargedVector<Row> rows;

 private:
  int intern(const Row& row) {
    if (rows.size() >= index_.room()) {
      if (rows.size() >= kLeaf / 2) throw std::bad_alloc();
      index_.reset(rows.size() + 1);
      for (int node = 2; node < std::ssize(rows); ++node) index_.insert(rows[node].hash(), node);
    }
    auto& found = index_.find(row.hash(), [&](int node) { return rows[node] == row; });
    if (!found) {
      found = static_cast<HashIndex::Entry>(rows.size());
      rows.push_back(row);
    }
    return static_cast<int>(found);
  }

  HashIndex index_;
};

// What the threads share.
struct Shared {
  std::span<const int> cells;
  std::span<const int> counted;  // A flag for each level.
  Control& control;
  Memo memo{control};
  Diagram sums{control};
  std::mutex lock{};  // For `sums`.
};

// One thread's descent.
class Summation {
 public:
  Summation(Shared& shared, unsigned worker)
      : shared_(shared),
        worker_(worker),
        meter_(shared.control),
        spare_(shared.control),
        sorted_(shared.control) {}

  int sum(int root) {
    state(0).push_back({Word(root), Word{1} << std::ranges::count(shared_.counted, 1)});
    return descend(0);
  }

 private:
  struct Term {
    Word node, weight;
  };
  using State = ChargedVector<Term>;  // Sorted, without repeats and without false.
  static constexpr std::uint64_t kWorkPerState = 90, kWorkPerTerm = 15;
  static constexpr std::size_t kLongState = 48;

  int level(Word node) const { return node < 2 ? kLeaf : shared_.cells[3 * (node - 2)]; }
  Word child(Word node, bool high) const { return shared_.cells[3 * (node - 2) + 1 + high]; }

  State& state(std::size_t depth) {
    return depth < path_.size() ? path_[depth] : path_.emplace_back(shared_.control);
  }

  int descend(std::size_t depth) {
    for (State& terms = state(depth);; terms.swap(spare_)) {
      meter_.spend(kWorkPerState + kWorkPerTerm * terms.size());
      int top = kLeaf;
      for (const Term& term : terms) top = std::min(top, level(term.node));
      if (top == kLeaf) {
        const std::lock_guard lock(shared_.lock);
        return shared_.sums.leaf(terms.empty() || !terms[0].node ? 0 : terms[0].weight);
      }
      if (!shared_.counted[top]) return split(depth, top);
      step(terms, top, {false, true}, spare_);
    }
  }

  int split(std::size_t depth, int top) {
    const State& terms = state(depth);
    const Memo::Key key({reinterpret_cast<const Word*>(terms.data()), 2 * terms.size()});
    if (const auto known = shared_.memo.find(key)) return static_cast<int>(known->word(0));
    // Any two workers start with different sides at half of the depths or more.
    const bool first = std::popcount(worker_ & static_cast<unsigned>(2 * depth + 1)) % 2;
    int children[2];
    for (const bool side : {first, !first}) {
      step(terms, top, {side}, state(depth + 1));
      children[side] = descend(depth + 1);
    }
    std::unique_lock lock(shared_.lock);
    const int node = shared_.sums.branch(top, children[0], children[1]);
    lock.unlock();
    shared_.memo.store(key, node, terms.size());
    return node;
  }

  // Shares the weight of each node on level `top` among its children on these sides.
  void step(const State& terms, int top, std::initializer_list<bool> sides, State& next) {
    next.clear();
    for (const auto& [node, weight] : terms) {
      if (level(node) != top) {
        next.push_back({node, weight});
        continue;
      }
      for (const bool side : sides)
        if (const Word target = child(node, side)) next.push_back({target, weight / sides.size()});
    }
    sort(next);
    std::size_t size = 0;
    for (const Term& term : next) {
      if (size && next[size - 1].node == term.node)
        next[size - 1].weight += term.weight;
      else
        next[size++] = term;
    }
    next.resize(size);
  }

  // Long states go by the bytes of their nodes, lowest first.
  void sort(State& terms) {
    if (terms.size() < kLongState) {
      std::ranges::sort(terms, {}, &Term::node);
      return;
    }
    Word differing = 0;
    for (const Term& term : terms) differing |= term.node ^ terms[0].node;
    sorted_.resize(terms.size());
    for (int shift = 0; differing >> shift; shift += 8, terms.swap(sorted_)) {
      std::array<std::uint32_t, 256> starts{};
      for (const Term& term : terms) ++starts[term.node >> shift & 255];
      std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0u);
      for (const Term& term : terms) sorted_[starts[term.node >> shift & 255]++] = term;
    }
  }

  Shared& shared_;
  const unsigned worker_;
  Meter meter_;
  std::deque<State> path_;
  State spare_, sorted_;
};

// The row of the count in `shared.sums`.
inline int sum(Shared& shared, int root) {
  int row = 0;
  Team(shared.control).run([&](int worker) {
    const int found = Summation(shared, worker).sum(root);
    if (worker == 0) row = found;
  });
  return row;
}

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
