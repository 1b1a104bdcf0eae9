// Equal chunks of memory that threads take and give back. A layer is stored in chunks, so the
// next layer grows into the memory that the last one leaves, and no page is faulted in twice.
#pragma once

#include <bit>
#include <list>
#include <mutex>

#include "support/integer.hpp"
#include "support/memory.hpp"

namespace symcount::layered {

class Pool {
 public:
  // `chunk_words` is a power of two.
  Pool(std::size_t chunk_words, Control& control) : chunk_words_(chunk_words), control_(control) {}

  std::size_t chunk_words() const { return chunk_words_; }

  // Appends at least one chunk, and at most `count`.
  void take(std::vector<Word*>& chunks, std::size_t count) {
    std::lock_guard lock(mutex_);
    if (free_.empty()) grow();
    const std::size_t kept = free_.size() - std::min(count, free_.size());
    chunks.insert(chunks.end(), free_.begin() + kept, free_.end());
    free_.resize(kept);
  }

  void give(std::span<Word* const> chunks) {
    std::lock_guard lock(mutex_);
    free_.insert(free_.end(), chunks.begin(), chunks.end());
  }

 private:
  // Slabs double until they are a few huge pages long. Chunks lie a cache line apart, or the
  // ends of many chunks that fill at the same pace would compete for the same cache sets.
  void grow() {
    const std::size_t pitch = chunk_words_ * sizeof(Word) + kCacheLine;
    const std::size_t bytes = std::max(pitch, std::min(std::bit_floor(bytes_), 4 * kHugePage));
    void* const slab = slabs_.emplace_back(bytes, control_).data;
    bytes_ += bytes;
    for (std::size_t at = 0; at + pitch <= bytes; at += pitch)
      free_.push_back(static_cast<Word*>(slab) + at / sizeof(Word));
  }

  const std::size_t chunk_words_;
  Control& control_;
  std::mutex mutex_;
  std::vector<Word*> free_;
  std::list<Slab> slabs_;
  std::size_t bytes_ = 0;
};

// One thread's few chunks of a pool. It seldom takes the lock, and what it gives back it gets again
// while that is still in its own cache.
class ChunkCache {
 public:
  explicit ChunkCache(Pool& pool)
      : pool_(&pool), batch_(std::max<std::size_t>(1, kBatchWords / pool.chunk_words())) {}

  Word* take() {
    if (free_.empty()) pool_->take(free_, batch_);
    Word* const chunk = free_.back();
    free_.pop_back();
    return chunk;
  }

  void give(Word* chunk) {
    free_.push_back(chunk);
    if (free_.size() <= 2 * batch_) return;
    pool_->give(std::span(free_).first(batch_));
    free_.erase(free_.begin(), free_.begin() + batch_);
  }

 private:
  static constexpr std::size_t kBatchWords = 1 << 15;

  Pool* pool_;
  std::size_t batch_;
  std::vector<Word*> free_;
};

}  // namespace symcount::layered
