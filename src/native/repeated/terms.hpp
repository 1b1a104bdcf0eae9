// Glynn's sum over multiplicities: each distinct row makes one of its choices, and a term is the
// product of their weights and of a power of each column's sum.
//
// Idea: the choices of the first rows are tabulated, and lie across the vector lanes. An odometer
// runs through those of the others. Sums are never updated by differences, and each summand comes
// as a coarse part, which adds up exactly, and a fine one. So rounding errors do not build up.
//
// Cost: one addition and one multiplication for each column of a term, and more for a power.
#pragma once

#include <numeric>
#include <tuple>

#include "repeated/fields.hpp"
#include "support/gray_ranges.hpp"

namespace symcount::repeated {

using glynn::require;

struct Choice {
  double weight;
  // What it adds to each part of each column's sum in turn. Those that are left out are 0.
  std::vector<double> coarse, fine;
};
using Row = std::vector<Choice>;

template <class Field>
class Terms {
 public:
  // The field's results for each range in turn. Exact addition makes their order irrelevant.
  using Sum = std::vector<double>;

  // Rows with few choices should come first, and the powers must be in ascending order.
  Terms(Field field, std::vector<Row> rows, std::vector<unsigned> powers)
      : field_(field), powers_(std::move(powers)), width_(kParts * powers_.size()) {
    require(std::ranges::is_sorted(powers_), "the powers are not in order");
    require(rows.size() <= glynn::kMaxOrder, "there are too many rows");
    singles_ = std::ranges::count(powers_, 1u);
    Row inner{nothing()};
    for (Row& row : rows) {
      require(!row.empty(), "a row has no choice");
      for (Choice& choice : row) {
        choice.coarse.resize(padded_width());
        choice.fine.resize(padded_width());
      }
      if (inner.size() < kTabulated) {
        inner = combinations(inner, row);
      } else {
        require(!__builtin_mul_overflow(steps_, row.size(), &steps_), "there are too many terms");
        outer_.push_back(row);
      }
    }
    tabulate(inner);
  }

  std::uint64_t steps() const { return steps_; }
  std::uint64_t work_per_step() const {
    return std::min<std::uint64_t>(1 + table_.size(), 1 << 19);
  }
  static void add(Sum& total, const Sum& part) {
    total.insert(total.end(), part.begin(), part.end());
  }

  [[gnu::always_inline]] Sum sum(std::uint64_t first, std::uint64_t last) const {
    // `above[i]` joins the choices of the outer rows from i on.
    Row above(outer_.size() + 1, nothing());
    std::vector<std::size_t> digits = digits_of(first);
    std::vector<double> sums(padded_width());
    Lanes<Total> totals{};
    std::size_t stale = outer_.size();
    for (std::uint64_t step = first; step < last; ++step) {
      for (std::size_t i = stale; i--;) join(above[i + 1], outer_[i][digits[i]], above[i]);
      for (std::size_t k = 0; k < sums.size(); ++k) sums[k] = rounded(above[0], k);
      for (std::size_t block = 0; block < table_.size(); block += 1 + width_)
        add_block(&table_[block], above[0].weight, sums.data(), totals);
      for (stale = 0; stale < outer_.size();) {
        const std::size_t i = stale++;
        if (++digits[i] < outer_[i].size()) break;
        digits[i] = 0;
      }
    }
    Sum result(Field::kResults);
    for (std::size_t k = 0; k < result.size(); ++k)
      result[k] = std::accumulate(totals.members[k], totals.members[k] + kLanes, 0.0);
    return result;
  }

 private:
  using Term = typename Field::Term;
  using Total = typename Field::Total;
  static constexpr int kParts = Field::kParts, kLanes = 32;
  static constexpr std::size_t kTabulated = 128;

  // A value in each lane, stored member by member.
  template <class Value>
  struct alignas(64) Lanes {
    static constexpr int kMembers = std::tuple_size_v<Value>;
    double members[kMembers][kLanes];

    [[gnu::always_inline]] Value operator[](int lane) const {
      Value value;
#pragma GCC unroll 8
      for (int k = 0; k < kMembers; ++k) value[k] = members[k][lane];
      return value;
    }
    [[gnu::always_inline]] void set(int lane, Value value) {
#pragma GCC unroll 8
      for (int k = 0; k < kMembers; ++k) members[k][lane] = value[k];
    }
  };
  struct alignas(64) Line {
    double lanes[kLanes];
  };

  // Whole vectors spare the loops a scalar tail.
  std::size_t padded_width() const { return (width_ + 7) / 8 * 8; }
  Choice nothing() const {
    const std::vector<double> zeros(padded_width());
    return {1, zeros, zeros};
  }
  [[gnu::always_inline]] static double rounded(const Choice& choice, std::size_t k) {
    return choice.coarse[k] + choice.fine[k];
  }

  [[gnu::always_inline]] void join(const Choice& a, const Choice& b, Choice& both) const {
    both.weight = field_.joint_weight(a.weight, b.weight);
    for (std::size_t k = 0; k < a.coarse.size(); ++k) both.coarse[k] = a.coarse[k] + b.coarse[k];
    for (std::size_t k = 0; k < a.fine.size(); ++k) both.fine[k] = a.fine[k] + b.fine[k];
  }

  Row combinations(const Row& some, const Row& others) const {
    Row all(some.size() * others.size(), nothing());
    for (std::size_t k = 0; k < all.size(); ++k)
      join(some[k % some.size()], others[k / some.size()], all[k]);
    return all;
  }

  // A block is a line of weights, then a line for each part of each column. Spare lanes weigh 0.
  void tabulate(const Row& inner) {
    table_.resize((inner.size() + kLanes - 1) / kLanes * (1 + width_));
    for (std::size_t i = 0; i < inner.size(); ++i) {
      Line* block = &table_[i / kLanes * (1 + width_)];
      block[0].lanes[i % kLanes] = inner[i].weight;
      for (std::size_t k = 0; k < width_; ++k)
        block[1 + k].lanes[i % kLanes] = rounded(inner[i], k);
    }
  }

  std::vector<std::size_t> digits_of(std::uint64_t step) const {
    std::vector<std::size_t> digits;
    for (const Row& row : outer_) {
      digits.push_back(step % row.size());
      step /= row.size();
    }
    return digits;
  }

  [[gnu::always_inline]] static Term factor(const Line* block, const double* sums,
                                            std::size_t column, int lane) {
    Doubles<kParts> sum;
#pragma GCC unroll 2
    for (int k = 0; k < kParts; ++k)
      sum[k] = sums[kParts * column + k] + block[1 + kParts * column + k].lanes[lane];
    return Field::factor(sum);
  }

  [[gnu::always_inline]] void add_block(const Line* block, double weight, const double* sums,
                                        Lanes<Total>& totals) const {
    const Field field = field_;
    Lanes<Term> terms, base;
    for (int lane = 0; lane < kLanes; ++lane)
      terms.set(lane, Field::weight(field.joint_weight(weight, block[0].lanes[lane])));
    for (std::size_t j = 0; j < singles_; ++j)
      for (int lane = 0; lane < kLanes; ++lane)
        terms.set(lane, field.times(terms[lane], factor(block, sums, j, lane)));
    for (std::size_t j = singles_; j < powers_.size(); ++j) {
      for (int lane = 0; lane < kLanes; ++lane)
        base.set(lane, field.times(Field::weight(1), factor(block, sums, j, lane)));
      for (unsigned power = powers_[j];;) {
        if (power % 2)
          for (int lane = 0; lane < kLanes; ++lane)
            terms.set(lane, field.times(terms[lane], base[lane]));
        if (!(power /= 2)) break;
        for (int lane = 0; lane < kLanes; ++lane)
          base.set(lane, field.times(base[lane], base[lane]));
      }
    }
    for (int lane = 0; lane < kLanes; ++lane)
      totals.set(lane, field.plus(totals[lane], terms[lane]));
  }

  Field field_;
  std::vector<unsigned> powers_;
  std::size_t width_, singles_;
  std::vector<Row> outer_;
  std::vector<Line> table_;
  std::uint64_t steps_ = 1;
};

}  // namespace symcount::repeated
