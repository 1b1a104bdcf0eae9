// Sums the records of equal key in one bucket, in place, through a table that fits the cache.
#pragma once

#include "layered/mass.hpp"
#include "layered/pool.hpp"
#include "layered/records.hpp"
#include "support/meter.hpp"

namespace symcount::layered {

// How many states some buckets hold, and how large their values are.
struct LayerSize {
  void add(const LayerSize& other) {
    states += other.states;
    mass.add(other.mass);
  }

  std::size_t states = 0;
  Mass mass;
};

using Places = ChargedVector<Word*>;

template <class Layout>
class Merger {
 public:
  Merger(const Target& target, Places& table, ChunkCache& cache, Meter& meter)
      : target_(target), table_(table), cache_(cache), meter_(meter) {}

  // The first record of each key moves to the front, and chunks that fall empty go to the chunk
  // cache.
  [[gnu::noinline]] LayerSize merge(Chunks& chunks) {
    if (chunks.empty()) return {};
    const Format format = Layout::known(target_.format);
    std::size_t words = 0;
    for (const Chunk& chunk : chunks) words += chunk.words();
    const std::size_t places = std::bit_ceil(2 * words / format.words());
    table_.assign(places, nullptr);
    Word** const table = table_.data();
    const int skipped = target_.bucket_bits, shift = 64 - std::countr_zero(places);

    std::size_t last = 0;
    Chunk room{chunks[0].begin, chunks[0].begin + target_.capacity};
    for (const Chunk chunk : chunks) {
      meter_.spend(work_of(chunk.words(), format));
      for (Word* record = chunk.begin; record != chunk.end; record += format.words()) {
        __builtin_prefetch(record + 64);
        if (room.begin == room.end) [[unlikely]] {
          chunks[last++].end = room.end;
          room = {chunks[last].begin, chunks[last].begin + target_.capacity};
        }
        std::size_t place = Layout::hash(record, format.key_words) << skipped >> shift;
        // A free place compares the record with itself, so that only a collision branches.
        while (!Layout::same_key(choose(table[place], record), record, format.key_words))
            [[unlikely]]
          place = (place + 1) & (places - 1);
        Word* const first = table[place];
        table[place] = absorb(record, first, room.begin, format);
        room.begin += format.words() * (first == nullptr);
      }
    }
    chunks[last].end = room.begin;
    for (; chunks.size() > last + 1; chunks.pop_back()) cache_.give(chunks.back().begin);
    return size_of(chunks, format);
  }

 private:
  // `first` unless it is null. Compilers turn a conditional into a branch, which mispredicts.
  static Word* choose(Word* first, Word* otherwise) {
    const auto address = reinterpret_cast<std::uintptr_t>(first);
    const auto fallback = reinterpret_cast<std::uintptr_t>(otherwise);
    return reinterpret_cast<Word*>(address | (fallback & -std::uintptr_t{address == 0}));
  }

  // Adds a record to the first of its key or, if that is null, moves it to `room`. Returns which.
  [[gnu::always_inline]] Word* absorb(const Word* record, Word* first, Word* room,
                                      const Format& format) const {
    Word* const kept = choose(first, room);
    if constexpr (Layout::kLimbs > 0) {
      Word value[Layout::kLimbs];
      limbs::copy(value, record + format.key_words, Layout::kLimbs);
      for (std::size_t i = 0; i < format.key_words; ++i) room[i] = record[i];
      std::fill_n(room + format.key_words, Layout::kLimbs, Word{0});
      limbs::add(kept + format.key_words, value, Layout::kLimbs);
    } else if (first) {
      const std::size_t skipped = Layout::kFloating ? align(first, record, format) : 0;
      limbs::add_each(first + format.key_words + skipped, record + format.key_words,
                      format.value_words() - skipped, format.limbs);
    } else if (room != record) {
      limbs::copy(room, record, format.words());
    }
    return kept;
  }

  // Lowers the exponent of `first` to that of `record`, if it is higher. Returns how many words of
  // its value lie below the record's first term.
  std::size_t align(Word* first, const Word* record, const Format& format) const {
    Word& exponent = first[format.key_words - 1];
    const Word other = record[format.key_words - 1];
    if (exponent == other) return 0;
    const Word gap = (std::max(exponent, other) - std::min(exponent, other)) / target_.stride;
    const std::size_t words = std::min<Word>(gap, format.terms) * format.limbs;
    if (exponent < other) return words;
    exponent = other;
    Word *const value = first + format.key_words, *const end = first + format.words();
    std::copy_backward(value, end - words, end);
    std::fill_n(value, words, Word{0});
    return 0;
  }

  [[gnu::always_inline]] static LayerSize size_of(const Chunks& chunks, const Format& format) {
    std::size_t states = 0;
    Mass mass;
    for (const Chunk& chunk : chunks) {
      states += chunk.words() / format.words();
      for (const Word* record = chunk.begin; record != chunk.end; record += format.words())
        if (format.terms == 1)
          mass.add(record + format.key_words, format.limbs);
        else
          mass.add_each(record + format.key_words, format.value_words(), format.limbs);
    }
    return {states, mass};
  }

  const Target target_;
  Places& table_;
  ChunkCache& cache_;
  Meter& meter_;
};

template <std::size_t kKeyWords, bool kFloating>
LayerSize merge_bucket(Chunks& bucket, const Target& target, Places& table, ChunkCache& cache,
                       Meter& meter) {
  return with_layout<kKeyWords, kFloating>(target.format, [&]<class Layout>(Layout) {
    return Merger<Layout>(target, table, cache, meter).merge(bucket);
  });
}

// Most kernels need these, so they are compiled once.
extern template LayerSize merge_bucket<0, false>(Chunks&, const Target&, Places&, ChunkCache&,
                                                 Meter&);
extern template LayerSize merge_bucket<1, false>(Chunks&, const Target&, Places&, ChunkCache&,
                                                 Meter&);
extern template LayerSize merge_bucket<2, false>(Chunks&, const Target&, Places&, ChunkCache&,
                                                 Meter&);

}  // namespace symcount::layered
