// How states lie in memory: a record is a key, followed by `terms` numbers of `limbs` words each.
#pragma once

#include "support/integer.hpp"

namespace symcount::layered {

struct Format {
  std::size_t value_words() const { return terms * limbs; }
  std::size_t words() const { return key_words + value_words(); }
  bool operator==(const Format&) const = default;

  std::size_t key_words, terms, limbs;
};

// Whole records in a row.
struct Chunk {
  std::size_t words() const { return static_cast<std::size_t>(end - begin); }

  Word *begin, *end;
};
using Chunks = std::vector<Chunk>;

// About the nanoseconds of one pass over so many words of records.
inline std::size_t work_of(std::size_t words, const Format& format) {
  return words + 8 * words / format.words();
}

// What the compiler knows of the records of a layer. A 0 leaves that length to run time, and only
// a single number can have known limbs.
template <std::size_t kKeyWords, std::size_t kKnownLimbs, bool kFloats>
struct Layout {
  static constexpr std::size_t kLimbs = kKnownLimbs;
  static constexpr bool kFloating = kFloats;

  // The same format, with constants in it.
  static Format known(const Format& format) {
    return {kKeyWords ? kKeyWords : format.key_words, kLimbs ? 1 : format.terms,
            kLimbs ? kLimbs : format.limbs};
  }

  // The highest bits choose the bucket, and those below them the place in its table. Unlike
  // `hash_of`, this needs no wide product.
  static Word hash(const Word* key, std::size_t words) {
    Word mixed = 0;
    for (std::size_t i = 0; i < words - kFloating; ++i) {
      mixed = (mixed ^ key[i]) * 0x9e3779b97f4a7c15;
      mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
    }
    return mixed;
  }

  static bool same_key(const Word* a, const Word* b, std::size_t words) {
    for (std::size_t i = 0; i < words - kFloating; ++i)
      if (a[i] != b[i]) return false;
    return true;
  }
};

// Calls `use` with the layout that knows the most of a format. Beside a long key, the work on
// the value is too little to repay a copy of the code for each number of limbs.
template <std::size_t kKeyWords, bool kFloating>
auto with_layout(const Format& format, const auto& use) {
  if constexpr (!kFloating && kKeyWords <= 4) {
    switch (format.terms == 1 ? format.limbs : 0) {
      case 1:
        return use(Layout<kKeyWords, 1, false>{});
      case 2:
        return use(Layout<kKeyWords, 2, false>{});
      case 3:
        return use(Layout<kKeyWords, 3, false>{});
      case 4:
        return use(Layout<kKeyWords, 4, false>{});
    }
  }
  return use(Layout<kKeyWords, 0, kFloating>{});
}

// What all threads know of the layer that is being built.
struct Target {
  Format format;
  std::size_t stride;    // Between the exponents of two terms, if the polynomials float.
  std::size_t capacity;  // The words of a chunk that whole records fill.
  int bucket_bits;
};

}  // namespace symcount::layered
