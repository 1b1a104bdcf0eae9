// The outsides of the sets that a pass back is yet to visit, by the positions that those take.
//
// The word before a set's record points to its entry, so the search's table is the only index.
#pragma once

#include <deque>
#include <mutex>

#include "support/integer.hpp"
#include "support/memory.hpp"

namespace symcount::memo_ideals {

class Agenda {
 public:
  static constexpr std::size_t kSpareWords = 1;

  struct Entry {
    Entry(const Word* set, Control& control) : set(set), outside(control) {}

    const Word* set;  // The start of its record.
    ChargedVector<Word> outside;
    std::mutex mutex;
  };
  using Entries = std::deque<Entry, Charged<Entry>>;

  Agenda(int positions, Control& control) : control_(control) {
    for (int k = 0; k < (positions + 1) * control.threads(); ++k) lists_.emplace_back(control);
  }

  // Any thread may call it. The entry is then on its way to the cache.
  Entry& entry(const Word* set, int positions, int worker) {
    Word& spare = const_cast<Word&>(set[-1]);
    Word link = __atomic_load_n(&spare, __ATOMIC_ACQUIRE);
    if (!link) {
      Entries& own = entries(positions, worker);
      const Word fresh = reinterpret_cast<std::uintptr_t>(&own.emplace_back(set, control_));
      if (__atomic_compare_exchange_n(&spare, &link, fresh, false, __ATOMIC_ACQ_REL,
                                      __ATOMIC_ACQUIRE))
        return own.back();
      own.pop_back();
    }
    __builtin_prefetch(reinterpret_cast<Entry*>(link), 1);
    return *reinterpret_cast<Entry*>(link);
  }

  // Any thread may call it.
  static void add(Entry& entry, std::span<const Word> ways, std::size_t length) {
    const std::lock_guard lock(entry.mutex);
    ChargedVector<Word>& sums = entry.outside;
    if (sums.size() < ways.size()) sums.reserve(ways.size()), sums.resize(ways.size());
    limbs::add_each(sums.data(), ways.data(), ways.size(), length);
  }

  // Those that one thread has opened.
  Entries& entries(int positions, int worker) {
    return lists_[positions * control_.threads() + worker].entries;
  }

 private:
  struct alignas(128) Padded {
    explicit Padded(Control& control) : entries(control) {}

    Entries entries;
  };

  Control& control_;
  std::deque<Padded> lists_;
};

}  // namespace symcount::memo_ideals
