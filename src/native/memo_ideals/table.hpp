// A set of records, each of which starts with its key, that threads read without a lock.
//
// A record never moves or changes once it is in. An index that has been outgrown is kept, so a
// reader who is still in it can at worst miss a record, and compute it again.
// This is not `Memo`, as the search reads long values in place, and prefetches them.
#pragma once

#include <array>
#include <list>
#include <mutex>
#include <utility>

#include "support/hash.hpp"
#include "support/memory.hpp"

namespace symcount::memo_ideals {

// Zeroed words that stay where they are, for one thread.
class alignas(64) Arena {
 public:
  explicit Arena(Control& control) : control_(control) {}

  Word* take(std::size_t words) {
    if (words > free_.size()) add_block(words);
    return std::exchange(free_, free_.subspan(words)).data();
  }

 private:
  static constexpr std::size_t kLargestBlock = 1 << 20;

  void add_block(std::size_t words) {
    block_ = std::min(4 * block_, kLargestBlock);
    ChargedVector<Word>& block = blocks_.emplace_back(control_);
    block.reserve(std::max(words, block_));
    prefer_huge_pages(block.data(), block.capacity() * sizeof(Word));
    block.resize(block.capacity());
    free_ = block;
  }

  Control& control_;
  std::list<ChargedVector<Word>> blocks_;
  std::span<Word> free_;
  std::size_t block_ = 1 << 8;
};

// `kWords` is the length of a key, or 0 if only the constructor knows it.
template <std::size_t kWords>
class Table {
 public:
  Table(std::size_t words, Control& control) : words_(words), first_indexes_(control) {
    for (std::size_t shard = 0; shard < kShards; ++shard)
      indexes_[shard] = &shards_[shard].indexes.emplace_back(new_index(16, first_indexes_));
  }

  Word hash(const Word* key) const { return hash_of(std::span(key, words())); }

  // A search takes two loads from far memory. These start the first, and the second.
  void prefetch_slot(Word hash) const { __builtin_prefetch(&home(hash)); }
  void prefetch_record(Word hash) const {
    if (const Word* const record = home(hash).load(std::memory_order_relaxed)) {
      __builtin_prefetch(record);
      __builtin_prefetch(reinterpret_cast<const char*>(record) + 64);
    }
  }

  const Word* find(const Word* key, Word hash) const {
    return probe(index_of(hash), key, hash).second;
  }

  // The arena must last as long as the table is used.
  void insert(const Word* record, Word hash, Arena& arena) {
    Shard& shard = shards_[hash % kShards];
    const std::lock_guard lock(shard.lock);
    if (2 * shard.records >= shard.indexes.back().size())
      indexes_[hash % kShards].store(&grow(shard, arena), std::memory_order_release);
    const auto [slot, present] = probe(shard.indexes.back(), record, hash);
    if (present) return;
    slot->store(record, std::memory_order_release);
    ++shard.records;
  }

  // For when no thread is inserting.
  std::size_t size() const {
    std::size_t records = 0;
    for (const Shard& shard : shards_) records += shard.records;
    return records;
  }

 private:
  static constexpr std::size_t kShards = 64;
  using Slot = std::atomic<const Word*>;
  using Index = std::span<Slot>;
  struct alignas(64) Shard {
    std::list<Index> indexes;
    alignas(64) std::mutex lock;
    std::size_t records = 0;
  };

  static Index new_index(std::size_t slots, Arena& arena) {
    static_assert(sizeof(Slot) <= sizeof(Word));
    return {new (arena.take(slots)) Slot[slots], slots};
  }

  Index& grow(Shard& shard, Arena& arena) const {
    const Index old = shard.indexes.back();
    Index& larger = shard.indexes.emplace_back(new_index(4 * old.size(), arena));
    for (const Slot& slot : old)
      if (const Word* const record = slot.load(std::memory_order_relaxed))
        probe(larger, record, hash(record)).first->store(record, std::memory_order_relaxed);
    return larger;
  }

  std::size_t words() const { return kWords ? kWords : words_; }
  Index& index_of(Word hash) const {
    return *indexes_[hash % kShards].load(std::memory_order_acquire);
  }
  const Slot& home(Word hash) const {
    const Index& index = index_of(hash);
    return index[hash / kShards & (index.size() - 1)];
  }

  // The slot with the key and its record, or else the free slot where it belongs.
  std::pair<Slot*, const Word*> probe(Index& index, const Word* key, Word hash) const {
    for (std::size_t place = hash / kShards;; ++place) {
      Slot& slot = index[place & (index.size() - 1)];
      const Word* const record = slot.load(std::memory_order_acquire);
      if (!record || (kWords == 1 ? *key == *record : std::equal(key, key + words(), record)))
        return {&slot, record};
    }
  }

  const std::size_t words_;
  Arena first_indexes_;
  std::array<std::atomic<Index*>, kShards> indexes_;
  std::array<Shard, kShards> shards_;
};

}  // namespace symcount::memo_ideals
