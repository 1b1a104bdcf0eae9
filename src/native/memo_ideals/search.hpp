// Linear extensions by memoised search that splits what remains into connected components.
//
// Idea: as in extensions/sweep.hpp, a source waits for its first successor, and a sink that comes
// free takes any open position. The record of a set of elements holds, for each h up to the number
// of its sources, how many of its extensions start with h sources: the holes. The next position is
// then one more hole, or an element that fills some holes with its own sources. Components
// interleave freely, among the holes and after them. All threads search from the root, each in its
// own order, and share their records.
//
// Cost: one look-up for each move from each connected set, and a multiplication for each h.
// Source: Kangas, Hankala, Niinimäki and Koivisto, "Counting Linear Extensions of Sparse Posets",
// for the recursion over components.
#pragma once

#include <deque>

#include "memo_ideals/table.hpp"
#include "support/integer.hpp"
#include "support/meter.hpp"
#include "support/outline.hpp"
#include "support/team.hpp"

namespace symcount::memo_ideals {

using extensions::Mask;
using extensions::Node;
using extensions::Outline;

// What the threads share. Numbers have `kLimbs` words or, if that is 0, `limb_count`.
template <std::size_t kWords, std::size_t kLimbs>
struct Shared {
  Shared(const Outline& outline, std::size_t limb_count, std::size_t spare_words, Control& control)
      : words(std::max(1, (outline.size() + 63) / 64)),
        limb_count(limb_count),
        spare_words(spare_words),
        nodes(extensions::nodes_of<kWords>(outline)),
        neighbours(outline.size() * words),
        all(words),
        binomials(control),
        table(words, control),
        arenas(control.threads(), Arena(control)) {
    for (int element = 0; element < outline.size(); ++element) {
      extensions::insert(all.data(), element);
      (outline.is_source(element) ? sources : movers).add(element);
      if (nodes[element].weight > 1) heavy.add(element);
      for (const int below : outline.predecessors[element]) {
        extensions::insert(&neighbours[element * words], below);
        extensions::insert(&neighbours[below * words], element);
      }
    }
    tabulate_binomials(positions(all.data()), control);
  }

  std::size_t length() const { return kLimbs ? kLimbs : limb_count; }

  Integer integer(const Word* number) const { return Integer::from_words({number, length()}); }

  int positions(const Word* set) const {
    int count = sources.count_in(set) + movers.count_in(set);
    heavy.each_in(set, [&](int sink) { count += nodes[sink].weight - 1; });
    return count;
  }

  std::size_t place(std::size_t n, std::size_t k) const { return (n * (n + 1) / 2 + k) * length(); }
  const Word* binomial(int n, int k) const { return &binomials[place(n, k)]; }

  void tabulate_binomials(int largest, Control& control) {
    binomials.reserve(place(largest + 1, 0));
    for (int n = 0; n <= largest; ++n) {
      control.poll();
      binomials.resize(place(n + 1, 0));
      binomials[place(n, 0)] = binomials[place(n, n)] = 1;
      for (int k = 1; k < n; ++k)
        for (const int above : {k - 1, k})
          limbs::add(&binomials[place(n, k)], binomial(n - 1, above), length());
    }
  }

  const std::size_t words;
  const std::size_t limb_count;
  const std::size_t spare_words;  // Zeros before each record, for a later pass to use.
  const std::vector<Node<kWords>> nodes;
  std::vector<Word> neighbours, all;
  Mask<kWords> sources, movers, heavy;  // All but the sources move. Heavy sinks weigh above 1.
  ChargedVector<Word> binomials;
  Table<kWords> table;
  std::vector<Arena> arenas;  // By thread. They hold the records.
};

struct Move {
  Word hash;  // Of the set that it leaves.
  int element, weight, filled, freed;
};
struct Frame {
  std::vector<Move> moves;
  std::vector<Word> sets;
};
struct Shape {
  int positions, sources;
};

// One thread's search. A record is a set, and then its count for each number of holes.
template <std::size_t kWords, std::size_t kLimbs>
class Search {
 public:
  Search(Shared<kWords, kLimbs>& shared, int worker, Control& control)
      : shared_(shared),
        worker_(worker),
        arena_(shared.arenas[worker]),
        meter_(control),
        term_(arena_.take(2 * length())),
        frontier_(arena_.take(words())) {}

  // The counts of a set, by number of holes.
  const Word* counts(const Word* set, Word hash, std::size_t depth) {
    const Word* const record = shared_.table.find(set, hash);
    return (record ? record : computed(set, hash, depth)) + words();
  }

  const Word* counts(const Word* set) { return counts(set, shared_.table.hash(set), 0); }

  std::size_t words() const { return kWords ? kWords : shared_.words; }
  std::size_t length() const { return shared_.length(); }
  Shape shape_of(const Word* set) const {
    return {shared_.positions(set), shared_.sources.count_in(set)};
  }
  auto* at(auto* counts, int holes) const { return counts + holes * length(); }

  // Finds the component of the first element, and tells whether there is a rest.
  bool split(const Word* set, Word* component, Word* rest) {
    std::array<Word, 2 * kWords> local{};
    Word* const frontier = kWords ? local.data() : frontier_;
    Word* const unseen = kWords ? local.data() + kWords : rest;
    std::copy_n(set, words(), unseen);
    std::size_t index = 0;
    while (!set[index]) ++index;
    unseen[index] ^= frontier[index] = set[index] & -set[index];
    while (index < words()) {
      if (!frontier[index]) {
        ++index;
        continue;
      }
      const std::size_t element = 64 * index + std::countr_zero(frontier[index]);
      frontier[index] &= frontier[index] - 1;
      for (std::size_t i = 0; i < words(); ++i) {
        const Word found = shared_.neighbours[element * words() + i] & unseen[i];
        unseen[i] ^= found;
        frontier[i] |= found;
      }
      index = 0;
    }
    Word any = 0;
    for (std::size_t i = 0; i < words(); ++i) {
      any |= rest[i] = unseen[i];
      component[i] = set[i] ^ unseen[i];
    }
    return any != 0;
  }

  void list_moves(const Word* set, Frame& frame) {
    std::size_t count = 0;
    int* const ready = ready_.data();
    shared_.movers.each_in(set, [&](int element) {
      ready[count] = element;
      count += !shared_.nodes[element].awaited.meets(set);
    });
    frame.moves.resize(count);
    if (frame.sets.size() < count * words()) frame.sets.resize(count * words());
    for (std::size_t index = 0; index < count; ++index) {
      const Node<kWords>& node = shared_.nodes[ready[index]];
      Word* const rest = &frame.sets[index * words()];
      std::array<Word, kWords> local;
      Word* const next = kWords ? local.data() : rest;
      std::copy_n(set, words(), next);
      const int freed = extensions::place(shared_.nodes, ready[index], next);
      std::ranges::copy(local, rest);
      const Word hash = shared_.table.hash(next);
      shared_.table.prefetch_slot(hash);
      const int filled = node.has_sources ? node.sources.count_in(set) : 0;
      frame.moves[index] = {hash, ready[index], node.weight, filled, freed};
    }
  }

  // The move's sources go to some of the holes, and its sinks to some of the open positions.
  void add_ways(Word* sum, const Word* count, const Move& move, int holes, int open) {
    Word ways = move.weight;
    const auto times = [&](Word factor) {
      if (ways >> 32) {
        limbs::scale(term_, count, std::exchange(ways, 1), length());
        count = term_;
      }
      ways *= factor;
    };
    for (int i = 0; i < move.filled; ++i) times(holes - i);
    for (int i = 0; i < move.freed; ++i) times(open - i);
    limbs::add_multiple(sum, count, ways, length());
  }

 private:
  static constexpr std::uint64_t kWorkOfMove = 60;

  [[gnu::noinline]] const Word* computed(const Word* set, Word hash, std::size_t depth) {
    if (depth == frames_.size()) frames_.emplace_back();
    const Shape shape = shape_of(set);
    const std::size_t spare = shared_.spare_words;
    Word* const record = arena_.take(spare + words() + (shape.sources + 1) * length()) + spare;
    std::copy_n(set, words(), record);
    Frame& frame = frames_[depth];
    if (frame.sets.empty()) frame.sets.resize(2 * words());
    if (shape.positions == 0)
      record[words()] = 1;
    else if (split(set, frame.sets.data(), &frame.sets[words()]))
      interleave(frame.sets.data(), &frame.sets[words()], record + words(), depth);
    else
      branch(set, shape, record + words(), depth);
    shared_.table.insert(record, hash, arena_);
    return record;
  }

  void interleave(const Word* first, const Word* second, Word* result, std::size_t depth) {
    const Word* a = counts(first, shared_.table.hash(first), depth + 1);
    const Word* b = counts(second, shared_.table.hash(second), depth + 1);
    Shape left = shape_of(first), right = shape_of(second);
    if (left.positions > right.positions) {  // A product goes by the length of its second factor.
      std::swap(a, b);
      std::swap(left, right);
    }
    Word *const product = term_, *const shuffles = at(term_, 1);
    for (int i = 0; i <= left.sources; ++i)
      for (int j = 0; j <= right.sources; ++j) {
        const int later = left.positions + right.positions - i - j;
        std::fill_n(term_, 2 * length(), 0);
        limbs::add_product(product, at(b, j), at(a, i), length());
        limbs::add_product(shuffles, shared_.binomial(later, left.positions - i),
                           shared_.binomial(i + j, i), length());
        limbs::add_product(at(result, i + j), product, shuffles, length());
        meter_.spend(8 * length() * length());
      }
  }

  void branch(const Word* set, Shape shape, Word* result, std::size_t depth) {
    Frame& frame = frames_[depth];
    list_moves(set, frame);
    for (const Move& move : frame.moves) shared_.table.prefetch_record(move.hash);
    const std::size_t moves = frame.moves.size();
    const std::size_t start = worker_ < 2 ? 0 : (worker_ / 2 >> depth % 4) % moves;
    for (std::size_t turn = 0; turn < moves; ++turn) {
      std::size_t index = start + (worker_ % 2 ? moves - 1 - turn : turn);
      if (index >= moves) index -= moves;
      const Move move = frame.moves[index];
      const Word* const child = counts(&frame.sets[index * words()], move.hash, depth + 1);
      for (int holes = move.filled; holes <= shape.sources; ++holes)
        add_ways(at(result, holes), at(child, holes - move.filled), move, holes,
                 shape.positions - holes - 1);
      meter_.spend(kWorkOfMove + (shape.sources + 1) * length());
    }
    for (int holes = shape.sources; holes > 0; --holes)
      limbs::add(at(result, holes - 1), at(result, holes), length());
  }

  Shared<kWords, kLimbs>& shared_;
  const std::size_t worker_;
  Arena& arena_;
  Meter meter_;
  Word *const term_, *const frontier_;
  std::vector<int> ready_ = std::vector<int>(shared_.nodes.size());
  std::deque<Frame> frames_;
};

// Searches, and returns `ask(shared)`. Numbers have room for so many bits, and a sign.
template <class Ask>
auto search(const Outline& outline, std::size_t bits, std::size_t spare_words, Control& control,
            const Ask& ask) {
  const std::size_t length = bits / 64 + 1;
  const auto with = [&]<std::size_t kWords, std::size_t kLimbs>() {
    Shared<kWords, kLimbs> shared(outline, length, spare_words, control);
    Team(control).run(
        [&](int worker) { Search(shared, worker, control).counts(shared.all.data()); });
    return ask(shared);
  };
  if (outline.size() > 128) return with.template operator()<0, 0>();
  if (outline.size() > 64) return with.template operator()<2, 0>();
  if (length <= 3) return with.template operator()<1, 3>();
  if (length == 4) return with.template operator()<1, 4>();
  if (length == 5) return with.template operator()<1, 5>();
  return with.template operator()<1, 0>();
}

}  // namespace symcount::memo_ideals
