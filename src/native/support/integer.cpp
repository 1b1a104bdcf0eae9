#include "support/integer.hpp"

namespace symcount {

Integer Integer::from_words(std::span<const Word> words) {
  words = limbs::shortest(words);
  Integer result(static_cast<std::int64_t>(words[0]));
  if (words.size() > 1) result.large_.assign(words.begin(), words.end());
  return result;
}

Integer Integer::from_wide(Wide bits) {
  const Word words[] = {static_cast<Word>(bits), static_cast<Word>(bits >> 64)};
  return from_words(words);
}

bool Integer::long_less(const Integer& a, const Integer& b) {
  if (a.negative() != b.negative()) return a.negative();
  std::size_t place = std::max(a.words().size(), b.words().size()) - 1;
  while (place > 0 && a.word(place) == b.word(place)) --place;
  return a.word(place) < b.word(place);
}

Integer Integer::long_sum(const Integer& a, const Integer& b) {
  std::vector<Word> sum(std::max(a.words().size(), b.words().size()) + 1);
  limbs::set_sum(sum, a.words(), b.words());
  return from_words(sum);
}

Integer Integer::long_product(const Integer& a, const Integer& b) {
  if (a.words().size() > b.words().size()) return long_product(b, a);
  if (a.negative() && a.words().size() < b.words().size() / 2) {
    // Its endless form would make the time quadratic in the longer factor.
    const std::size_t size = a.words().size() + b.words().size();
    std::vector<Word> longer(size), product(size);
    limbs::resize(longer.data(), size, b.words().data(), b.words().size());
    limbs::multiply(product.data(), longer.data(), a.words(), size);
    return from_words(product);
  }
  std::vector<Word> product(a.words().size() + b.words().size());
  limbs::set_product(product, b.words(), a.words());
  return from_words(product);
}

}  // namespace symcount
