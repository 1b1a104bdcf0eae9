// A move names the one or two edges that it takes. Values are plain numbers, so under a limit the
// length so far is part of the state. Lengths too short to reach the limit are all the same.
#include "path_frontier/kept_sweep.hpp"

#include "path_frontier/cycle_sweep.hpp"

namespace symcount::path_frontier {
namespace {

struct Plan {
  Plan(Problem given, std::vector<Integer> units)
      : problem(std::move(given)), schedule(problem), units(std::move(units)) {}

  Problem problem;
  Schedule schedule;
  std::vector<Integer> units;
};

template <std::size_t kWords, bool kLengths>
class KeptSweep : public CycleSweep<kWords, kLengths> {
  using Base = CycleSweep<kWords, kLengths>;
  using Base::limit_, Base::stages_;
  using State = Key<kWords>;

 public:
  static constexpr bool kFloating = false;

  KeptSweep(const Plan& plan, Layout layout, Control& control)
      : Base(plan.problem, plan.schedule, std::move(layout), control),
        units_(plan.units),
        plain_(!this->weighted_ && std::ranges::count(units_, Integer(1)) == std::ssize(units_)) {
    if (kLengths) plan_safe_lengths();
  }

  std::size_t choices() const { return this->problem_.edges.size(); }

  std::vector<Choices> moves(std::size_t layer) const {
    std::vector<Choices> found(1);
    if (layer == stages_.size()) return found;
    const std::vector<Move>& moves = stages_[layer].moves;
    for (auto last = moves.begin(); last != moves.end(); ++last) {
      for (auto first = moves.begin(); first != last; ++first)
        found.push_back({first->edge, last->edge});
      found.push_back({last->edge});
    }
    return found;
  }

  layered::Step step(std::size_t layer) const {
    if (layer == stages_.size()) return {0, 1};
    layered::Mass choices;
    choices.add(units_[layer]);
    for (const Move& move : stages_[layer].moves) choices.add(move.weight);
    return {2 * choices.bits(), std::max<std::size_t>(2, stages_[layer].moves.size())};
  }

  void expand(std::size_t layer, const Word* key, Base::Scratch& scratch, auto& emit) const {
    State state;
    for (std::size_t i = 0; i < kWords; ++i) state.words[i] = key[i];
    const bool closed = this->is_closed(state);
    if (layer == stages_.size()) [[unlikely]] {
      if (closed) emit(key);
    } else if (closed) [[unlikely]] {
      emit(key, units_[layer] * units_[layer]);
    } else if (kLengths || !plain_) {
      expand_measured(layer, state, static_cast<Length>(kLengths ? key[kWords] : 0), scratch, emit);
    } else {
      const auto visit = [&](const State& next, auto&... moves) __attribute__((always_inline)) {
        emit.choose(number(layer, &moves...));
        emit(next.words.data());
      };
      this->branch(layer, state, visit);
    }
  }

 private:
  // A cycle leaves each later vertex by one edge at most.
  void plan_safe_lengths() {
    safe_.resize(stages_.size());
    std::vector<Length> longest(stages_.size());
    Length ahead = 0;
    for (std::size_t layer = stages_.size(); layer-- > 0;) {
      safe_[layer] = limit_ - ahead;
      for (const Move& move : stages_[layer].moves)
        for (Length* length : {&longest[layer], &longest[move.vertex]})
          if (move.length > *length) ahead += move.length - std::exchange(*length, move.length);
    }
  }

  // The place in `moves` of none, one or two edges.
  [[gnu::always_inline]] std::size_t number(std::size_t layer, const Move* first = nullptr,
                                            const Move* second = nullptr) const {
    if (!first) return 0;
    const Move* const moves = stages_[layer].moves.data();
    const std::size_t last = (second ? second : first) - moves;
    return 1 + last * (last + 1) / 2 + (first - moves);
  }

  void expand_measured(std::size_t layer, const State& state, Length before, Base::Scratch& scratch,
                       auto& emit) const {
    if (kLengths && this->tests_before(layer) &&
        !this->may_close(layer - 1, state, before, scratch))
      return;
    const auto weight = [&](const Move* move) -> auto& {
      return move ? move->weight : units_[layer];
    };
    for (const auto& next : this->successors(layer, state, scratch)) {
      Length length = before + next.length();
      if constexpr (kLengths) {
        if (length > limit_) continue;
        if (this->tests_after(layer) && !this->may_close(layer, next.state, length, scratch))
          continue;
        length = this->is_closed(next.state) ? 0 : std::max(length, safe_[layer]);
      }
      this->book(50, scratch);
      Word longer[kWords + 1];
      *std::ranges::copy(next.state.words, longer).out = length;
      emit.choose(number(layer, next.first, next.second));
      plain_ ? emit(longer) : emit(longer, weight(next.first) * weight(next.second));
    }
  }

  const std::vector<Integer>& units_;
  const bool plain_;
  std::vector<Length> safe_;  // After each stage, a length from which no cycle exceeds the limit.
};

}  // namespace

layered::Maker maker(Problem problem, std::vector<Integer> units) {
  const auto plan = std::make_shared<const Plan>(std::move(problem), std::move(units));
  return fitted(plan->problem, plan->schedule,
                [&]<std::size_t kWords, bool kLengths>(Layout layout) {
                  return layered::maker([plan, layout](Control& control) {
                    return KeptSweep<kWords, kLengths>(*plan, layout, control);
                  });
                });
}

}  // namespace symcount::path_frontier
