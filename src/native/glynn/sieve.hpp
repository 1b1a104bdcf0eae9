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

#include <array>
#include <cstring>
#include <utility>

#include "glynn/shifts.hpp"
#include "glynn/wrapping.hpp"
#include "support/gray_ranges.hpp"

namespace symcount::glynn {

constexpr int kSieveRows = 11;

template <int Limbs>
class Sieve {
 public:
  using Sum = Wrapping<Limbs>;

  Sieve(const Square& matrix, const std::vector<int>& shifts)
      : order_(checked_order(matrix, kSieveRows)), rows_(order_) {
    check_shifts(matrix, shifts);
    start_.fill(1);
    for (int j = 0; j < order_; ++j) {
      start_[j] = static_cast<std::int8_t>(-shifts[j]);
      for (int i = 0; i < order_; ++i) rows_[i][j] = static_cast<std::int8_t>(matrix[i][j]);
    }
    for (unsigned bit = 0; bit < 64; ++bit) add_rows(bit_sums_[bit], bit, 0);
    for (unsigned word = 0; word < kWords; ++word) add_rows(word_sums_[word], word, 6);
    for (int j = 0; j < order_; ++j) tabulate_masks(j);
  }

  std::uint64_t steps() const { return std::uint64_t{1} << (order_ - kSieveRows); }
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
  static constexpr unsigned kWords = (1 << kSieveRows) / 64;
  static constexpr std::size_t kBatch = 128;
  static constexpr int kSums = 2 * kMaxSieveNorm + 1;

  struct alignas(64) Bytes : std::array<std::int8_t, kMaxOrder> {};
  struct alignas(64) Mask : std::array<Word, kWords> {};
  using Subsets = std::array<std::uint16_t, 64 * kWords>;

  [[gnu::always_inline]] void add_row(Bytes& sums, int row, int times) const {
    for (int j = 0; j < kMaxOrder; ++j) sums[j] += times * rows_[row][j];
  }
  void add_rows(Bytes& sums, std::uint64_t subset, int first_row) const {
    for (; subset; subset &= subset - 1) add_row(sums, first_row + std::countr_zero(subset), 1);
  }

  void tabulate_masks(int column) {
    Mask full;
    full.fill(~Word{0});
    masks_.insert(masks_.end(), kSums, full);
    Mask* const by_sum = &masks_[column * kSums + kMaxSieveNorm];
    for (unsigned word = 0; word < kWords; ++word)
      for (unsigned bit = 0; bit < 64; ++bit) {
        const int inside = word_sums_[word][column] + bit_sums_[bit][column];
        by_sum[-inside][word] &= ~(Word{1} << bit);
      }
  }

  [[gnu::always_inline]] Mask survivors(const Bytes& sums) const {
    Mask alive;
    alive.fill(~Word{0});
    for (int j = 0; j < order_; ++j) {
      const Mask& mask = masks_[j * kSums + kMaxSieveNorm + sums[j]];
      for (unsigned word = 0; word < kWords; ++word) alive[word] &= mask[word];
    }
    return alive;
  }

  // Lists the set bits, one from each word a round, which spares most mispredicted branches.
  [[gnu::always_inline]] static std::size_t list_bits(Mask& mask, Subsets& list) {
    std::size_t count = 0;
    Word occupied = 0;
    for (Word word = 0; word < kWords; ++word) occupied |= Word{mask[word] != 0} << word;
    while (occupied)
      for (Word round = std::exchange(occupied, 0); round; round &= round - 1) {
        const unsigned word = std::countr_zero(round);
        list[count++] = static_cast<std::uint16_t>(word * 64 + std::countr_zero(mask[word]));
        mask[word] &= mask[word] - 1;
        occupied |= Word{mask[word] != 0} << word;
      }
    return count;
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
      for (int v = 0; v < Vectors; ++v)
        multiply_in_fours(&sums[32 * v], &word_sums_[batch[k] / 64][32 * v],
                          &bit_sums_[batch[k] % 64][32 * v], &fours[k][8 * v]);
    for (std::size_t k = 0; k < batch.size(); ++k) {
      std::array<std::int64_t, 4 * Vectors> eights;
      for (int i = 0; i < 4 * Vectors; ++i)
        eights[i] = std::int64_t{fours[k][2 * i]} * fours[k][2 * i + 1];
      const std::int64_t flip = -std::int64_t{(parity + std::popcount(batch[k])) & 1};
      eights[0] = (eights[0] ^ flip) - flip;
      total += Sum::product(eights);
    }
  }

  // Adds three runs of 32 bytes, and multiplies neighbours twice, into lanes twice as wide.
  [[gnu::always_inline]] static void multiply_in_fours(const std::int8_t* a, const std::int8_t* b,
                                                       const std::int8_t* c, std::int32_t* fours) {
    using I8 [[gnu::vector_size(32)]] = std::int8_t;
    using I16 [[gnu::vector_size(32)]] = std::int16_t;
    using I32 [[gnu::vector_size(32)]] = std::int32_t;
    I8 x, y, z;
    std::memcpy(&x, a, sizeof x);
    std::memcpy(&y, b, sizeof y);
    std::memcpy(&z, c, sizeof z);
    const auto factors = reinterpret_cast<I16>(x + y + z);
    const auto pairs = reinterpret_cast<I32>((factors << 8 >> 8) * (factors >> 8));
    const I32 products = (pairs << 16 >> 16) * (pairs >> 16);
    std::memcpy(fours, &products, sizeof products);
  }

  int order_;
  std::vector<Bytes> rows_;
  Bytes start_;                            // The factors of the empty subset, padded with ones.
  std::array<Bytes, 64> bit_sums_{};       // The sums over each subset of the first six rows.
  std::array<Bytes, kWords> word_sums_{};  // The same for the block's other rows.
  std::vector<Mask> masks_;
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
