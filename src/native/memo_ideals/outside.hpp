// The positions at which each element leaves the search, from one pass back over its records.
//
// Idea: a set's record counts the orders of what is inside it. Its `Outside` counts the orders of
// all other elements on the ways to it, by how many of them stand after the element that moved
// last: freed sinks and other components. These pass from larger sets to smaller ones. At a move,
// the outside and the rest interleave on either side of the mover, which gives its position.
// Scaled by binomials, they are polynomials in the Bernstein basis, and interleaving is a product.
//
// Cost: for each move, a multiplication for each number of holes and of later outside elements.
#pragma once

#include <unordered_map>

#include "memo_ideals/search.hpp"

namespace symcount::memo_ideals {

// The outsides of the sets that are yet to be visited, by the positions that those take.
class Agenda {
 public:
  static constexpr std::size_t kShards = 32;
  using Outside = ChargedVector<Word>;
  using Entry = std::pair<const Word* const, Outside>;  // The set's counts name it.
  using Shard = std::unordered_map<const Word*, Outside, std::hash<const Word*>, std::equal_to<>,
                                   Charged<Entry>>;

  Agenda(int positions, Control& control)
      : control_(control), shards_((positions + 1) * kShards, Shard(Charged<Entry>(control))) {}

  // Any thread may call it.
  void add(int positions, const Word* counts, std::span<const Word> ways, std::size_t length) {
    const Word address = reinterpret_cast<std::uintptr_t>(counts);
    const std::size_t shard = hash_of(std::span(&address, 1)) % kShards;
    const std::lock_guard lock(locks_[shard].mutex);
    Outside& sums =
        shards_[positions * kShards + shard].try_emplace(counts, control_).first->second;
    if (sums.size() < ways.size()) sums.reserve(ways.size()), sums.resize(ways.size());
    limbs::add_each(sums.data(), ways.data(), ways.size(), length);
  }

  Shard take(int positions, std::size_t shard) {
    return std::move(shards_[positions * kShards + shard]);
  }

 private:
  struct alignas(64) Lock {
    std::mutex mutex;
  };

  Control& control_;
  std::vector<Shard> shards_;
  std::array<Lock, kShards> locks_;
};

// One thread's share of the pass.
template <std::size_t kWords, std::size_t kLimbs>
class Descent {
 public:
  Descent(Shared<kWords, kLimbs>& shared, Agenda& agenda, int worker, Control& control)
      : shared_(shared),
        agenda_(agenda),
        search_(shared, worker, control),
        meter_(control),
        size_(shared.positions(shared.all.data())),
        tallies_(2 * shared.nodes.size() * size_ * length(), control),
        parts_(2 * shared.words),
        first_(length()),
        second_(length()) {}

  void start() {
    std::vector<Word> one(length());
    one[0] = 1;
    agenda_.add(size_, search_.counts(shared_.all.data()), one, length());
  }

  void visit(const Word* counts, std::span<Word> outside) {
    const Word* const set = counts - shared_.words;
    Word *const first = parts_.data(), *const second = first + shared_.words;
    if (!search_.split(set, first, second)) return branch(set, outside);
    join(outside, second, first);
    join(outside, first, second);
  }

  Word* tally(int element, bool carried, int position) {
    return at(tallies_.data(), (2 * element + carried) * size_ + position);
  }

 private:
  using Numbers = std::vector<Word>;

  std::size_t length() const { return shared_.length(); }
  auto* at(auto* numbers, int index) const { return numbers + index * length(); }
  int terms(std::span<const Word> numbers) const {
    return static_cast<int>(numbers.size() / length());
  }
  Word* zeros(Numbers& numbers, int count) const {
    numbers.assign(count * length(), 0);
    return numbers.data();
  }
  const Word* times(Numbers& product, const Word* a, const Word* b) const {
    std::fill_n(product.data(), length(), 0);
    limbs::add_product(product.data(), a, b, length());
    return product.data();
  }

  // One part of a set joins the outside of the other.
  void join(std::span<const Word> outside, const Word* part, const Word* other) {
    const Shape shape = search_.shape_of(part);
    const int positions = shared_.positions(other);
    const int others = size_ - positions - shape.positions - 1;
    const Word* const counts = search_.counts(part);
    Word* const joined = zeros(ways_, terms(outside) + shape.positions);
    for (int later = 0; later < terms(outside); ++later)
      for (int holes = 0; holes <= shape.sources; ++holes) {
        const int after = later + shape.positions - holes;
        times(first_, at(outside.data(), later), shared_.binomial(after, later));
        times(second_, at(counts, holes), shared_.binomial(others - later + holes, holes));
        limbs::add_product(at(joined, after), first_.data(), second_.data(), length());
      }
    agenda_.add(positions, search_.counts(other), ways_, length());
    meter_.spend(3 * outside.size() * (shape.sources + 1) * length());
  }

  void branch(const Word* set, std::span<Word> outside) {
    search_.list_moves(set, frame_);
    for (const Move& move : frame_.moves) shared_.table.prefetch_record(move.hash);
    const Shape shape = search_.shape_of(set);
    const int others = size_ - shape.positions, count = terms(outside);
    // The next mover may come after any of the later elements.
    for (int later = count - 1; later > 0; --later)
      limbs::add(at(outside.data(), later - 1), at(outside.data(), later), length());
    Word* const scaled = zeros(scaled_, count);
    for (int later = 0; later < count; ++later)
      limbs::add_product(at(scaled, later), at(outside.data(), later),
                         shared_.binomial(others, later), length());

    for (std::size_t index = 0; index < frame_.moves.size(); ++index) {
      const Move& move = frame_.moves[index];
      Word* const rest = &frame_.sets[index * shared_.words];
      const Word* const counts = search_.counts(rest, move.hash, 0);
      const Shape left{shape.positions - 1 - move.filled - move.freed, shape.sources - move.filled};
      if (left.positions)
        agenda_.add(left.positions, counts, moved(outside, others, move), length());
      for (std::size_t i = 0; i < shared_.words; ++i) rest[i] ^= set[i];
      book(move, rest, others, counts, left);
      meter_.spend(100 + outside.size() * (left.sources + 4) * length());
    }
  }

  // The outside, once the move's sources stand before the mover and its sinks after.
  std::span<const Word> moved(std::span<const Word> outside, int others, const Move& move) {
    if (move.filled + move.freed == 0) return outside;
    zeros(ways_, terms(outside) + move.freed);
    for (int later = 0; later < terms(outside); ++later)
      search_.add_ways(at(ways_.data(), later + move.freed), at(outside.data(), later), move,
                       others - later + move.filled, later + move.freed);
    return ways_;
  }

  // Adds the extensions that make the move to the tallies of the elements that are gone with it.
  void book(const Move& move, const Word* gone, int others, const Word* counts, Shape left) {
    const int count = terms(scaled_), reach = count + left.sources;
    const int lowest = others + move.filled - (count - 1), own = move.filled + move.freed;
    Word* const product = zeros(ways_, reach);
    for (int holes = 0; holes <= left.sources; ++holes) {
      times(first_, at(counts, holes), shared_.binomial(left.positions, holes));
      for (int later = 0; later < count; ++later) {
        const Word *longer = at(scaled_.data(), later), *shorter = first_.data();
        if (others < left.positions) std::swap(longer, shorter);
        limbs::add_product(at(product, count - 1 - later + holes), longer, shorter, length());
      }
    }
    // The common factor is the weight times (size - 1)! / (others! left.positions!).
    times(first_, shared_.binomial(size_ - 1, others), shared_.binomial(left.positions + own, own));
    for (int k = 2; k <= own; ++k) limbs::scale(first_.data(), first_.data(), k, length());
    limbs::scale(first_.data(), first_.data(), move.weight, length());
    for (int k = 0; k < reach; ++k)
      std::copy_n(times(second_, at(product, k), first_.data()), length(), at(product, k));

    const auto add = [&](int element) {
      limbs::add_each(tally(element, element != move.element, lowest), product, ways_.size(),
                      length());
    };
    shared_.sources.each_in(gone, add);
    shared_.movers.each_in(gone, add);
  }

  Shared<kWords, kLimbs>& shared_;
  Agenda& agenda_;
  Search<kWords, kLimbs> search_;
  Meter meter_;
  const int size_;
  ChargedVector<Word> tallies_;
  std::vector<Word> parts_;
  Numbers first_, second_, scaled_, ways_;
  Frame frame_;
};

// For each element of a connected outline, two rows by position p: the extensions in which it moves
// at p, and those in which the mover at p carries it off. Both are times C(positions - 1, p).
template <std::size_t kWords, std::size_t kLimbs>
auto departures(Shared<kWords, kLimbs>& shared, Control& control) {
  const int size = shared.positions(shared.all.data());
  Agenda agenda(size, control);
  Team team(control);
  std::deque<Descent<kWords, kLimbs>> descents;
  for (int worker = 0; worker < team.size(); ++worker)
    descents.emplace_back(shared, agenda, worker, control);
  descents[0].start();
  for (int positions = size; positions > 0; --positions)
    team.for_each(Agenda::kShards, [&](std::size_t shard, int worker) {
      for (auto& [counts, outside] : agenda.take(positions, shard))
        descents[worker].visit(counts, outside);
    });

  std::vector<std::vector<Integer>> rows(2 * shared.nodes.size(), std::vector<Integer>(size));
  for (int row = 0; row < std::ssize(rows); ++row)
    for (auto& descent : descents)
      for (int position = 0; position < size; ++position)
        rows[row][position] += shared.integer(descent.tally(row / 2, row % 2, position));
  return rows;
}

}  // namespace symcount::memo_ideals
