// A table from keys of any number of words to exact integers, shared by threads.
//
// The hash picks a shard, which has a lock, a log of entries and an open-addressed index into the
// log. Keys are compared in full. A shard grows while memory lasts; after that it forgets the
// half of its entries that were cheapest to compute. An entry takes its key, its value and about
// three words.
#pragma once

#include <array>
#include <bit>
#include <mutex>
#include <optional>
#include <thread>

#include "support/hash.hpp"
#include "support/integer.hpp"

namespace symcount {

class Memo {
 public:
  // A view of some words, hashed once.
  struct Key {
    explicit Key(std::span<const Word> words) : words(words), hash(hash_of(words)) {}

    std::span<const Word> words;
    Word hash;
  };

  // Leaves a quarter of the memory that is now free to the rest of the kernel. The keys and values
  // take at most `bytes`, or 64 KiB if that is more.
  explicit Memo(Control& control, std::size_t bytes = SIZE_MAX)
      : control_(control),
        reserve_(control.memory_left() / 4),
        longest_log_(std::clamp<std::size_t>(bytes / sizeof(Word) / kShards, 64, kLongestLog)) {
    for (auto& shard : shards_) shard.emplace(control);
  }

  std::optional<Integer> find(const Key& key) {
    Shard& shard = *shards_[key.hash % kShards];
    const std::lock_guard lock(shard.lock);
    if (shard.index.empty()) return {};
    const Slot slot = shard.probe(key);
    if (!slot) return {};
    return Integer::from_words(shard.value(slot.offset));
  }

  // `effort` is the work that the value took, in any unit. The table may decline to keep it.
  void store(const Key& key, const Integer& value, std::uint64_t effort) {
    const auto words = value.words();
    if (key.words.size() + words.size() >= kLongestEntry) return;
    const Header header{key.words.size(), words.size(), static_cast<Word>(std::bit_width(effort))};
    Shard& shard = *shards_[key.hash % kShards];
    const std::lock_guard lock(shard.lock);
    if (!shard.fits(header) && !grow(shard, header)) evictions_ += shard.evict();
    if (!shard.fits(header)) return;
    Slot& slot = shard.probe(key);
    if (slot) return;
    slot = {tag(key), static_cast<std::uint32_t>(shard.log.size())};
    shard.log.push_back(std::bit_cast<Word>(header));
    shard.log.insert(shard.log.end(), key.words.begin(), key.words.end());
    shard.log.insert(shard.log.end(), words.begin(), words.end());
    ++shard.entries;
  }

  // For when no thread is storing.
  std::size_t size() const {
    std::size_t entries = 0;
    for (const auto& shard : shards_) entries += shard->entries;
    return entries;
  }
  std::size_t evictions() const { return evictions_; }

  // All entries, for `restore`, or none if they take more than so many bytes. As for `size`.
  std::vector<Word> saved(std::size_t bytes) const {
    std::size_t words = 0;
    for (const auto& shard : shards_) words += shard->log.size();
    std::vector<Word> logs;
    if (words * sizeof(Word) > bytes) return logs;
    logs.reserve(words);
    for (const auto& shard : shards_) logs.insert(logs.end(), shard->log.begin(), shard->log.end());
    return logs;
  }

  void restore(std::span<const Word> logs) {
    while (!logs.empty()) {
      control_.poll();
      const auto header = std::bit_cast<Header>(logs[0]);
      store(Key(logs.subspan(1, header.key)),
            Integer::from_words(logs.subspan(1 + header.key, header.value)),
            (Word{1} << header.rank) >> 1);
      logs = logs.subspan(header.length());
    }
  }

 private:
  static constexpr std::size_t kShards = 128, kLongestEntry = 1 << 28, kLongestLog = 1u << 31;

  struct Header {
    std::size_t length() const { return std::size_t{1} + key + value; }
    Word key : 28, value : 28, rank : 8;
  };
  struct Slot {
    explicit operator bool() const { return tag != 0; }
    std::uint32_t tag, offset;  // The tag of a free slot is 0.
  };
  static std::uint32_t tag(const Key& key) { return key.hash >> 32 | 1u << 31; }

  class SpinLock {
   public:
    void lock() {
      while (held_.exchange(true, std::memory_order_acquire))
        for (int spins = 0; held_.load(std::memory_order_relaxed); ++spins)
          if (spins > 1000) std::this_thread::yield();
    }
    void unlock() { held_.store(false, std::memory_order_release); }

   private:
    std::atomic<bool> held_{false};
  };

  struct alignas(64) Shard {
    explicit Shard(Control& control) : index(control), log(control) {}

    Header header(std::size_t at) const { return std::bit_cast<Header>(log[at]); }
    std::span<const Word> key(std::size_t at) const { return {&log[at + 1], header(at).key}; }
    std::span<const Word> value(std::size_t at) const {
      return {&log[at + 1 + header(at).key], header(at).value};
    }
    bool crowded() const { return 3 * entries >= 2 * index.size(); }
    bool fits(Header entry) const {
      return !crowded() && log.size() + entry.length() <= log.capacity();
    }

    // The slot that holds the key, or else the free slot where it belongs.
    Slot& probe(const Key& wanted) {
      return symcount::probe(index, tag(wanted), [&](Slot slot) {
        return slot.tag == tag(wanted) && std::ranges::equal(key(slot.offset), wanted.words);
      });
    }

    void reindex() {
      std::ranges::fill(index, Slot{});
      for (std::size_t at = 0; at < log.size(); at += header(at).length()) {
        const Key entry(key(at));
        probe(entry) = {tag(entry), static_cast<std::uint32_t>(at)};
      }
    }

    // Drops half the entries, by rank and then by age, and tells how many. The others lose a
    // rank, so that nothing stays for ever.
    std::size_t evict() {
      std::array<std::size_t, 65> by_rank{};
      for (std::size_t at = 0; at < log.size(); at += header(at).length())
        ++by_rank[header(at).rank];
      const std::size_t dropped = (entries + 1) / 2;
      std::size_t cut = 0, ties = dropped, end = 0;
      while (by_rank[cut] < ties) ties -= by_rank[cut++];
      for (std::size_t at = 0, length; at < log.size(); at += length) {
        Header entry = header(at);
        length = entry.length();
        if (entry.rank < cut) continue;
        if (entry.rank == cut && ties) {
          --ties;
          continue;
        }
        if (entry.rank) --entry.rank;
        log[end++] = std::bit_cast<Word>(entry);
        for (std::size_t word = 1; word < length; ++word) log[end++] = log[at + word];
      }
      log.resize(end);
      entries -= dropped;
      reindex();
      return dropped;
    }

    SpinLock lock;
    std::uint32_t entries = 0;
    ChargedVector<Slot> index;
    ChargedVector<Word> log;
  };

  bool affordable(std::size_t words) const {
    return words <= longest_log_ && control_.memory_left() >= reserve_ + words * sizeof(Word);
  }

  bool grow(Shard& shard, Header entry) try {
    if (const std::size_t needed = shard.log.size() + entry.length();
        needed > shard.log.capacity()) {
      const std::size_t capacity = needed + needed / 2 + 16;
      if (!affordable(capacity)) return false;
      shard.log.reserve(capacity);
    }
    if (shard.crowded()) {
      const std::size_t slots = std::max<std::size_t>(8, 2 * shard.index.size());
      if (!affordable(slots)) return false;
      shard.index = ChargedVector<Slot>(slots, control_);
      shard.reindex();
    }
    return true;
  } catch (const std::bad_alloc&) {
    return false;  // Another thread took the memory first.
  }

  Control& control_;
  const std::size_t reserve_, longest_log_;
  std::atomic<std::size_t> evictions_{0};
  std::array<std::optional<Shard>, kShards> shards_;
};

}  // namespace symcount
