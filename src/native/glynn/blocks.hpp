// The factors of the sieve's terms, by blocks: the first rows make a block of subsets, and the
// others follow the Gray code. A subset within a block is a word of a mask, and a bit in that word.
#pragma once

#include <array>
#include <cstring>
#include <utility>

#include "glynn/shifts.hpp"
#include "support/gray_ranges.hpp"

namespace symcount::glynn {

constexpr int kSieveRows = 11;

class Blocks {
 public:
  Blocks(const Square& matrix, const std::vector<int>& shifts)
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

 protected:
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

  // Where in a block the column's factor is not zero.
  [[gnu::always_inline]] const Mask& mask(int column, const Bytes& sums) const {
    return masks_[column * kSums + kMaxSieveNorm + sums[column]];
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

  using I8 [[gnu::vector_size(32)]] = std::int8_t;

  // The factors of a subset in 32 columns, from the given one.
  [[gnu::always_inline]] void load_factors(const Bytes& sums, unsigned subset, int column,
                                           I8& factors) const {
    I8 x, y, z;
    std::memcpy(&x, &sums[column], sizeof x);
    std::memcpy(&y, &word_sums_[subset / 64][column], sizeof y);
    std::memcpy(&z, &bit_sums_[subset % 64][column], sizeof z);
    factors = x + y + z;
  }

  // Multiplies neighbours twice, into lanes twice as wide.
  [[gnu::always_inline]] static void multiply_in_fours(const I8& bytes, std::int32_t* fours) {
    using I16 [[gnu::vector_size(32)]] = std::int16_t;
    using I32 [[gnu::vector_size(32)]] = std::int32_t;
    const auto factors = reinterpret_cast<I16>(bytes);
    const auto pairs = reinterpret_cast<I32>((factors << 8 >> 8) * (factors >> 8));
    const I32 products = (pairs << 16 >> 16) * (pairs >> 16);
    std::memcpy(fours, &products, sizeof products);
  }

  // The term of a subset, where `parity` is that of the term of its block's empty subset.
  template <class Number, int Vectors>
  [[gnu::always_inline]] static Number term(const std::int32_t* fours, unsigned subset,
                                            unsigned parity) {
    std::array<std::int64_t, 4 * Vectors> eights;
    for (int i = 0; i < 4 * Vectors; ++i) eights[i] = std::int64_t{fours[2 * i]} * fours[2 * i + 1];
    const std::int64_t flip = -std::int64_t{(parity + std::popcount(subset)) & 1};
    eights[0] = (eights[0] ^ flip) - flip;
    return Number::product(eights);
  }

  int order_;
  std::vector<Bytes> rows_;
  Bytes start_;                            // The factors of the empty subset, padded with ones.
  std::array<Bytes, 64> bit_sums_{};       // The sums over each subset of the first six rows.
  std::array<Bytes, kWords> word_sums_{};  // The same for the block's other rows.
  std::vector<Mask> masks_;
};

}  // namespace symcount::glynn
