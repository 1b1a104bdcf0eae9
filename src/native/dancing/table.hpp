// A hash table from sequences of numbers to numbers, behind both the memo and the diagram.
//
// Records lie end to end in one array, as length, value and key. Keys are compared in full.
#pragma once

#include <algorithm>
#include <span>

#include "support/control.hpp"

namespace symcount::dancing {

using Key = std::span<const std::uint32_t>;

// Threads share a table by splitting it into shards, each with its lock.
inline constexpr std::uint32_t kShards = 16;

inline std::uint64_t hash_of(Key key) {
  std::uint64_t hash = key.size();
  for (const std::uint32_t part : key) {
    hash = (hash + part) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  return hash;
}

inline std::uint32_t shard_of(std::uint64_t hash) { return (hash >> 48) % kShards; }

class Table {
 public:
  using Record = std::uint32_t;  // Stays valid as the table grows.
  static constexpr Record kAbsent = 0;

  explicit Table(Control& control) : records_(1, 0, control), slots_(8, kAbsent, control) {}

  Record find(Key key, std::uint64_t hash) const { return slots_[slot_for(key, hash)]; }

  // The record of the key, which gets this value if it is new.
  Record insert(Key key, std::uint64_t hash, std::uint32_t value) {
    if (2 * count_ >= slots_.size()) grow();
    Record& slot = slots_[slot_for(key, hash)];
    if (slot != kAbsent) return slot;
    if (records_.size() >= UINT32_MAX / kShards) throw std::bad_alloc();
    const auto record = static_cast<Record>(records_.size());
    records_.push_back(static_cast<std::uint32_t>(key.size()));
    records_.push_back(value);
    records_.insert(records_.end(), key.begin(), key.end());
    ++count_;
    return slot = record;
  }

  Key key(Record record) const { return {records_.data() + record + 2, records_[record]}; }
  std::uint32_t& value(Record record) { return records_[record + 1]; }
  std::size_t bytes() const { return (records_.size() + slots_.size()) * sizeof(Record); }

 private:
  std::size_t slot_for(Key wanted, std::uint64_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = hash & mask;
    while (slots_[slot] != kAbsent && !std::ranges::equal(key(slots_[slot]), wanted))
      slot = (slot + 1) & mask;
    return slot;
  }

  void grow() {
    slots_.assign(2 * slots_.size(), kAbsent);
    for (Record record = 1; record < records_.size(); record += 2 + records_[record])
      slots_[slot_for(key(record), hash_of(key(record)))] = record;
  }

  ChargedVector<std::uint32_t> records_;
  ChargedVector<Record> slots_;
  std::size_t count_ = 0;
};

}  // namespace symcount::dancing
