// Clauses as kernels hold them, shared by the passes and by lifting.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace symcount {

using Literals = std::span<const int>;

// DIMACS literals as array positions: v is 2v, and -v is 2v + 1.
inline int slot(int literal) { return 2 * std::abs(literal) + (literal < 0); }
inline int literal_at(int slot) { return slot % 2 ? -(slot / 2) : slot / 2; }
inline int slots(int variables) { return 2 * variables + 2; }

inline int highest_variable(Literals literals) {
  int highest = 0;
  for (int literal : literals) highest = std::max(highest, std::abs(literal));
  return highest;
}

// Lists of integers in one array. Each is closed by a 0, which is how Python holds clauses.
class Lists {
 public:
  Lists() = default;
  explicit Lists(Literals flat) : flat_(flat.begin(), flat.end()) {
    starts_.reserve(1 + std::ranges::count(flat, 0));
    for (std::size_t i = 0; i < flat.size(); ++i)
      if (flat[i] == 0) starts_.push_back(i + 1);
  }

  int size() const { return static_cast<int>(starts_.size()) - 1; }
  Literals operator[](int i) const {
    return {flat_.data() + starts_[i], starts_[i + 1] - starts_[i] - 1};
  }
  const std::vector<int>& flat() const { return flat_; }

  // Makes room for as much as `other` holds.
  void reserve_like(const Lists& other) {
    flat_.reserve(other.flat_.size());
    starts_.reserve(other.starts_.size());
  }
  void reserve_for(Literals flat) {
    flat_.reserve(flat.size());
    starts_.reserve(1 + std::ranges::count(flat, 0));
  }

  void add(Literals list) {
    for (int value : list) flat_.push_back(value);
    flat_.push_back(0);
    starts_.push_back(flat_.size());
  }

 private:
  std::vector<int> flat_;
  std::vector<std::size_t> starts_{0};
};

// Values grouped by a small key. `pairs(add)` must call `add(key, value)` alike both times.
class Index {
 public:
  template <class Pairs>
  Index(int keys, Pairs pairs) : starts_(keys + 2) {
    pairs([&](int key, int) { ++starts_[key + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    values_.resize(starts_.back());
    pairs([&](int key, int value) { values_[starts_[key + 1]++] = value; });
  }

  Literals operator[](int key) const {
    return {values_.data() + starts_[key], starts_[key + 1] - starts_[key]};
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<int> values_;
};

// For each literal's slot, the lists that hold it.
inline Index occurrences(const Lists& lists, int variables) {
  return Index(slots(variables), [&](auto add) {
    for (int i = 0; i < lists.size(); ++i)
      for (int literal : lists[i]) add(slot(literal), i);
  });
}

// Groups clauses that are linked by variables for which `links` holds. Each group is filed under
// one of its linking variables; the clauses that have none are filed under 0.
template <class Links>
Index linked_clauses(const Lists& clauses, int variables, Links links) {
  std::vector<int> parent(variables + 1), anchor(clauses.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int v) {
    while (parent[v] != v) v = parent[v] = parent[parent[v]];
    return v;
  };
  for (int c = 0; c < clauses.size(); ++c)
    for (int literal : clauses[c]) {
      if (!links(std::abs(literal))) continue;
      const int other = root(std::abs(literal));
      if (anchor[c] == 0) anchor[c] = other;
      parent[std::max(other, anchor[c])] = std::min(other, anchor[c]);
      anchor[c] = std::min(other, anchor[c]);
    }
  for (int& variable : anchor) variable = root(variable);
  return Index(variables + 1, [&](auto add) {
    for (int c = 0; c < clauses.size(); ++c) add(anchor[c], c);
  });
}

}  // namespace symcount
