// Linear extensions by a sweep over order ideals, in which neither end of the order takes states.
//
// Idea: fill the positions from the left. A state is the set of elements that remain. A sink
// whose predecessors all stand takes any open position at once, so it is never the subject of a
// choice. A source is not placed either: the sweep leaves anonymous holes, and the first of the
// source's successors to be placed picks a hole for it. So a state also has a number of holes.
//
// A sink of weight w takes w open positions, in any order. Where a sink is itself placed, because
// only sources are missing below it, any of its w parts may be the one that comes first.
//
// Cost: a few word operations and one multiplication for each move from each state.
// Source: De Loof, De Meyer and De Baets, "Exploiting the lattice of ideals representation of a
// poset", for the sweep over ideals.
#pragma once

#include <cmath>

#include "layered/engine.hpp"
#include "support/outline.hpp"

namespace symcount::extensions {

// A key has a bit for each element that remains, and the number of holes in its highest bits.
inline int hole_bits(const Outline& outline) {
  return std::bit_width(static_cast<unsigned>(outline.sources));
}
inline std::size_t key_words(const Outline& outline) {
  return std::max(1, (outline.size() + hole_bits(outline) + 63) / 64);
}

// The layer of a state is its holes plus the movers and sources that are gone. A move may skip
// layers; its state is then handed on until its turn comes.
template <std::size_t kWords>
class Sweep {
 public:
  static constexpr std::size_t kKeyWords = kWords;
  struct Scratch {
    std::vector<Word> key;
    Elements moves;
  };

  Sweep(const Outline& outline, std::size_t branches)
      : nodes_(nodes_of<kWords>(outline)),
        start_(key_words(outline)),
        branches_(branches),
        hole_(outline.sources ? Word{1} << (64 - hole_bits(outline)) : 0) {
    for (int element = 0; element < outline.size(); ++element) {
      insert(start_.data(), element);
      positions_ += nodes_[element].weight;
      if (outline.is_source(element))
        sources_.add(element);
      else if (!outline.is_sink(element) || nodes_[element].has_sources)
        movers_.add(element);
      else
        idle_.add(element);
      if (nodes_[element].weight > 1) heavy_.add(element);
    }
    layers_ = sources_.count_in(start_.data()) + movers_.count_in(start_.data());
    bound_moves(outline.sources);
  }

  std::vector<Word> start() const { return start_; }
  std::size_t layers() const { return layers_; }
  // The spare room keeps the scratch of two threads off one cache line.
  Scratch scratch() const {
    return {std::vector<Word>(words() + 16), Elements(nodes_.size() + 32)};
  }

  layered::Step step(std::size_t layer) const {
    const int open = positions_ - static_cast<int>(layer);
    const double bits = choice_bits_ + falling_bits(open, std::min(open, most_freed_));
    return {static_cast<std::size_t>(bits) + 2, branches_};
  }

  void expand(std::size_t layer, const Word* key, Scratch& scratch, auto& emit) const {
    const int holes = hole_ ? static_cast<int>(key[words() - 1] >> std::countr_zero(hole_)) : 0;
    const int sources = sources_.count_in(key), movers = movers_.count_in(key);
    if (layers_ - sources - movers + holes > static_cast<int>(layer)) return emit(key);

    std::array<Word, kWords> local;
    Word* const next = kWords ? local.data() : scratch.key.data();
    if (holes < sources) {
      std::copy_n(key, words(), next);
      next[words() - 1] += hole_;
      emit(next);
    }

    int* const moves = scratch.moves.data();
    int ready = 0, open = sources + movers - holes + idle_positions(key);
    std::fill_n(next, words(), 0);
    movers_.intersect(key, next);
    each_ready(nodes_, key, {next, words()}, [&](int element) { moves[ready++] = element; });
    for (const int element : std::span(moves, ready)) {
      const Node<kWords>& node = nodes_[element];
      const int filled = node.has_sources ? node.sources.count_in(key) : 0;
      if (filled > holes) continue;
      std::copy_n(key, words(), next);
      next[words() - 1] -= hole_ * filled;
      const Move move{node.weight, holes, filled, open - 1, place(nodes_, element, next)};
      if (move.filled + move.freed == 0)
        emit(next);
      else if (move.filled + move.freed < small_factors_)
        emit.scaled(next, Integer(move.template ways<std::int64_t>()));
      else
        emit.scaled(next, move.template ways<Integer>());
    }
  }

 private:
  // Sources go to `filled` of the holes, and sinks to `freed` of the open positions.
  struct Move {
    template <class Number>
    Number ways() const {
      Number product = weight;
      for (int i = 0; i < filled; ++i) product *= holes - i;
      for (int i = 0; i < freed; ++i) product *= open - i;
      return product;
    }
    int weight, holes, filled, open, freed;
  };

  std::size_t words() const { return kWords ? kWords : start_.size(); }

  static double falling_bits(int from, int factors) {
    double bits = 0;
    for (int i = 0; i < factors; ++i) bits += std::log2(from - i);
    return bits;
  }

  void bound_moves(int sources) {
    double choices = 1;
    int most_filled = 0;
    movers_.each_in(start_.data(), [&](int element) {
      const Node<kWords>& node = nodes_[element];
      int freed = node.weight - 1;
      node.sinks.each_in(start_.data(), [&](int sink) { freed += nodes_[sink].weight; });
      most_freed_ = std::max(most_freed_, freed);
      most_filled = std::max(most_filled, node.sources.count_in(start_.data()));
      choices += node.weight;
    });
    choice_bits_ = std::log2(choices) + falling_bits(sources, most_filled);
    small_factors_ = 63 / std::bit_width(static_cast<unsigned>(positions_) | 1);
  }

  // The positions that the remaining elements need, beyond one for each source and mover.
  int idle_positions(const Word* key) const {
    int positions = idle_.count_in(key);
    heavy_.each_in(key, [&](int sink) { positions += nodes_[sink].weight - 1; });
    return positions;
  }

  const std::vector<Node<kWords>> nodes_;
  std::vector<Word> start_;
  const std::size_t branches_;
  const Word hole_;  // One hole, in the last word of a key.
  Mask<kWords> sources_;
  Mask<kWords> movers_;  // The core, and the sinks right above a source.
  Mask<kWords> idle_;    // The other sinks.
  Mask<kWords> heavy_;   // The sinks of weight above 1.
  int positions_ = 0, layers_ = 0, most_freed_ = 0;
  int small_factors_ = 0;  // So many factors, none above `positions_`, fit a signed word.
  double choice_bits_ = 0;
};

// `branches` is about how many moves a state has. It affects only speed.
inline layered::Outcome sweep(const Outline& outline, std::size_t branches, Control& control) {
  switch (key_words(outline)) {
    case 1:
      return layered::run(Sweep<1>(outline, branches), control);
    case 2:
      return layered::run(Sweep<2>(outline, branches), control);
    default:
      return layered::run(Sweep<0>(outline, branches), control);
  }
}

}  // namespace symcount::extensions
