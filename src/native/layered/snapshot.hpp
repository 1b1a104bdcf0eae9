// A copy of one layer, which outlives the sweep.
#pragma once

#include "layered/merge.hpp"
#include "support/memory.hpp"

namespace symcount::layered {

struct SnapshotHeading {
  std::size_t bytes() const { return size.states * format.words() * sizeof(Word); }

  std::size_t layer;
  Format format;
  LayerSize size;
};

struct Snapshot : SnapshotHeading {
  using Heading = SnapshotHeading;

  Snapshot(const Heading& heading, const Chunks& chunks)
      : Heading(heading), records(new Word[bytes() / sizeof(Word)]) {
    prefer_huge_pages(records.get(), bytes());
    Word* end = records.get();
    for (const Chunk& chunk : chunks) end = std::copy(chunk.begin, chunk.end, end);
  }

  // So many states from the first, or fewer at the end.
  Chunk states(std::size_t first, std::size_t count) const {
    return {records.get() + first * format.words(),
            records.get() + std::min(first + count, size.states) * format.words()};
  }

  std::unique_ptr<Word[]> records;
};

}  // namespace symcount::layered
