// The nodes of submatrices solved so far, in bounded memory, shared by all threads.
//
// Idea: keep two generations. When the young one is full, it replaces the old one. A hit in the
// old generation is copied to the young, so what is in use survives.
#pragma once

#include <optional>
#include <utility>

#include "dancing/diagram.hpp"

namespace symcount::dancing {

class Memo {
 public:
  // Takes at most a quarter of the memory: arrays may be half empty, and there are two generations.
  explicit Memo(Control& control)
      : control_(control),
        generation_bytes_(std::min(control.memory_left() / 4, kMostBytes) / 4 / kShards) {
    for (std::uint32_t shard = 0; shard < kShards; ++shard) shards_.emplace_back(control);
  }

  std::optional<Node> find(Key key) {
    const std::uint64_t hash = hash_of(key);
    Shard& shard = shards_[shard_of(hash)];
    const std::lock_guard lock(shard.mutex);
    if (const auto record = shard.young.find(key, hash)) return shard.young.value(record);
    const auto record = shard.old.find(key, hash);
    if (record == Table::kAbsent) return std::nullopt;
    const Node node = shard.old.value(record);
    add(shard, key, hash, node);
    return node;
  }

  void store(Key key, Node node) {
    const std::uint64_t hash = hash_of(key);
    Shard& shard = shards_[shard_of(hash)];
    const std::lock_guard lock(shard.mutex);
    add(shard, key, hash, node);
  }

 private:
  static constexpr std::size_t kMostBytes = std::size_t{1} << 30;

  struct Shard {
    explicit Shard(Control& control) : young(control), old(control) {}
    std::mutex mutex;
    Table young, old;
  };

  void add(Shard& shard, Key key, std::uint64_t hash, Node node) {
    if (shard.young.bytes() + key.size_bytes() > generation_bytes_)
      shard.old = std::exchange(shard.young, Table(control_));
    shard.young.insert(key, hash, node);
  }

  Control& control_;
  std::size_t generation_bytes_;
  std::deque<Shard> shards_;
};

}  // namespace symcount::dancing
