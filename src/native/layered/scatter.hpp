// Appends successors to buckets, by the hash of their keys.
#pragma once

#include <utility>

#include "layered/pool.hpp"
#include "layered/records.hpp"

namespace symcount::layered {

// What one thread has written to each bucket in a wave.
class Outbox {
 public:
  void open(std::size_t buckets) {
    filled_.resize(buckets);
    rooms_.resize(buckets);
  }

  // By bucket: the unwritten part of its last chunk.
  Chunk* rooms() { return rooms_.data(); }

  // Adds a chunk from the chunk cache to a bucket.
  void extend(std::size_t bucket, std::size_t capacity, ChunkCache& cache, const Control& control);

  // The words of the chunks that were added since the last call.
  std::size_t newly_taken() { return std::exchange(taken_, 0); }

  // Any thread may call this after the wave, each for its own buckets.
  void deliver(std::size_t bucket, Chunks& chunks) {
    Chunks& filled = filled_[bucket];
    if (filled.empty()) return;
    chunks.insert(chunks.end(), filled.begin(), filled.end());
    chunks.back().end = rooms_[bucket].begin;
    filled.clear();
    rooms_[bucket] = {};
  }

 private:
  std::vector<Chunks> filled_;
  Chunks rooms_;
  std::size_t taken_ = 0;
};

// The `emit` of a spec.
template <class Layout>
class Emitter {
 public:
  Emitter(const Target& target, Outbox& outbox, ChunkCache& cache, Control& control)
      : target_(target),
        rooms_(outbox.rooms()),
        outbox_(outbox),
        cache_(cache),
        control_(control) {}

  // The value of the state that is expanded next, in the format of the target.
  void carry(const Word* value) { value_ = value; }

  void choose(std::size_t) {}

  [[gnu::always_inline]] void operator()(const Word* key) {
    limbs::copy(append(key), value_, Layout::known(target_.format).value_words());
  }

  // This is long, so it has one copy. A spec that does little else calls `scaled` itself.
  [[gnu::noinline]] void operator()(const Word* key, const Integer& factor, std::size_t shift = 0) {
    scaled(key, factor, shift);
  }

  [[gnu::always_inline]] void scaled(const Word* key, const Integer& factor,
                                     std::size_t shift = 0) {
    const Format format = Layout::known(target_.format);
    if (shift >= format.terms) return;
    const auto words = factor.words();
    const std::size_t kept = (format.terms - shift) * format.limbs;
    Word* to = std::fill_n(append(key), shift * format.limbs, Word{0});
    if (Layout::kLimbs == 0 && words.size() == 1 && words[0] == 1)
      return limbs::copy(to, value_, kept);
    for (std::size_t at = 0; at < kept; at += format.limbs)
      limbs::multiply(to + at, value_ + at, words, format.limbs);
  }

 private:
  // Starts a record with this key, and returns the place for its value.
  [[gnu::always_inline]] Word* append(const Word* key) {
    const Format format = Layout::known(target_.format);
    const std::size_t bucket = Layout::hash(key, format.key_words) >> 32 >> bucket_shift_;
    Chunk& room = rooms_[bucket];
    if (room.begin == room.end) [[unlikely]]
      outbox_.extend(bucket, target_.capacity, cache_, control_);
    Word* record = room.begin;
    room.begin += format.words();
    __builtin_prefetch(record + 8, 1);
    limbs::copy(record, key, format.key_words);
    return record + format.key_words;
  }

  const Target target_;
  const int bucket_shift_ = 32 - target_.bucket_bits;
  Chunk* const rooms_;
  const Word* value_ = nullptr;
  Outbox& outbox_;
  ChunkCache& cache_;
  Control& control_;
};

}  // namespace symcount::layered
