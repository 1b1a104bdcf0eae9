// A sum of terms within some intervals: by bounds, and value by value once two terms are left.
//
// A term that can add only one number is closed, and moves into a running total.
#pragma once

#include "constraint_search/constraint.hpp"
#include "constraint_search/term.hpp"

namespace symcount::constraint_search {

// The first of some rising intervals that does not end below a number.
inline const Interval* reaching(std::span<const Interval> intervals, std::int64_t number) {
  return std::to_address(std::ranges::lower_bound(intervals, number, {}, &Interval::second));
}

class Sum final : public Constraint {
 public:
  Sum(std::vector<int> variables, std::vector<const Term*> terms, std::vector<Interval> allowed,
      Layout& layout)
      : Constraint(std::move(variables)),
        terms_(std::move(terms)),
        allowed_(std::move(allowed)),
        total_(layout.add_cells(1)),
        open_(layout.add_set(scope.size())) {
    std::size_t words = 0;
    for (const int v : scope) words = std::max<std::size_t>(words, layout.variables[v].words);
    layout.scratch = std::max(layout.scratch, 3 * scope.size() + 2 * words);
  }

  Outcome propagate(Store& store) const override {
    Word* const spans = store.scratch();  // For each open term: its place, least and span.
    for (;;) {
      std::int64_t total = store[total_], low = 0, high = 0, widest = 0;
      Word* end = spans;
      for (int word = 0; word < words_for(scope.size()); ++word) {
        Word closed = 0;
        for (Word open = store[open_ + word]; open; open &= open - 1) {
          const int k = 64 * word + lowest(open);
          const auto [least, most] = terms_[k]->bounds(store, scope[k]);
          const bool closes = least == most;
          low += least, high += most, widest = std::max(widest, most - least);
          end[0] = k, end[1] = least, end[2] = most - least;
          end += closes ? 0 : 3, total += closes ? least : 0, closed |= closes ? bit(k) : 0;
          store.work += terms_[k]->wide() ? 12 : 5;
        }
        if (closed) store.set(open_ + word, store[open_ + word] ^ closed);
      }
      low += store[total_], high += store[total_];
      if (store[total_] != static_cast<Word>(total)) store.set(total_, total);

      const Interval* first = allowed_.data();
      const Interval* last = first + allowed_.size() - 1;
      if (first != last) {
        if ((first = reaching(allowed_, low)) > last || first->first > high) return Outcome::failed;
        last = std::min(last, reaching(allowed_, high));
        last -= last->first > high;
      }
      if (first->first <= low && high <= first->second) return Outcome::entailed;
      const std::int64_t rise = last->second - low, fall = high - first->first;
      if (rise < 0 || fall < 0) return Outcome::failed;

      if (end == spans + 3) return filter(store, spans[0], total, {first, last + 1});
      if (end == spans + 6 && (first != last || (low < first->first && last->second < high)) &&
          std::min(store.size(scope[spans[0]]), store.size(scope[spans[3]])) * (last - first + 1) <=
              kMostLookups)
        return filter(store, spans[0], spans[3], total, {first, last + 1});
      if (widest <= std::min(rise, fall)) return Outcome::open;
      for (const Word* at = spans; at < end; at += 3) {
        const std::int64_t least = at[1], span = at[2];
        if (span > std::min(rise, fall) &&
            !terms_[at[0]]->keep(store, scope[at[0]], least + span - std::min(fall, span),
                                 least + std::min(rise, span)))
          return Outcome::failed;
      }
    }
  }

  void describe(const Store& store, Key& key) const override {
    std::int64_t total = 0;
    for (std::size_t k = 0; k < scope.size(); ++k)
      if (store.fixed(scope[k])) total += (*terms_[k])[store.min(scope[k])];
    const bool is_short = total == static_cast<std::int16_t>(total);
    key.put(is_short, 1);
    is_short ? key.put(total & 0xffff, 16) : key.put(total, 64);
  }

 private:
  static constexpr int kMostLookups = 256;

  // For the last open term.
  Outcome filter(Store& store, int k, std::int64_t total, std::span<const Interval> allowed) const {
    const int v = scope[k];
    bool alive = true;
    if (allowed.size() == 1) {
      alive = terms_[k]->keep(store, v, allowed[0].first - total, allowed[0].second - total);
    } else {
      store.work += 10 * store.size(v);
      store.for_each_value(v, [&](int value) {
        const std::int64_t sum = total + (*terms_[k])[value];
        if (sum > allowed.back().second || sum < reaching(allowed, sum)->first)
          alive &= store.remove(v, store.variable(v).first + value / 64, bit(value));
      });
    }
    return alive ? Outcome::entailed : Outcome::failed;
  }

  // For the last two.
  Outcome filter(Store& store, int j, int k, std::int64_t total,
                 std::span<const Interval> allowed) const {
    if (store.size(scope[j]) > store.size(scope[k])) std::swap(j, k);
    const int x = scope[j], y = scope[k];
    const Term &of_x = *terms_[j], &of_y = *terms_[k];
    if (!of_x.wide() && !of_y.wide()) {
      Word xs = 0, ys = 0;
      for (const auto& [low, high] : allowed)
        for (Word left = store[x]; left; left &= left - 1) {
          const std::int64_t sum = total + of_x[lowest(left)];
          const Word partners = of_y.between(low - sum, high - sum) & store[y];
          ys |= partners, xs |= partners ? left & -left : 0;
          store.work += 4;
        }
      if (!store.keep(x, xs) || !store.keep(y, ys)) return Outcome::failed;
    } else {
      Word *xs = store.scratch(), *ys = xs + store.variable(x).words;
      std::fill(xs, ys + store.variable(y).words, 0);
      store.for_each_value(x, [&](int value) {
        const std::int64_t sum = total + of_x[value];
        for (const auto& [low, high] : allowed) {
          const auto levels = of_y.levels(low - sum, high - sum);
          for (const Term::Level& level : levels)
            if (store.domain(y)[level.word] & level.bits)
              ys[level.word] |= level.bits, xs[value / 64] |= bit(value);
          store.work += 12 + levels.size();
        }
      });
      if (!store.keep(x, xs) || !store.keep(y, ys)) return Outcome::failed;
    }
    return store.fixed(x) || store.fixed(y) ? Outcome::entailed : Outcome::open;
  }

  std::vector<const Term*> terms_;
  std::vector<Interval> allowed_;
  int total_, open_;  // Cells: what the closed terms add, and the set of the others.
};

}  // namespace symcount::constraint_search
