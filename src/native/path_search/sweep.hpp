// Grows all paths from the source at once, one vertex a round, as a spec for the layered engine.
//
// A state is the head of a path and the set of vertices still free. Each round has two layers:
// one prunes the set, and the next moves the head. Equal states merge after both. Of a class of
// twins, the last free one is used first. Where length plays no part, a pruned state waits until
// the round that fits the size of its set, and so meets its equals from paths of other lengths.
#pragma once

#include <utility>

#include "layered/engine.hpp"
#include "path_search/bit_graph.hpp"

namespace symcount::path_search {

template <std::size_t kWords>
class Sweep {
  using Set = VertexSet<kWords>;

 public:
  // A key is a head and a set. Finished paths have a head beyond the source, by their length.
  static constexpr std::size_t kKeyWords = kWords ? kWords + 1 : 0;

  struct Scratch {
    std::vector<Word> key;
    std::vector<Set> within;
    std::uint64_t work = 0;
  };

  // With `by_length`, coefficient k of the outcome is for the paths with k inner vertices.
  Sweep(const Region& region, std::span<const Integer> weights, bool by_length, Control& control)
      : region_(region),
        weights_(weights),
        by_length_(by_length),
        control_(control),
        words_(kWords ? kWords : region.arcs.size() / 64 + 1),
        graph_(region, words_, control) {
    for (const int vertex : region.required) required_.add(vertex);
    for (const int weight : region.exits) note_weight(weight);
    for (const auto& arcs : region.arcs)
      for (const Arc arc : arcs) note_weight(arc.weight);
    plain_ = weight_bits_ == 0 && !required_;
    timeless_ = !by_length && region.limit == region.source();
    counts_endings_ = plain_ && !timeless_;
    rounds_ = counts_endings_ ? std::max(0, region.limit - kLastSteps) : region.limit;
  }

  std::vector<Word> start() const {
    Set all = none_;
    for (int vertex = 0; vertex < region_.source(); ++vertex) all.add(vertex);
    Scratch fresh = scratch();
    pack(region_.source(), all, fresh);
    return fresh.key;
  }

  std::size_t layers() const { return 2 * rounds_ + 2; }

  layered::Step step(std::size_t layer) const {
    const std::size_t vertex_bits = std::bit_width(region_.arcs.size());
    if (layer + 1 == layers()) return {0, 1, degree(region_.limit) + 1};
    if (layer + 2 == layers() && counts_endings_) return {kLastSteps * vertex_bits, 1};
    if (layer % 2 == 0) return {weight_bits_ + 1, 2};
    return {weight_bits_ + vertex_bits, 4};
  }

  Scratch scratch() const { return {std::vector<Word>(words_ + 1), {}}; }

  void expand(std::size_t layer, const Word* key, Scratch& scratch, auto& emit) const {
    const int head = static_cast<int>(key[0]), length = static_cast<int>(layer / 2);
    if (layer + 1 == layers()) return emit(key, 1, head - finished(0));
    if (head >= finished(0)) return emit(key);
    const Set free(key + 1, words_);
    if (layer % 2 && !(timeless_ && free.count() < region_.limit - length))
      return move(head, free, scratch, emit);
    if (key[0] & kPruned) return emit(key);
    book(free, scratch);
    if (length == rounds_ && counts_endings_)
      return finish_plainly(head, free, length, scratch, emit);
    if (region_.exits[head] != kNoArc && !free.meets(required_))
      emit(pack(finished(length), none_, scratch), weights_[region_.exits[head]]);
    if (length < rounds_) prune(head, free, region_.limit - length, scratch, emit);
  }

 private:
  static constexpr std::uint64_t kWorkBatch = 1 << 16;
  static constexpr Word kPruned = Word{1} << 32;  // A mark on the head.

  void note_weight(int weight) {
    if (weight == kNoArc || weight == kUnitWeight) return;
    const auto words = weights_[weight].words();
    const Word top = weights_[weight].negative() ? ~words.back() : words.back();
    weight_bits_ = std::max(weight_bits_, 64 * words.size() + 1 - std::countl_zero(top));
  }

  std::size_t degree(int length) const { return by_length_ ? length : 0; }
  int finished(int length) const { return region_.source() + 1 + static_cast<int>(degree(length)); }

  const Word* pack(Word head, const Set& free, Scratch& scratch) const {
    Word* key = scratch.key.data();
    key[0] = head;
    for (std::size_t i = 0; i < free.size(); ++i) key[i + 1] = free[i];
    return key;
  }

  void book(const Set& free, Scratch& scratch) const {
    scratch.work += 30 + (kWords ? 20 + 2 * kWords : 80 + words_) * free.count();
    if (scratch.work > kWorkBatch) control_.spend(std::exchange(scratch.work, 0));
  }

  void prune(int head, const Set& free, int steps, Scratch& scratch, auto& emit) const {
    Set usable = graph_.usable(head, free, steps, scratch.within);
    if (!usable) return;
    if (const Set due = free & required_; due && (due - usable || due.count() > steps)) return;
    if (plain_) graph_.rename(head, usable);
    emit(pack(head | kPruned, usable, scratch));
  }

  // One move stands for those to all free twins.
  void move(int head, Set free, Scratch& scratch, auto& emit) const {
    std::int64_t twins = 0;
    (graph_.successors(head) & free).for_each([&](int next) {
      ++twins;
      if (next != region_.last_twin[next] && free.has(next + 1)) return;
      free.remove(next);
      const Word* key = pack(next, free, scratch);
      free.add(next);
      if (weight_bits_ > 0)
        emit(key, weight(head, next) * twins);
      else
        twins > 1 ? emit(key, twins) : emit(key);
      twins = 0;
    });
  }

  const Integer& weight(int from, int to) const {
    return weights_[std::ranges::lower_bound(region_.arcs[from], to, {}, &Arc::to)->weight];
  }

  void finish_plainly(int head, const Set& free, int length, Scratch& scratch, auto& emit) const {
    const auto endings = graph_.endings(head, free);
    std::int64_t ways = region_.exits[head] != kNoArc;
    for (int end = length; end <= region_.limit; ++end) {
      if (end > length) ways += endings[end - length - 1];
      if (ways && (by_length_ || end == region_.limit))
        emit(pack(finished(end), none_, scratch), std::exchange(ways, 0));
    }
  }

  const Region& region_;
  const std::span<const Integer> weights_;
  const bool by_length_;
  Control& control_;
  const std::size_t words_;
  const BitGraph<kWords> graph_;
  const Set none_{words_};
  Set required_ = none_;
  std::size_t weight_bits_ = 0;  // No weight exceeds 2^this in size. It is 0 if all are 1.
  bool plain_;                   // No weights, and no required vertices.
  bool timeless_;                // Length plays no part.
  bool counts_endings_;          // The last steps are counted instead of made.
  int rounds_;
};

}  // namespace symcount::path_search
