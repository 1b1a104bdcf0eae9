// All minors of a matrix of small entries, by the gradient of the sieve's sum.
//
// Idea: the sum holds for any matrix with the shifts fixed. So the minor at (i, j) is the sum, over
// the subsets with row i, of their terms without the factor of column j. A subset with two zero
// factors adds nothing, and one with a single zero adds to that column alone. Terms are tallied by
// their word and by their bit, which gives the block's rows in the end. Along the Gray code one row
// changes at a step, so summation by parts updates one row of minors, not all.
//
// Cost: n 2^n bit operations, and O(n) multiplications for each subset with at most one zero.
#pragma once

#include "glynn/blocks.hpp"
#include "glynn/wrapping.hpp"

namespace symcount::glynn {

template <int Limbs>
class SieveGradient : public Blocks {
 public:
  using Number = Wrapping<Limbs>;
  using Sum = std::vector<Number>;  // Row by row.

  using Blocks::Blocks;

  std::uint64_t work_per_step() const { return 25 * order_ * Limbs; }

  void add(Sum& total, const Sum& part) const {
    for (std::size_t k = 0; k < total.size(); ++k) total[k] += part[k];
  }

  [[gnu::always_inline]] Sum sum(std::uint64_t first, std::uint64_t last) const {
    Sum minors(order_ * order_);
    Tallies tallies(order_);
    const auto book = [&](int row, const Number* terms, int sign) {
      for (int j = 0; j < order_; ++j) minors[row * order_ + j] += terms[j] * sign;
    };
    Bytes sums = start_;
    add_rows(sums, gray(first), kSieveRows);
    for (std::uint64_t step = first; step < last; ++step) {
      if (step != first) {
        const int bit = std::countr_zero(step), sign = gray(step) >> bit & 1 ? 1 : -1;
        add_row(sums, kSieveRows + bit, sign);
        book(kSieveRows + bit, tallies.all.data(), -sign);
      }
      add_block(sums, (order_ + step) & 1, tallies);
    }
    const auto book_each = [&](std::uint64_t rows, int first_row, const Number* terms) {
      for (; rows; rows &= rows - 1) book(first_row + std::countr_zero(rows), terms, 1);
    };
    for (unsigned bit = 0; bit < 64; ++bit) book_each(bit, 0, &tallies.by_bit[bit * order_]);
    for (unsigned word = 0; word < kWords; ++word)
      book_each(word, 6, &tallies.by_word[word * order_]);
    if (first < last) book_each(gray(last - 1), kSieveRows, tallies.all.data());
    return minors;
  }

 private:
  // Each has rows with a sum for each column.
  struct Tallies {
    explicit Tallies(int order)
        : order(order), all(order), by_word(kWords * order), by_bit(64 * order) {}

    [[gnu::always_inline]] void add(unsigned subset, std::size_t column, const Number term) {
      all[column] += term;
      by_word[subset / 64 * order + column] += term;
      by_bit[subset % 64 * order + column] += term;
    }

    std::size_t order;
    std::vector<Number> all, by_word, by_bit;
  };

  [[gnu::always_inline]] void add_block(const Bytes& sums, unsigned parity,
                                        Tallies& tallies) const {
    Mask no_zero, one_zero;  // At most one, until the end.
    no_zero.fill(~Word{0}), one_zero.fill(~Word{0});
    for (int j = 0; j < order_; ++j) {
      const Mask& passing = mask(j, sums);
      for (unsigned word = 0; word < kWords; ++word) {
        one_zero[word] = (one_zero[word] & passing[word]) | no_zero[word];
        no_zero[word] &= passing[word];
      }
    }
    for (unsigned word = 0; word < kWords; ++word) one_zero[word] ^= no_zero[word];

    Subsets subsets;
    for (const unsigned subset : std::span(subsets).first(list_bits(no_zero, subsets)))
      add_to_all_columns(sums, subset, parity, tallies);
    const std::size_t count = list_bits(one_zero, subsets);
    for (std::size_t offset = 0; offset < count; offset += kBatch) {
      const auto batch = std::span(subsets).subspan(offset, std::min(kBatch, count - offset));
      order_ <= 32 ? add_to_one_column<1>(sums, batch, parity, tallies)
                   : add_to_one_column<2>(sums, batch, parity, tallies);
    }
  }

  // A column's term is the product of the other groups of eight, times the seven others in its own.
  [[gnu::always_inline]] void add_to_all_columns(const Bytes& sums, unsigned subset,
                                                 unsigned parity, Tallies& tallies) const {
    const int order = order_, groups = (order + 7) / 8;
    Bytes factors;
    for (int j = 0; j < kMaxOrder; ++j)
      factors[j] = sums[j] + word_sums_[subset / 64][j] + bit_sums_[subset % 64][j];
    std::int32_t pairs[kMaxOrder / 2], fours[kMaxOrder / 4];
    std::int64_t eights[kMaxOrder / 8];
    for (int k = 0; k < kMaxOrder / 2; ++k) pairs[k] = factors[2 * k] * factors[2 * k + 1];
    for (int k = 0; k < kMaxOrder / 4; ++k) fours[k] = pairs[2 * k] * pairs[2 * k + 1];
    for (int k = 0; k < kMaxOrder / 8; ++k)
      eights[k] = std::int64_t{fours[2 * k]} * fours[2 * k + 1];

    Number before = Number{{1}} * ((parity + std::popcount(subset)) & 1 ? -1 : 1);
    for (int group = 0; group < groups; before = before * eights[group++]) {
      Number others = before;
      for (int later = group + 1; later < groups; ++later) others = others * eights[later];
      for (int k = 0; k < 8; ++k)
        if (const int j = 8 * group + k; j < order) {
          const std::int64_t four = fours[2 * group + (k / 4 ^ 1)];
          const std::int64_t seven =
              four * pairs[4 * group + (k / 2 ^ 1)] * factors[8 * group + (k ^ 1)];
          tallies.add(subset, j, others * seven);
        }
    }
  }

  // The zero becomes a one.
  template <int Vectors>
  [[gnu::always_inline]] void add_to_one_column(const Bytes& sums,
                                                std::span<const std::uint16_t> batch,
                                                unsigned parity, Tallies& tallies) const {
    I8 places;
    for (int j = 0; j < 32; ++j) places[j] = static_cast<std::int8_t>(j);
    std::int32_t fours[kBatch][8 * Vectors];
    Word columns[kBatch][4];  // One byte has the column, and the others are 0.
    for (std::size_t k = 0; k < batch.size(); ++k) {
      I8 column{};
      for (int v = 0; v < Vectors; ++v) {
        I8 factors;
        load_factors(sums, batch[k], 32 * v, factors);
        const I8 zero = factors == 0;
        column |= zero & (places + static_cast<std::int8_t>(32 * v));
        multiply_in_fours(factors - zero, &fours[k][8 * v]);
      }
      std::memcpy(columns[k], &column, sizeof column);
    }
    for (std::size_t k = 0; k < batch.size(); ++k) {
      const Word bytes = columns[k][0] | columns[k][1] | columns[k][2] | columns[k][3];
      tallies.add(batch[k], bytes * 0x0101010101010101 >> 56,
                  term<Number, Vectors>(fours[k], batch[k], parity));
    }
  }
};

// Larger minors come of larger entries, of whose terms few vanish.
constexpr int kMaxSieveMinorBits = 191;

// The minors, row by row. Those that fit `bits` bits and a sign are exact.
template <int Limbs = 2>
std::vector<Integer> sieve_minors(const Square& matrix, int bits, const std::string& path,
                                  Control& control) {
  if constexpr (64 * Limbs <= kMaxSieveMinorBits)
    if (bits >= 64 * Limbs) return sieve_minors<Limbs + 1>(matrix, bits, path, control);
  require(bits <= kMaxSieveMinorBits, "the minors are too large");
  const SieveGradient<Limbs> gradient(matrix, choose_shifts(matrix, control));
  std::vector<Integer> minors;
  for (const auto& minor : sum_ranges(gradient, {0, 1}, path, control))
    minors.push_back(minor.value());
  return minors;
}

}  // namespace symcount::glynn
