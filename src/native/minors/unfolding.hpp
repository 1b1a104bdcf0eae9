// The layers of states that some steps lead through, and the arcs between them.
//
// Idea: a move rewrites fixed bits of a state, so it adds a constant, and keeps states in order.
// A sorted layer therefore gives the next by merging one stream for each move, with no table. Any
// range of the next layer comes from one range of each stream, so threads take ranges: the blocks.
//
// Cost: a few operations for each state and move, and 8 bytes for each arc.
#pragma once

#include <utility>

#include "support/integer.hpp"
#include "support/memory.hpp"
#include "support/team.hpp"

namespace symcount::minors {

// A state is a set of slots. One bit is left, so that states and their differences have room.
constexpr int kMaxSlots = 63;

struct Move {
  bool admits(Word state) const { return (state & tested) == before; }
  Word applied(Word state) const { return state - before + after; }
  // The least state that the move would take to `bound` or beyond.
  Word source(Word bound) const { return std::max(bound + before, after) - after; }

  Word tested;
  Word before, after;  // Which of the tested slots are covered.
  std::size_t weight;  // An index.
};
using Step = std::vector<Move>;

struct Arc {
  std::uint32_t from;  // In the earlier layer.
  std::uint32_t to;    // In the block.
};

// Consecutive states of a layer, and the arcs that lead to them.
struct Block {
  explicit Block(Control& control) : arcs(control), starts(control) {}

  std::span<const Arc> arcs_of(std::size_t move) const {
    return std::span(arcs).subspan(starts[move], starts[move + 1] - starts[move]);
  }

  std::size_t first = 0, size = 0;
  Buffer<Arc> arcs;
  ChargedVector<std::size_t> starts;
};

struct Layer {
  std::size_t size() const { return blocks.back().first + blocks.back().size; }

  std::vector<Block> blocks;
};

class Unfolding {
 public:
  // Starts from the empty state. A block gets about `block_arcs` arcs.
  Unfolding(std::size_t block_arcs, Team& team, Control& control)
      : stride_(block_arcs / kSamplesPerBlock | 1),
        team_(team),
        control_(control),
        states_(1, 0, control),
        workers_(team.size(), Worker(control)) {}

  Layer advance(const Step& step) {
    const std::vector<Word> bounds = block_bounds(step);
    Layer layer{std::vector(bounds.size() - 1, Block(control_))};
    std::vector reached(layer.blocks.size(), Buffer<Word>(control_));
    team_.for_each(reached.size(), [&](std::size_t k, int index) {
      Worker& worker = workers_[index];
      gather(step, bounds[k], bounds[k + 1], worker);
      merge(worker);
      reached[k] = worker.states;
      record(worker, layer.blocks[k]);
    });
    for (std::size_t k = 1; k < reached.size(); ++k)
      layer.blocks[k].first = layer.blocks[k - 1].first + layer.blocks[k - 1].size;
    if (layer.size() > UINT32_MAX) throw std::bad_alloc();
    states_.clear();
    states_.resize(layer.size());
    team_.for_each(reached.size(), [&](std::size_t k, int) {
      std::ranges::copy(reached[k], states_.data() + layer.blocks[k].first);
    });
    return layer;
  }

 private:
  static constexpr Word kEnd = Word{1} << kMaxSlots;
  static constexpr std::size_t kSamplesPerBlock = 16, kPiece = 1 << 10;

  struct Successor {
    Word state;
    Arc arc;
  };
  struct alignas(128) Worker {
    explicit Worker(Control& control) : streams(control), states(control) {}

    Buffer<Successor> streams;  // Move by move, each closed by kEnd.
    std::vector<std::size_t> starts;
    Buffer<Word> states;
  };

  std::vector<Word> block_bounds(const Step& step) const {
    std::vector<Word> sample, bounds{0};
    for (std::size_t k = 0; k < states_.size(); k += stride_)
      for (const Move& move : step)
        if (move.admits(states_[k])) sample.push_back(move.applied(states_[k]));
    std::ranges::sort(sample);
    for (std::size_t k = kSamplesPerBlock; k < sample.size(); k += kSamplesPerBlock)
      bounds.push_back(sample[k]);
    bounds.push_back(kEnd);
    return bounds;
  }

  std::size_t rank(Word state) const {
    return std::ranges::lower_bound(states_, state) - states_.begin();
  }

  void gather(const Step& step, Word low, Word high, Worker& worker) const {
    Buffer<Successor>& streams = worker.streams;
    streams.clear();
    worker.starts.clear();
    for (const Move move : step) {
      worker.starts.push_back(streams.size());
      const std::size_t last = rank(move.source(high));
      for (std::size_t from = rank(move.source(low)); from < last;) {
        control_.poll();
        const std::size_t piece = std::min(kPiece, last - from);
        streams.resize(streams.size() + piece);
        Successor* end = &streams[streams.size() - piece];
        for (const Word state : std::span(states_).subspan(from, piece)) {
          *end = {move.applied(state), {static_cast<std::uint32_t>(from++), 0}};
          end += move.admits(state);
        }
        streams.resize(end - streams.data());
      }
      streams.push_back({kEnd, {}});
    }
  }

  // Lists the distinct states of the streams, and points each arc at its own.
  static void merge(Worker& worker) {
    std::vector<Successor*> heads;
    Word least = kEnd;
    for (const std::size_t start : worker.starts)
      if (Successor& head = worker.streams[start]; head.state != kEnd) {
        heads.push_back(&head);
        least = std::min(least, head.state);
      }
    worker.states.resize(worker.streams.size());
    std::uint32_t size = 0;
    for (; least != kEnd; ++size) {
      const Word state = worker.states[size] = std::exchange(least, kEnd);
      for (Successor*& head : heads) {
        head->arc.to = size;
        head += head->state == state;
        least = std::min(least, head->state);
      }
    }
    worker.states.resize(size);
  }

  static void record(const Worker& worker, Block& block) {
    block.size = worker.states.size();
    block.arcs.resize(worker.streams.size() - worker.starts.size());
    block.starts.reserve(worker.starts.size() + 1);
    block.starts.push_back(0);
    Arc* end = block.arcs.data();
    for (const std::size_t start : worker.starts) {
      for (const Successor* next = &worker.streams[start]; next->state != kEnd; ++next)
        *end++ = next->arc;
      block.starts.push_back(end - block.arcs.data());
    }
  }

  const std::size_t stride_;  // Between sampled states. Odd, as their low bits have even periods.
  Team& team_;
  Control& control_;
  Buffer<Word> states_;  // Of the latest layer, in rising order.
  std::vector<Worker> workers_;
};

inline std::vector<Layer> unfold(const std::vector<Step>& steps, std::size_t block_arcs, Team& team,
                                 Control& control) {
  Unfolding unfolding(block_arcs, team, control);
  std::vector<Layer> layers;
  for (const Step& step : steps) {
    control.report(0.6 * layers.size() / steps.size());
    layers.push_back(unfolding.advance(step));
  }
  return layers;
}

}  // namespace symcount::minors
