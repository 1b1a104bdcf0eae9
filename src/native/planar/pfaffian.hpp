// The Pfaffian of a sparse skew-symmetric matrix modulo several primes, and its gradient.
//
// Eliminating an entry (u, v) takes it out as a factor, and leaves the Schur complement, in which
// the neighbours of u are joined to those of v. To keep that fill small, u and v are of the lowest
// stage and then of least degree. A vertex with no partner in its stage waits for a later one. The
// primes share these choices and all bookkeeping. One that divides a pivot is given up.
//
// The gradient of the Pfaffian's logarithm, which is the inverse matrix at the places of the
// entries, comes from going through the steps backwards.
#pragma once

#include <functional>
#include <queue>
#include <ranges>
#include <tuple>

#include "planar/embedding.hpp"
#include "planar/fields.hpp"
#include "support/control.hpp"

namespace symcount::planar {

struct Residues {
  std::vector<Lanes> values;  // The Pfaffian, and then any derivatives by the entries.
  std::array<bool, kLanes> known;
};

class Elimination {
 public:
  Elimination(const std::vector<int>& stages, const Lanes& primes, bool with_gradient,
              Control& control)
      : fields_(primes),
        with_gradient_(with_gradient),
        control_(control),
        stages_(stages),
        rows_(stages.size(), Row(control)),
        values_(control),
        free_slots_(control),
        updated_(control),
        slot_of_(stages.size(), kNone),
        partner_(stages.size(), kNone) {
    known_.fill(true);
  }

  // Each entry may be set once, and must be above the diagonal.
  void set(int i, int j, const Lanes& value) { values_[join(i, j)] = value; }

  [[gnu::always_inline]] Residues pfaffian() {
    const std::size_t entries = values_.size();
    Lanes product = ones();
    std::vector<int> order;
    for (int v = 0; v < std::ssize(rows_); ++v) enqueue(v);
    while (order.size() < rows_.size()) {
      const int u = next_row();
      const auto [v, slot] = choose_pivot(u);
      if (v == kNone) return {{Lanes{}}, with_gradient_ ? decltype(known_){} : known_};
      if (stages_[v] > stages_[u]) {
        stages_[u] = stages_[v];
        enqueue(u);
        continue;
      }
      const Lanes pivot = signed_for(u, v, values_[slot]);
      for (int k = 0; k < kLanes; ++k) known_[k] &= pivot[k] != 0;
      product = fields_.multiply_add(product, pivot);
      eliminate(u, v, slot, fields_.inverse(pivot));
      order.insert(order.end(), {u, v});
    }
    if (is_odd(std::move(order))) product = negated(product);
    Residues result{{product}, known_};
    if (with_gradient_) {
      const ChargedVector<Lanes> gradient = logarithmic_gradient();
      for (std::size_t slot = 0; slot < entries; ++slot)
        result.values.push_back(fields_.multiply_add(product, gradient[slot]));
    }
    return result;
  }

 private:
  // Entries (i, j) and (j, i) share a slot, which holds the one above the diagonal.
  struct Entry {
    int column, slot;
  };
  using Row = ChargedVector<Entry>;
  using Rank = std::tuple<int, std::size_t, int>;  // Stage, degree and vertex.

  struct Step {
    int u, v, pivot;
    Row from_u, from_v;
    Lanes inverse;
  };

  static Lanes ones() {
    Lanes result;
    result.fill(1);
    return result;
  }

  [[gnu::always_inline]] static Lanes negated(const Lanes& value) {
    Lanes result;
    for (int k = 0; k < kLanes; ++k) result[k] = -value[k];
    return result;
  }

  [[gnu::always_inline]] static Lanes signed_for(int i, int j, const Lanes& value) {
    return i < j ? value : negated(value);
  }

  static bool is_odd(std::vector<int> permutation) {
    bool odd = false;
    for (int k = 0; k < std::ssize(permutation); ++k)
      for (; permutation[k] != k; odd = !odd)
        std::swap(permutation[k], permutation[permutation[k]]);
    return odd;
  }

  // Entry (i, j) gains A[u][i] A[j][v] / A[u][v], and entry (j, i) loses as much.
  [[gnu::always_inline]] void eliminate(int u, int v, int pivot, const Lanes& inverse) {
    partner_[u] = v, partner_[v] = u;
    Row from_u = detach(u), from_v = detach(v);
    control_.spend(kLanes * (100 + from_u.size() * from_v.size()));
    std::vector<Lanes> column;
    column.reserve(from_v.size());
    for (const auto [j, slot] : from_v) column.push_back(signed_for(j, v, values_[slot]));
    for (const auto [i, source] : from_u) {
      const Lanes factor = fields_.multiply_add(signed_for(u, i, values_[source]), inverse);
      const Lanes factors[] = {negated(factor), factor};
      for (const auto [j, slot] : rows_[i]) slot_of_[j] = slot;
      for (std::size_t k = 0; k < from_v.size(); ++k) {
        const int j = from_v[k].column;
        if (i == j) continue;
        const int slot = slot_of_[j] == kNone ? join(i, j) : slot_of_[j];
        values_[slot] = fields_.multiply_add(factors[i < j], column[k], values_[slot]);
        if (with_gradient_) updated_.push_back(slot);
      }
      for (const Entry entry : rows_[i]) slot_of_[entry.column] = kNone;
    }
    for (const Row* row : {&from_u, &from_v})
      for (const auto [j, slot] : *row) {
        enqueue(j);
        if (!with_gradient_) free_slots_.push_back(slot);
      }
    if (with_gradient_)
      steps_.push_back({u, v, pivot, std::move(from_u), std::move(from_v), inverse});
  }

  // By slot. Updates only add to an entry, so its derivative is the one at its elimination.
  [[gnu::always_inline]] ChargedVector<Lanes> logarithmic_gradient() {
    ChargedVector<Lanes> gradient(values_.size(), control_);
    for (; !steps_.empty(); steps_.pop_back()) {
      const auto& [u, v, pivot, from_u, from_v, inverse] = steps_.back();
      control_.spend(2 * kLanes * from_u.size() * from_v.size());
      Lanes rest = ones();
      for (const auto [i, source] : from_u | std::views::reverse) {
        const Lanes factor = fields_.multiply_add(signed_for(u, i, values_[source]), inverse);
        Lanes sum{};
        for (const auto [j, slot] : from_v | std::views::reverse) {
          if (i == j) continue;
          const Lanes later = signed_for(j, v, signed_for(i, j, gradient[updated_.back()]));
          updated_.pop_back();
          sum = fields_.multiply_add(later, values_[slot], sum);
          gradient[slot] = fields_.multiply_add(later, factor, gradient[slot]);
        }
        gradient[source] = signed_for(u, i, fields_.multiply_add(sum, inverse));
        rest = fields_.multiply_add(negated(sum), factor, rest);
      }
      gradient[pivot] = signed_for(u, v, fields_.multiply_add(rest, inverse));
    }
    return gradient;
  }

  // Takes a row out of the matrix, and returns it without the pivot.
  [[gnu::noinline]] Row detach(int v) {
    Row row = std::move(rows_[v]);
    for (const Entry entry : row)
      std::erase_if(rows_[entry.column], [&](Entry back) { return back.column == v; });
    std::erase_if(row, [&](Entry entry) { return entry.column == partner_[v]; });
    return row;
  }

  // The slot of a new entry, which is 0.
  [[gnu::noinline]] int join(int i, int j) {
    int slot = values_.size();
    if (free_slots_.empty()) {
      values_.emplace_back();
    } else {
      slot = free_slots_.back();
      free_slots_.pop_back();
      values_[slot] = {};
    }
    rows_[i].push_back({j, slot});
    rows_[j].push_back({i, slot});
    return slot;
  }

  Rank rank(int v) const { return {stages_[v], rows_[v].size(), v}; }

  [[gnu::noinline]] void enqueue(int v) { queue_.push(rank(v)); }

  [[gnu::noinline]] int next_row() {
    for (;; queue_.pop()) {
      const int v = std::get<2>(queue_.top());
      if (partner_[v] == kNone && queue_.top() == rank(v)) return v;
    }
  }

  // Its column is kNone if the row is 0 for all primes that are left.
  [[gnu::noinline]] Entry choose_pivot(int u) const {
    Entry best{kNone, kNone};
    for (const Entry entry : rows_[u]) {
      if (best.column != kNone && rank(entry.column) > rank(best.column)) continue;
      for (int k = 0; k < kLanes; ++k)
        if (known_[k] && values_[entry.slot][k] != 0) best = entry;
    }
    return best;
  }

  const Fields fields_;
  const bool with_gradient_;
  Control& control_;
  std::vector<int> stages_;
  std::vector<Row> rows_;
  ChargedVector<Lanes> values_;
  ChargedVector<int> free_slots_;
  std::vector<Step> steps_;     // These two are kept only for the gradient.
  ChargedVector<int> updated_;  // The slot of each update.
  std::vector<int> slot_of_;    // By column, for the row that is being updated.
  std::vector<int> partner_;    // For the vertices that are eliminated.
  std::priority_queue<Rank, std::vector<Rank>, std::greater<>> queue_;  // With stale ranks.
  std::array<bool, kLanes> known_;
};

}  // namespace symcount::planar
