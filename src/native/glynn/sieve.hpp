// The permanent of a matrix of small entries, from only those terms that are not zero.
//
// Idea: in Glynn's sum over all 2^n signs, a constant added to a column's sum cancels. Writing the
// signs as a subset S of rows, for any shifts x,
//
//     per(A) = sum_S (-1)^(n - |S|) prod_j (sum_{i in S} a_ij - x_j).
//
// With x_j a likely value of its sum, nearly every term has a zero factor. The first 11 rows make a
// block of 2048 subsets, and the others follow the Gray code. For each column, and each sum over
// the other rows, a bit mask tells where in the block its factor is not zero. Only the subsets that
// pass all n masks are multiplied out, modulo 2^(64 Limbs).
//
// Cost: n 2^n bit operations, and n multiplications for each term that is not zero.
#pragma once

#include "glynn/blocks.hpp"
#include "glynn/wrapping.hpp"

namespace symcount::glynn {

template <int Limbs>
class Sieve : public Blocks {
 public:
  using Sum = Wrapping<Limbs>;

  using Blocks::Blocks;

  std::uint64_t work_per_step() const { return 12 * order_ * Limbs; }

  void add(Sum& total, const Sum& part) const { total += part; }

  [[gnu::always_inline]] Sum sum(std::uint64_t first, std::uint64_t last) const {
    Sum total{};
    Bytes sums = start_;  // The shifted sums over the rows that follow the Gray code.
    add_rows(sums, gray(first), kSieveRows);
    for (std::uint64_t step = first; step < last; ++step) {
      if (step != first) {
        const int bit = std::countr_zero(step);
        add_row(sums, kSieveRows + bit, gray(step) >> bit & 1 ? 1 : -1);
      }
      add_block(sums, (order_ + step) & 1, total);
    }
    return total;
  }

 private:
  [[gnu::always_inline]] Mask survivors(const Bytes& sums) const {
    Mask alive;
    alive.fill(~Word{0});
    for (int j = 0; j < order_; ++j) {
      const Mask& passing = mask(j, sums);
      for (unsigned word = 0; word < kWords; ++word) alive[word] &= passing[word];
    }
    return alive;
  }

  [[gnu::always_inline]] void add_block(const Bytes& sums, unsigned parity, Sum& total) const {
    Mask alive = survivors(sums);
    Subsets subsets;
    const std::size_t count = list_bits(alive, subsets);
    for (std::size_t offset = 0; offset < count; offset += kBatch) {
      const auto batch = std::span(subsets).subspan(offset, std::min(kBatch, count - offset));
      order_ <= 32 ? add_terms<1>(sums, batch, parity, total)
                   : add_terms<2>(sums, batch, parity, total);
    }
  }

  // Vector lanes multiply the factors in fours, for 32 columns at a time; words do the rest.
  template <int Vectors>
  [[gnu::always_inline]] void add_terms(const Bytes& sums, std::span<const std::uint16_t> batch,
                                        unsigned parity, Sum& total) const {
    std::int32_t fours[kBatch][8 * Vectors];
    for (std::size_t k = 0; k < batch.size(); ++k)
      for (int v = 0; v < Vectors; ++v) {
        I8 factors;
        load_factors(sums, batch[k], 32 * v, factors);
        multiply_in_fours(factors, &fours[k][8 * v]);
      }
    for (std::size_t k = 0; k < batch.size(); ++k)
      total += term<Sum, Vectors>(fours[k], batch[k], parity);
  }
};

// A portion of the sum modulo 2^(bits + 1). The whole, if it fits `bits` bits and a sign, is exact.
template <int Limbs, int... Wider>
Integer sieve_within(const Square& matrix, const std::vector<int>& shifts, int bits,
                     Portion portion, const std::string& path, Control& control) {
  if constexpr (sizeof...(Wider) > 0)
    if (bits >= 64 * Limbs)
      return sieve_within<Wider...>(matrix, shifts, bits, portion, path, control);
  return sum_ranges(Sieve<Limbs>(matrix, shifts), portion, path, control).value();
}

// Eight limbs always suffice, as 127^64 < 2^448.
inline Integer sieve(const Square& matrix, const std::vector<int>& shifts, int bits,
                     Portion portion, const std::string& path, Control& control) {
  return sieve_within<2, 3, 4, 8>(matrix, shifts, bits, portion, path, control);
}

}  // namespace symcount::glynn
