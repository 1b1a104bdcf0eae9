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

#include "memo_ideals/agenda.hpp"
#include "memo_ideals/search.hpp"

namespace symcount::memo_ideals {

// One thread's share of the pass.
template <std::size_t kWords, std::size_t kLimbs>
class Descent {
 public:
  Descent(Shared<kWords, kLimbs>& shared, Agenda& agenda, int worker, Control& control)
      : shared_(shared),
        agenda_(agenda),
        worker_(worker),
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
    Agenda::add(entry(search_.counts(shared_.all.data()), size_), one, length());
  }

  [[gnu::flatten]] void visit(const Word* set, std::span<Word> outside) {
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
  bool is_zero(const Word* number) const {
    return std::all_of(number, number + length(), std::logical_not());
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

  Agenda::Entry& entry(const Word* counts, int positions) {
    return agenda_.entry(counts - shared_.words, positions, worker_);
  }

  // One part of a set joins the outside of the other.
  void join(std::span<const Word> outside, const Word* part, const Word* other) {
    const Shape shape = search_.shape_of(part);
    const int positions = shared_.positions(other);
    const int others = size_ - positions - shape.positions - 1;
    const Word* const counts = search_.counts(part);
    Agenda::Entry& target = entry(search_.counts(other), positions);
    Word* const joined = zeros(ways_, terms(outside) + shape.positions);
    for (int later = 0; later < terms(outside); ++later) {
      if (is_zero(at(outside.data(), later))) continue;
      for (int holes = 0; holes <= shape.sources; ++holes) {
        const int after = later + shape.positions - holes;
        times(first_, at(outside.data(), later), shared_.binomial(after, later));
        times(second_, at(counts, holes), shared_.binomial(others - later + holes, holes));
        limbs::add_product(at(joined, after), first_.data(), second_.data(), length());
      }
    }
    Agenda::add(target, ways_, length());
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
      limbs::add_product(
          at(scaled, later), at(outside.data(), later),
          times(first_, shared_.binomial(others, later), shared_.binomial(size_ - 1, others)),
          length());

    for (std::size_t index = 0; index < frame_.moves.size(); ++index) {
      const Move& move = frame_.moves[index];
      Word* const rest = &frame_.sets[index * shared_.words];
      const Word* const counts = search_.counts(rest, move.hash, 0);
      const Shape left{shape.positions - 1 - move.filled - move.freed, shape.sources - move.filled};
      Agenda::Entry* const target = left.positions ? &entry(counts, left.positions) : nullptr;
      for (std::size_t i = 0; i < shared_.words; ++i) rest[i] ^= set[i];
      book(move, rest, others, counts, left);
      if (target) Agenda::add(*target, moved(outside, others, move), length());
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
    // The common factor is the weight times (size - 1)! / (others! left.positions!). The scaled
    // outside has C(size - 1, others) of it.
    Word* const factor = second_.data();
    for (int holes = 0; holes <= left.sources; ++holes) {
      limbs::scale(factor, shared_.binomial(left.positions, holes), move.weight, length());
      for (int k = 1; k <= own; ++k) limbs::scale(factor, factor, left.positions + k, length());
      times(first_, at(counts, holes), factor);
      for (int later = 0; later < count; ++later) {
        const Word *longer = at(scaled_.data(), later), *shorter = first_.data();
        if (2 * others < left.positions) std::swap(longer, shorter);
        limbs::add_product(at(product, count - 1 - later + holes), longer, shorter, length());
      }
    }

    const auto add = [&](int element) {
      limbs::add_each(tally(element, element != move.element, lowest), product, ways_.size(),
                      length());
    };
    shared_.sources.each_in(gone, add);
    shared_.movers.each_in(gone, add);
  }

  Shared<kWords, kLimbs>& shared_;
  Agenda& agenda_;
  const int worker_;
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
  constexpr std::size_t kTask = 64;
  const int size = shared.positions(shared.all.data());
  Agenda agenda(size, control);
  Team team(control);
  std::deque<Descent<kWords, kLimbs>> descents;
  for (int worker = 0; worker < team.size(); ++worker)
    descents.emplace_back(shared, agenda, worker, control);
  descents[0].start();
  for (int positions = size; positions > 0; --positions)
    for (int opener = 0; opener < team.size(); ++opener) {
      Agenda::Entries& entries = agenda.entries(positions, opener);
      team.for_each((entries.size() + kTask - 1) / kTask, [&](std::size_t task, int worker) {
        for (std::size_t k = task * kTask; k < std::min((task + 1) * kTask, entries.size()); ++k) {
          ChargedVector<Word> outside = std::move(entries[k].outside);
          descents[worker].visit(entries[k].set, outside);
        }
      });
      entries.clear();
    }

  std::vector<std::vector<Integer>> rows(2 * shared.nodes.size(), std::vector<Integer>(size));
  for (int row = 0; row < std::ssize(rows); ++row)
    for (auto& descent : descents)
      for (int position = 0; position < size; ++position)
        rows[row][position] += shared.integer(descent.tally(row / 2, row % 2, position));
  return rows;
}

}  // namespace symcount::memo_ideals
