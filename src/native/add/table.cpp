#include "add/table.hpp"

#include <bit>

#include "support/hash.hpp"

namespace symcount::add {
namespace {

constexpr Id none = std::numeric_limits<Id>::max();

bool is_zero(std::span<const Word> row) {
  for (const Word word : row)
    if (word) return false;
  return true;
}

bool same(std::span<const Word> a, std::span<const Word> b) {
  for (std::size_t i = 0; i < a.size(); ++i)
    if (a[i] != b[i]) return false;
  return true;
}

// A lock-free set of rows. A slot holds the index of a row, and in the bits to spare a part of its
// hash, which settles most collisions without a look at the row.
class RowSet {
 public:
  RowSet(const Table& rows, Workers& workers)
      : rows_(rows),
        index_mask_(none >> std::countl_zero(static_cast<Id>(rows.size()))),
        slots_(2 * rows.size(), workers.control) {
    workers.for_each(slots_.size(), [&](std::size_t at) { slots_[at] = none; });
  }

  const Id* address(Word hash) const { return &slots_[home(hash)]; }

  // Enters row `i`, unless an equal row is there. Returns the row that is there afterwards.
  Id enter(Id i, Word hash) {
    const Id tag = static_cast<Id>(hash) & ~index_mask_;
    for (std::size_t at = home(hash);; at = at + 1 < slots_.size() ? at + 1 : 0) {
      Id slot = __atomic_load_n(&slots_[at], __ATOMIC_RELAXED);
      if (slot == none && __atomic_compare_exchange_n(&slots_[at], &slot, tag | i, false,
                                                      __ATOMIC_RELAXED, __ATOMIC_RELAXED))
        return i;
      const Id holder = slot & index_mask_;
      if (slot == (tag | holder) && same(rows_[holder], rows_[i])) return holder;
    }
  }

 private:
  std::size_t home(Word hash) const {
    return static_cast<std::size_t>(Wide{hash} * slots_.size() >> 64);
  }

  const Table& rows_;
  const Id index_mask_;  // Above every index, so no entry looks like `none`.
  Buffer<Id> slots_;
};

// For each row, the one that stands for all its equals; `none` for a row of zeros.
Buffer<Id> elect_leaders(const Table& rows, Workers& workers) {
  constexpr std::size_t batch = 32;
  Buffer<Id> leaders(rows.size(), workers.control);
  RowSet set(rows, workers);
  workers.for_chunks(rows.size(), [&](std::size_t begin, std::size_t end) {
    for (Word hashes[batch]; begin < end; begin += batch) {
      const std::size_t stop = std::min(end, begin + batch);
      for (std::size_t i = begin; i < stop; ++i)
        __builtin_prefetch(set.address(hashes[i - begin] = hash_of(rows[i])));
      for (std::size_t i = begin; i < stop; ++i)
        leaders[i] = is_zero(rows[i]) ? none : set.enter(static_cast<Id>(i), hashes[i - begin]);
    }
  });
  return leaders;
}

}  // namespace

Merged merge_equal(const Table& rows, Workers& workers) {
  if (rows.size() >= none) throw std::bad_alloc();
  const Buffer<Id> leaders = elect_leaders(rows, workers);

  std::vector<Id> first_id(Workers::chunks(rows.size()) + 1, 1);
  workers.for_chunks(rows.size(), [&](std::size_t begin, std::size_t end) {
    Id count = 0;
    for (std::size_t i = begin; i < end; ++i) count += leaders[i] == i;
    first_id[begin / Workers::chunk + 1] = count;
  });
  std::partial_sum(first_id.begin(), first_id.end(), first_id.begin());

  Table distinct(first_id.back(), rows.width(), workers.control);
  Buffer<Id> ids(rows.size(), workers.control);
  std::ranges::fill(distinct[0], 0);
  workers.for_chunks(rows.size(), [&](std::size_t begin, std::size_t end) {
    Id next = first_id[begin / Workers::chunk];
    for (std::size_t i = begin; i < end; ++i)
      if (leaders[i] == i) std::ranges::copy(rows[i], distinct[ids[i] = next++].begin());
  });
  workers.for_each(rows.size(), [&](std::size_t i) {
    if (leaders[i] != i) ids[i] = leaders[i] == none ? 0 : ids[leaders[i]];
  });
  return {std::move(distinct), std::move(ids)};
}

}  // namespace symcount::add
