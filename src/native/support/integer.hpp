// Signed integers of any size, for counts that kernels add and multiply.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace symcount {

using Word = std::uint64_t;
using Wide = unsigned __int128;

// Values that fit 64 bits take no allocation. Larger ones use schoolbook arithmetic on
// two's-complement words.
class Integer {
 public:
  Integer(std::int64_t value = 0) : small_(static_cast<Word>(value)) {}

  // From two's-complement words, lowest first; at least one.
  static Integer from_words(std::span<const Word> words) {
    while (words.size() > 1 && words.back() == fill(words[words.size() - 2]))
      words = words.first(words.size() - 1);
    Integer result(static_cast<std::int64_t>(words[0]));
    if (words.size() > 1) result.large_.assign(words.begin(), words.end());
    return result;
  }

  // The shortest two's-complement form, lowest word first.
  std::span<const Word> words() const {
    return large_.empty() ? std::span<const Word>(&small_, 1) : large_;
  }
  // Word `index` of the endless two's-complement form.
  Word word(std::size_t index) const {
    const auto all = words();
    return index < all.size() ? all[index] : fill(all.back());
  }

  explicit operator bool() const { return small_ != 0 || !large_.empty(); }
  bool negative() const { return fill(words().back()) != 0; }
  bool operator==(const Integer&) const = default;

  friend Integer operator+(const Integer& a, const Integer& b) {
    if (std::int64_t sum; both_small(a, b) && !__builtin_add_overflow(a.value(), b.value(), &sum))
      return sum;
    std::vector<Word> sum(std::max(a.words().size(), b.words().size()) + 1);
    Wide carry = 0;
    for (std::size_t i = 0; i < sum.size(); ++i, carry >>= 64)
      sum[i] = static_cast<Word>(carry += Wide{a.word(i)} + b.word(i));
    return from_words(sum);
  }

  friend Integer operator*(const Integer& a, const Integer& b) {
    if (std::int64_t product;
        both_small(a, b) && !__builtin_mul_overflow(a.value(), b.value(), &product))
      return product;
    if (a.words().size() > b.words().size()) return b * a;
    std::vector<Word> product(a.words().size() + b.words().size());
    for (std::size_t i = 0; i < product.size(); ++i) {
      const Word factor = a.word(i);
      Wide carry = 0;
      for (std::size_t k = i; factor && k < product.size(); ++k, carry >>= 64)
        product[k] = static_cast<Word>(carry += Wide{factor} * b.word(k - i) + product[k]);
    }
    return from_words(product);
  }

  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }

 private:
  // The word that continues a number whose highest word is `top`.
  static Word fill(Word top) { return top >> 63 ? ~Word{0} : 0; }
  static bool both_small(const Integer& a, const Integer& b) {
    return a.large_.empty() && b.large_.empty();
  }
  std::int64_t value() const { return static_cast<std::int64_t>(small_); }

  Word small_;
  std::vector<Word> large_;
};

}  // namespace symcount
