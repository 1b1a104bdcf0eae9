// Uniform linear extensions from the records of a finished search.
//
// Idea: walk down from the root with the positions that a set is to fill, and take each term of its
// recurrence in proportion to its count. Whatever a term interleaves gets random positions.
//
// Cost: a look-up and a few multiplications for each move from each set on the walk.
#pragma once

#include <numeric>
#include <optional>

#include "memo_ideals/search.hpp"
#include "support/random.hpp"

namespace symcount::memo_ideals {

using extensions::Elements;

template <std::size_t kWords, std::size_t kLimbs>
class Sampler {
 public:
  Sampler(Shared<kWords, kLimbs>& shared, Word seed, Control& control)
      : shared_(shared), search_(shared, 0, control), random_(seed), control_(control) {}

  // Each has the element at each position.
  std::vector<Elements> samples(std::size_t count) {
    Positions all(shared_.positions(shared_.all.data()));
    std::iota(all.begin(), all.end(), 0);
    control_.charge(count * all.size() * sizeof(int));
    std::vector<Elements> found(count, Elements(all.size()));
    for (Elements& sample : found) {
      control_.poll();
      fill(shared_.all, {}, all, sample);
    }
    return found;
  }

 private:
  using Set = std::vector<Word>;
  using Positions = std::vector<int>;

  // Only sources go to the holes. The open positions come after those, and rise.
  void fill(Set set, Positions holes, Positions open, Elements& sample) {
    Set first(set.size()), second(set.size());
    while (!open.empty()) {
      if (search_.split(set.data(), first.data(), second.data())) {
        const int own = holes_of_first(set, first, second, static_cast<int>(holes.size()));
        Positions own_holes = take(holes, own);
        Positions own_open = take(open, shared_.positions(first.data()) - own);
        fill(first, std::move(own_holes), std::move(own_open), sample);
        set = second;
      } else {
        fill_next(set, holes, open, sample);
      }
    }
  }

  int holes_of_first(const Set& set, const Set& first, const Set& second, int holes) {
    const Shape left = search_.shape_of(first.data()), right = search_.shape_of(second.data());
    const Integer drawn = random_.below(count(set.data(), holes));
    const int later = left.positions + right.positions - holes;
    Integer passed;
    for (int own = std::max(0, holes - right.sources);; ++own) {
      passed += count(first.data(), own) * count(second.data(), holes - own) *
                shared_.integer(shared_.binomial(holes, own)) *
                shared_.integer(shared_.binomial(later, left.positions - own));
      if (drawn < passed) return own;
    }
  }

  // The first open position goes to an element, or becomes a hole.
  void fill_next(Set& set, Positions& holes, Positions& open, Elements& sample) {
    const int position = open.front();
    open.erase(open.begin());
    const auto index =
        pick_move(set, static_cast<int>(holes.size()), static_cast<int>(open.size()));
    if (!index) return holes.push_back(position);
    const int mover = frame_.moves[*index].element;
    const Word* const rest = &frame_.sets[*index * set.size()];
    sample[position] = mover;
    for (std::size_t i = 0; i < set.size(); ++i) set[i] ^= rest[i];
    shared_.sources.each_in(set.data(), [&](int source) { sample[take(holes, 1)[0]] = source; });
    shared_.movers.each_in(set.data(), [&](int element) {
      for (const int later : take(open, shared_.nodes[element].weight - (element == mover)))
        sample[later] = element;
    });
    std::copy_n(rest, set.size(), set.begin());
  }

  std::optional<std::size_t> pick_move(const Set& set, int holes, int open) {
    const Integer drawn = random_.below(count(set.data(), holes));
    Integer passed =
        holes < shared_.sources.count_in(set.data()) ? count(set.data(), holes + 1) : 0;
    if (drawn < passed) return std::nullopt;
    search_.list_moves(set.data(), frame_);
    for (std::size_t index = 0;; ++index) {
      const Move& move = frame_.moves[index];
      if (move.filled > holes) continue;
      Integer ways = move.weight;
      for (int i = 0; i < move.filled; ++i) ways *= holes - i;
      for (int i = 0; i < move.freed; ++i) ways *= open - i;
      passed += ways * count(&frame_.sets[index * set.size()], holes - move.filled);
      if (drawn < passed) return index;
    }
  }

  Integer count(const Word* set, int holes) {
    return shared_.integer(search_.at(search_.counts(set), holes));
  }

  // Takes out so many at random. Both lists rise.
  Positions take(Positions& from, int count) {
    Positions taken;
    while (count--) {
      const auto place = from.begin() + random_.below(std::ssize(from)).word(0);
      taken.push_back(*place);
      from.erase(place);
    }
    std::ranges::sort(taken);
    return taken;
  }

  Shared<kWords, kLimbs>& shared_;
  Search<kWords, kLimbs> search_;
  Random random_;
  Control& control_;
  Frame frame_;
};

}  // namespace symcount::memo_ideals
