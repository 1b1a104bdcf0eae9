// The inner loops of a join: a range of lanes goes through all terms while it is in the cache.
#pragma once

#include <cstring>

#include "tensor_tree/low_ranks.hpp"

namespace symcount::tensor_tree {

using SignedWide = __int128;

// Lanes that agree in the high part.
struct Run {
  Word high;
  int low_ones;
  std::size_t first, count;  // Their ranks among the low lanes.
  std::size_t lookup;        // Where they start in `LowRanks::of`.
};

// Where a run goes in one row of the result.
struct Place {
  Word start;
  const std::uint16_t* offsets;  // Null if they are 0, 1, 2 and so on.
};

template <class Cell>
struct Scratch {
  explicit Scratch(Control& control) : sector(control), cells(control), places(control) {}

  Sector<Cell> sector;
  ChargedVector<Cell> cells;
  std::vector<Run> runs;
  ChargedVector<Place> places;
};

// A kernel for `compiled_for`. Its steps are the lanes of the scratch's sector, by rank.
template <class Arithmetic>
struct Tile {
  using Cell = typename Arithmetic::Cell;
  static constexpr std::size_t kBlock = 256 / sizeof(Cell);
  static constexpr std::size_t kLine = 64 / sizeof(Cell);

  struct Sum {
    Cell largest = 0;
    SignedWide product = 0;
  };

  // Memory is slow, so the next tile's inputs and the next rows' places are fetched meanwhile.
  [[gnu::always_inline]] Sum sum(Word first, Word last) const {
    const Sector<Cell>& sector = scratch.sector;
    const std::size_t blocks = (last - first + kBlock - 1) / kBlock, length = blocks * kBlock;
    const std::size_t inputs = sector.inputs.size(), outputs = sector.outputs.size();
    Cell* const row = aligned((inputs + 1) * length);
    Cell* const packed = row + length;
    pack(packed, first, last);
    find_runs(first, last);
    find_places();

    Sum total;
    Cell largest[kBlock] = {};
    const std::size_t ahead = 1 + 3 / blocks;
    const bool more = last < binomial(join.lanes(), sector.ones);
    const auto* terms = sector.terms.data();
    for (std::size_t output = 0, fetched = 0; output < outputs; ++output) {
      if (output + ahead < outputs) fetch_row(output + ahead);
      for (; more && fetched * outputs < (output + 1) * inputs; ++fetched)
        for (std::size_t i = kLine - 1; i < length; i += kLine)
          __builtin_prefetch(source + sector.inputs[fetched] + last + i, 0, 2);
      const auto* const end = sector.terms.data() + sector.ends[output];
      for (std::size_t at = 0; at < length; at += kBlock)
        multiply(row + at, packed + at * inputs, terms, end, largest);
      terms = end;
      deliver(row, output, total);
    }
    for (const Cell cell : largest) total.largest = std::max(total.largest, cell);
    return total;
  }

  [[gnu::always_inline]] Cell* aligned(std::size_t count) const {
    if (scratch.cells.size() < count + kLine) scratch.cells.resize(count + kLine);
    Cell* const start = scratch.cells.data();
    return start + -reinterpret_cast<std::uintptr_t>(start) % 64 / sizeof(Cell);
  }

  // Block by block, and in each row by row. The last block is filled up with zeros.
  [[gnu::always_inline]] void pack(Cell* packed, Word first, Word last) const {
    const auto& inputs = scratch.sector.inputs;
    for (std::size_t input = 0; input < inputs.size(); ++input) {
      const Cell* const from = source + inputs[input];
      Cell* to = packed + input * kBlock;
      Word lane = first;
      for (; lane + kBlock <= last; lane += kBlock, to += inputs.size() * kBlock)
        std::memcpy(to, from + lane, kBlock * sizeof(Cell));
      if (lane < last) std::fill(std::copy(from + lane, from + last, to), to + kBlock, Cell{0});
    }
  }

  [[gnu::always_inline]] void find_runs(Word first, Word last) const {
    scratch.runs.clear();
    while (first < last) {
      const Word bits = unrank(first, join.lanes(), scratch.sector.ones);
      const Word lower = bits & low_bits(low.lanes);
      Run run{moved(bits ^ lower, join.lane_places()), std::popcount(lower), rank(lower), 0, 0};
      run.count = std::min(last - first, binomial(low.lanes, run.low_ones) - run.first);
      run.lookup = run.first;
      for (int ones = 0; ones < run.low_ones; ++ones) run.lookup += binomial(low.lanes, ones);
      scratch.runs.push_back(run);
      first += run.count;
    }
  }

  [[gnu::always_inline]] void find_places() const {
    const std::span<const Run> runs = scratch.runs;
    scratch.places.resize(scratch.sector.outputs.size() * runs.size());
    Place* place = scratch.places.data();
    Word previous = ~Word{0};
    for (const Word bits : scratch.sector.outputs) {
      const Word lower = bits & low_bits(low.width), high = bits ^ lower;
      const std::uint16_t* const ranks = low.contiguous() ? nullptr : low.of(bits);
      for (const Run& run : runs) {
        const Word start = high == previous
                               ? (place - runs.size())->start
                               : rank(high | run.high, run.low_ones + std::popcount(lower));
        *place++ = ranks ? Place{start, ranks + run.lookup} : Place{start + run.first, nullptr};
      }
      previous = high;
    }
  }

  // At the root, a pattern of one child meets its complement, which has the opposite rank.
  [[gnu::always_inline]] void fetch_row(std::size_t output) const {
    const Place* place = &scratch.places[output * scratch.runs.size()];
    const std::ptrdiff_t sign = opposite ? -1 : 1;
    for (const Run& run : scratch.runs) {
      const auto [start, offsets] = *place++;
      const auto fetch = [&](std::size_t i) {
        __builtin_prefetch(target + sign * (start + (offsets ? offsets[i] : i)));
      };
      for (std::size_t i = 0; i < run.count; i += kLine) fetch(i);
      fetch(run.count - 1);
    }
  }

  [[gnu::always_inline]] void multiply(Cell* __restrict result, const Cell* __restrict packed,
                                       const auto* term, const auto* end,
                                       Cell* __restrict largest) const {
    const Arithmetic local = arithmetic;
    Cell sums[kBlock];
#pragma GCC unroll 64  // A loop would become a call of memset, and keep the sums out of registers.
    for (Cell& sum : sums) sum = 0;
    do {
      for (const auto* stop = term + std::min(end - term, Arithmetic::kTerms); term != stop;
           ++term) {
        const Cell* cells = packed + std::size_t{term->input} * kBlock;
        const Cell weight = term->weight;
#pragma GCC unroll 16
        for (std::size_t i = 0; i < kBlock; ++i) sums[i] += local.times(weight, cells[i]);
      }
      for (Cell& sum : sums) sum = local.settled(sum);
    } while (term != end);
    for (std::size_t i = 0; i < kBlock; ++i) {
      result[i] = sums[i];
      largest[i] = std::max(largest[i], std::abs(sums[i]));
    }
  }

  [[gnu::always_inline]] void deliver(const Cell* row, std::size_t output, Sum& total) const {
    const Place* place = &scratch.places[output * scratch.runs.size()];
    for (const Run& run : scratch.runs) {
      const Place at = *place++;
      if (at.offsets)
        put(row, run.count, at.start, [=](std::size_t i) { return at.offsets[i]; }, total);
      else
        put(row, run.count, at.start, std::identity(), total);
      row += run.count;
    }
  }

  [[gnu::always_inline]] void put(const Cell* __restrict cells, std::size_t count, Word start,
                                  auto offset, Sum& total) const {
    if (!opposite) {
      Cell* __restrict const to = target + start;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < count; ++i) to[offset(i)] = cells[i];
      return;
    }
    const Cell* const others = target - start;
    SignedWide product = 0;
#pragma GCC unroll 2
    for (std::size_t i = 0; i < count; ++i)
      product += SignedWide{static_cast<std::int64_t>(cells[i])} *
                 static_cast<std::int64_t>(*(others - offset(i)));
    total.product += product;
  }

  const Arithmetic& arithmetic;
  const Join& join;
  const LowRanks& low;
  const Cell* source;
  Cell* target;
  bool opposite;  // Whether the target is the last cell of the root's other child, to multiply.
  Scratch<Cell>& scratch;
};

}  // namespace symcount::tensor_tree
