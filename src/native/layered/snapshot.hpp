// A copy of one layer, which outlives the sweep.
#pragma once

#include "layered/merge.hpp"
#include "support/memory.hpp"
#include "support/team.hpp"

namespace symcount::layered {

struct SnapshotHeading {
  std::size_t bytes() const { return size.states * format.words() * sizeof(Word); }

  std::size_t layer;
  Format format;
  LayerSize size;
  int bucket_bits;  // The states are in the order of so many of their hashes' highest bits.
};

struct Snapshot : SnapshotHeading {
  using Heading = SnapshotHeading;

  // Most of the time goes to page faults, so each thread takes one long stretch.
  Snapshot(const Heading& heading, const Chunks& chunks, Team& team)
      : Heading(heading), records(new Word[bytes() / sizeof(Word)]) {
    prefer_huge_pages(records.get(), bytes());
    const std::size_t stretches = bytes() < kHugePage / 4 ? 1 : team.size();
    const auto copy = [&](std::size_t stretch) {
      Word* to = records.get();
      for (std::size_t k = 0; k < chunks.size(); to += chunks[k++].words())
        if (k * stretches / chunks.size() == stretch) std::copy(chunks[k].begin, chunks[k].end, to);
    };
    stretches == 1 ? copy(0) : team.run(copy);
  }

  Word* record(std::size_t state) const { return records.get() + state * format.words(); }

  // So many states from the first, or fewer at the end.
  Chunk states(std::size_t first, std::size_t count) const {
    return {record(first), record(std::min(first + count, size.states))};
  }

  std::unique_ptr<Word[]> records;
};

}  // namespace symcount::layered
