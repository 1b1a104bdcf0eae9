// Constraints on two or three variables, by masks: the values of one that go with the others'.
//
// Source: Lecoutre and Vion, "Enforcing arc consistency using bitwise operations".
#pragma once

#include <array>
#include <memory>

#include "constraint_search/constraint.hpp"

namespace symcount::constraint_search {

// The masks of a relation. Of three variables, none may be wide.
class Masks {
 public:
  Masks(std::span<const int> sizes, std::span<const int> rows, Control& control) : masks_(control) {
    const int arity = sizes.size();
    std::size_t words = 0;
    for (int k = 0; k < arity; ++k) {
      start_[k] = words;
      stride_[k] = arity == 2 ? words_for(sizes[1 - k]) : sizes[(k + 1) % 3] + sizes[(k + 2) % 3];
      skip_[k] = sizes[(k + 1) % arity];
      words += sizes[k] * stride_[k];
    }
    masks_.resize(words);
    control.spend(words + 3 * rows.size());
    for (const int* row = rows.data(); row < rows.data() + rows.size(); row += arity)
      for (int k = 0; k < arity; ++k) {
        Word* masks = &masks_[start_[k] + row[k] * stride_[k]];
        const int next = row[(k + 1) % arity], last = row[(k + 2) % arity];
        if (arity == 2)
          masks[next / 64] |= bit(next);
        else
          masks[next] |= bit(last), masks[skip_[k] + last] |= bit(next);
      }
    for (int k = 0; k < 2 && arity == 2; ++k)
      for (int value = 0; value < sizes[k]; ++value) {
        int conflicts = sizes[1 - k];
        for (const Word mask : std::span(of(k, value), stride_[k])) conflicts -= ones(mask);
        most_conflicts = std::max(most_conflicts, conflicts);
      }
  }

  // Of two variables: the partners of a value of the one at place `k`. Of three: for each value of
  // the next variable, the partners in the last.
  const Word* of(int k, int value) const { return &masks_[start_[k] + value * stride_[k]]; }
  // For each value of the last, the partners in the next.
  const Word* backwards(int k, int value) const { return of(k, value) + skip_[k]; }

  int most_conflicts = 0;  // Of two variables: the most values that one value rules out.

 private:
  ChargedVector<Word> masks_;
  std::array<std::size_t, 3> start_, stride_, skip_;
};

// Arc consistency for two variables that are not wide, given the partners of each value of `x`.
inline Outcome revise(Store& store, int x, int y, const Word* partners) {
  const Word domain = store[y];
  Word xs = 0, ys = 0, common = domain;
  std::uint64_t work = 0;
  for (Word left = store[x]; left; left &= left - 1, work += 2) {
    const Word mask = partners[lowest(left)] & domain, supported = -Word{mask != 0};
    ys |= mask, xs |= left & -left & supported, common &= mask | ~supported;
  }
  store.work += work;
  if (!store.keep(x, xs) || !store.keep(y, ys)) return Outcome::failed;
  return common == ys ? Outcome::entailed : Outcome::open;
}

class Pair final : public Constraint {
 public:
  Pair(std::vector<int> variables, const Masks& masks, Layout& layout)
      : Constraint(std::move(variables)), masks_(masks) {
    alert = masks.most_conflicts > 1;
    const std::size_t words = layout.variables[scope[0]].words + layout.variables[scope[1]].words;
    layout.scratch = std::max(layout.scratch, words);
    wide_ = words > 2;
  }

  Outcome propagate(Store& store) const override {
    const int k = store.size(scope[1]) < store.size(scope[0]), x = scope[k], y = scope[1 - k];
    if (store.size(x) > std::max(masks_.most_conflicts, 1)) return Outcome::open;
    if (!wide_) return revise(store, x, y, masks_.of(k, 0));
    const auto domain = store.domain(y);
    Word *ys = store.scratch(), *xs = ys + domain.size();
    std::fill(ys, xs + store.variable(x).words, 0);
    store.work += store.size(x) * (2 + domain.size());
    store.for_each_value(x, [&](int value) {
      const Word* partners = masks_.of(k, value);
      Word any = 0;
      for (std::size_t word = 0; word < domain.size(); ++word)
        ys[word] |= partners[word], any |= partners[word] & domain[word];
      if (any) xs[value / 64] |= bit(value);
    });
    if (!store.keep(x, xs) || !store.keep(y, ys)) return Outcome::failed;
    return store.fixed(x) || store.fixed(y) ? Outcome::entailed : Outcome::open;
  }

 private:
  const Masks& masks_;
  bool wide_;
};

class Triple final : public Constraint {
 public:
  // `cheaper`, if any, is the same constraint, and stands in while the domains are large.
  Triple(std::vector<int> variables, const Masks& masks, std::unique_ptr<Constraint> cheaper)
      : Constraint(std::move(variables)), masks_(masks), cheaper_(std::move(cheaper)) {
    for (int k = 0; k < 5; ++k) ring_[k] = scope[k % 3];
  }

  Outcome propagate(Store& store) const override {
    int fixed = 0;
    for (int k = 0; k < 3; ++k) fixed |= int{!several(store[ring_[k]])} << k;
    if (!fixed) return filter_all(store);
    const int k = lowest(fixed), value = lowest(store[ring_[k]]);
    const int next = ring_[k + 1], last = ring_[k + 2];
    const bool back = ones(store[last]) < ones(store[next]);
    return revise(store, back ? last : next, back ? next : last,
                  back ? masks_.backwards(k, value) : masks_.of(k, value));
  }

 private:
  static constexpr int kMostPairs = 40;

  Outcome filter_all(Store& store) const {
    const int sizes[] = {ones(store[ring_[0]]), ones(store[ring_[1]]), ones(store[ring_[2]])};
    const int k = (std::max_element(sizes, sizes + 3) - sizes + 1) % 3;  // The largest comes last.
    if (cheaper_ && sizes[k] * sizes[(k + 1) % 3] > kMostPairs) return cheaper_->propagate(store);
    const int x = ring_[k], y = ring_[k + 1], z = ring_[k + 2];
    Word xs = 0, ys = 0, zs = 0, common = store[z];
    for (Word outer = store[x]; outer; outer &= outer - 1) {
      const Word* partners = masks_.of(k, lowest(outer));
      Word found = 0;
      for (Word inner = store[y]; inner; inner &= inner - 1) {
        const Word mask = partners[lowest(inner)] & store[z];
        zs |= mask, common &= mask, found |= inner & -inner & -Word{mask != 0};
      }
      ys |= found, xs |= found ? outer & -outer : 0;
    }
    store.work += sizes[k] * (6 + 3 * sizes[(k + 1) % 3] / 2);
    if (!store.keep(x, xs) || !store.keep(y, ys) || !store.keep(z, zs)) return Outcome::failed;
    return common == zs || several(xs) + several(ys) + several(zs) < 2 ? Outcome::entailed
                                                                       : Outcome::open;
  }

  const Masks& masks_;
  std::array<int, 5> ring_;  // The scope, and its start again.
  std::unique_ptr<Constraint> cheaper_;
};

}  // namespace symcount::constraint_search
