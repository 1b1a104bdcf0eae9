// The Pfaffian of a sparse skew-symmetric matrix modulo several primes, one in each vector lane.
//
// Eliminating an entry (u, v) takes it out as a factor, and leaves the Schur complement, in which
// the neighbours of u are joined to those of v. To keep that fill small, u is a vertex of least
// degree, and v its neighbour of least degree. The lanes share these choices and all bookkeeping.
// A prime that divides a pivot which the others can use is given up.
#pragma once

#include <array>
#include <functional>
#include <queue>

#include "planar/embedding.hpp"
#include "support/control.hpp"
#include "support/modular.hpp"

namespace symcount::planar {

constexpr int kLanes = 16;

struct alignas(64) Lanes : std::array<double, kLanes> {};

// Arithmetic modulo primes below 2^50. A result is below its prime in size, so only 0 stands for 0.
class Fields {
 public:
  explicit Fields(const Lanes& primes) : primes_(primes) {
    for (int k = 0; k < kLanes; ++k) reciprocals_[k] = 1 / primes[k];
  }

  // a b + c
  [[gnu::always_inline]] Lanes multiply_add(const Lanes& a, const Lanes& b,
                                            const Lanes& c = {}) const {
    constexpr double kRounder = 0x1.8p52;
    Lanes result;
#pragma GCC unroll 1
    for (int k = 0; k < kLanes; ++k) {
      const double sum = multiply_modulo(a[k], b[k], primes_[k], reciprocals_[k]) + c[k];
      const double quotient = std::fma(sum, reciprocals_[k], kRounder) - kRounder;
      result[k] = std::fma(-quotient, primes_[k], sum);
    }
    return result;
  }

  // By Fermat's little theorem.
  [[gnu::always_inline]] Lanes inverse(const Lanes& value) const {
    Lanes power = value, result = value;  // The exponent p - 2 is odd.
    for (int bit = 1; bit < 50; ++bit) {
      power = multiply_add(power, power);
      const Lanes product = multiply_add(result, power);
      for (int k = 0; k < kLanes; ++k)
        result[k] = (std::int64_t(primes_[k]) - 2) >> bit & 1 ? product[k] : result[k];
    }
    return result;
  }

 private:
  Lanes primes_, reciprocals_;
};

struct Residues {
  Lanes values;
  std::array<bool, kLanes> known;  // At least one is.
};

class Elimination {
 public:
  Elimination(int vertices, const Lanes& primes, Control& control)
      : fields_(primes),
        control_(control),
        rows_(vertices, Row(control)),
        values_(control),
        free_slots_(control),
        slot_of_(vertices, kNone),
        partner_(vertices, kNone) {
    known_.fill(true);
  }

  // Each entry above or below the diagonal may be set once.
  void set(int i, int j, const Lanes& value) { values_[join(i, j)] = signed_for(i, j, value); }

  [[gnu::always_inline]] Residues pfaffian() {
    Lanes product;
    product.fill(1);
    std::vector<int> order;
    for (int v = 0; v < std::ssize(rows_); ++v) enqueue(v);
    while (order.size() < rows_.size()) {
      const int u = sparsest_row();
      const auto [v, slot] = choose_pivot(u);
      if (v == kNone) return {{}, known_};
      const Lanes pivot = signed_for(u, v, values_[slot]);
      for (int k = 0; k < kLanes; ++k) known_[k] &= pivot[k] != 0;
      product = fields_.multiply_add(product, pivot);
      eliminate(u, v, fields_.inverse(pivot));
      order.insert(order.end(), {u, v});
    }
    return {is_odd(std::move(order)) ? negated(product) : product, known_};
  }

 private:
  // Entries (i, j) and (j, i) share a slot, which holds the one above the diagonal.
  struct Entry {
    int column, slot;
  };
  using Row = ChargedVector<Entry>;
  using Degree = std::pair<std::size_t, int>;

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
  [[gnu::always_inline]] void eliminate(int u, int v, const Lanes& inverse) {
    partner_[u] = v, partner_[v] = u;
    const Row from_u = detach(u), from_v = detach(v);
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
      }
      for (const Entry entry : rows_[i]) slot_of_[entry.column] = kNone;
    }
    for (const Row* row : {&from_u, &from_v})
      for (const auto [j, slot] : *row) enqueue(j), free_slots_.push_back(slot);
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

  [[gnu::noinline]] void enqueue(int v) { queue_.emplace(rows_[v].size(), v); }

  [[gnu::noinline]] int sparsest_row() {
    for (;; queue_.pop()) {
      const auto [degree, v] = queue_.top();
      if (partner_[v] == kNone && degree == rows_[v].size()) return v;
    }
  }

  // Its column is kNone if the row is 0 for all primes that are left.
  [[gnu::noinline]] Entry choose_pivot(int u) const {
    Entry best{kNone, kNone};
    for (const Entry entry : rows_[u]) {
      if (best.column != kNone && rows_[entry.column].size() >= rows_[best.column].size()) continue;
      for (int k = 0; k < kLanes; ++k)
        if (known_[k] && values_[entry.slot][k] != 0) best = entry;
    }
    return best;
  }

  const Fields fields_;
  Control& control_;
  std::vector<Row> rows_;
  ChargedVector<Lanes> values_;
  ChargedVector<int> free_slots_;
  std::vector<int> slot_of_;  // By column, for the row that is being updated.
  std::vector<int> partner_;  // For the vertices that are eliminated.
  std::priority_queue<Degree, std::vector<Degree>, std::greater<>> queue_;  // With stale degrees.
  std::array<bool, kLanes> known_;
};

}  // namespace symcount::planar
