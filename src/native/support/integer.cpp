#include "support/integer.hpp"

namespace symcount {

Integer Integer::from_words(std::span<const Word> words) {
  while (words.size() > 1 && words.back() == fill(words[words.size() - 2]))
    words = words.first(words.size() - 1);
  Integer result(static_cast<std::int64_t>(words[0]));
  if (words.size() > 1) result.large_.assign(words.begin(), words.end());
  return result;
}

Integer Integer::long_sum(const Integer& a, const Integer& b) {
  std::vector<Word> sum(std::max(a.words().size(), b.words().size()) + 1);
  Wide carry = 0;
  for (std::size_t i = 0; i < sum.size(); ++i, carry >>= 64)
    sum[i] = static_cast<Word>(carry += Wide{a.word(i)} + b.word(i));
  return from_words(sum);
}

Integer Integer::long_product(const Integer& a, const Integer& b) {
  if (a.words().size() > b.words().size()) return long_product(b, a);
  std::vector<Word> product(a.words().size() + b.words().size());
  for (std::size_t i = 0; i < product.size(); ++i) {
    const Word factor = a.word(i);
    Wide carry = 0;
    for (std::size_t k = i; factor && k < product.size(); ++k, carry >>= 64)
      product[k] = static_cast<Word>(carry += Wide{factor} * b.word(k - i) + product[k]);
  }
  return from_words(product);
}

}  // namespace symcount
