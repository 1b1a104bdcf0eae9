// The bound from which the engine proves that its numbers fit their limbs.
#pragma once

#include <bit>

#include "support/integer.hpp"

namespace symcount::layered {

// An upper bound on a sum of absolute values, kept as `units` times 2^(64 `place`).
class Mass {
 public:
  void add(const Word* number, std::size_t size) {
    const Word fill = limbs::sign_fill(number[size - 1]);
    std::size_t top = size - 1;
    while (top > place_ && number[top] == fill) --top;
    add(top, Wide{number[top] ^ fill} + 1);
  }
  // Faster and coarser: reads only the highest limb of each of the numbers that fill `words`.
  void add_each(const Word* numbers, std::size_t words, std::size_t size) {
    Wide units = 0;
    for (std::size_t top = size - 1; top < words; top += size)
      units += (numbers[top] ^ limbs::sign_fill(numbers[top])) + 1;
    add(size - 1, units);
  }
  void add(const Integer& number) { add(number.words().data(), number.words().size()); }
  void add(const Mass& other) { add(other.place_, other.units_); }

  // The sum is below 2 to this power.
  std::size_t bits() const {
    const Word high = static_cast<Word>(units_ >> 64);
    return 64 * place_ +
           (high ? 64 + std::bit_width(high) : std::bit_width(static_cast<Word>(units_)));
  }

 private:
  void add(std::size_t place, Wide units) {
    if (place > place_) units_ = (units_ >> 64) + 1, place_ = place;
    units_ += place < place_ ? (units >> 64) + 1 : units;
  }

  std::size_t place_ = 0;
  Wide units_ = 0;
};

}  // namespace symcount::layered
