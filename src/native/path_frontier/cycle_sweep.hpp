// Counts simple cycles, a vertex a layer, on the layered engine.
//
// Idea: the edges chosen at the vertices taken so far form pieces of path, and all that the rest
// needs to know of them is their mates on the frontier. Taking a vertex chooses as many edges to
// later vertices as bring its degree to 0 or 2. A piece may close only if it is the last one.
//
// Lengths are kept in one of two ways. Under a tight limit a state holds the length that it has
// left, so only lengths that occur take memory and each is pruned on its own (tours.hpp).
// Otherwise the value of a state is a polynomial.
//
// Cost: constant time for each successor of each state, without pruning.
// Source: Knuth's SIMPATH (TAOCP 7.1.4); Kawahara, Inoue, Iwashita and Minato, "Frontier-based
// search for enumerating all constrained subgraphs with compressed representation".
#pragma once

#include <stdexcept>

#include "layered/engine.hpp"
#include "path_frontier/mates.hpp"
#include "path_frontier/tours.hpp"

namespace symcount::path_frontier {

template <std::size_t kWords>
class CycleSweep {
 public:
  static constexpr std::size_t kKeyWords = kWords;

  CycleSweep(const Problem& problem, const Schedule& schedule, Layout layout, Control& control)
      : problem_(problem),
        stages_(schedule.stages),
        layout_(std::move(layout)),
        control_(control),
        outlooks_(stages_.size()),
        polynomial_(!problem.prune && (problem.by_length || problem.max_length)),
        weighted_(
            std::ranges::any_of(problem.edges, [](const Edge& edge) { return edge.weight != 1; })) {
    if (problem.prune) distances_.emplace(schedule, *problem.max_length, control);
    closed_.set(layout_[0], layout_.end(0, false));
    plan_closing();
    plan_lengths();
  }

  std::vector<Word> start() const {
    State state;
    if (const auto& ends = problem_.ends)
      pair(state, stages_[ends->second].slot, stages_[ends->first].slot);
    if (problem_.prune) state.set(layout_.allowance(), *problem_.max_length);
    return {state.words.begin(), state.words.end()};
  }

  // A last layer keeps the closed cycles.
  std::size_t layers() const { return stages_.size() + 1; }

  layered::Step step(std::size_t layer) const {
    if (layer == stages_.size()) {
      const bool lengths = polynomial_ || problem_.by_length;
      return {0, 1, lengths ? outlooks_.back().terms : 1};
    }
    layered::Mass choices;
    choices.add(1);
    for (const Move& move : stages_[layer].moves) choices.add(move.weight);
    return {2 * choices.bits(), std::max<std::size_t>(2, stages_[layer].moves.size()),
            polynomial_ ? outlooks_[layer].terms : 1};
  }

  struct Scratch {
    Tours tours;
    std::uint64_t work = 0;  // Not yet booked.
  };
  Scratch scratch() const { return {}; }

  void expand(std::size_t layer, const Word* key, Scratch& scratch, auto& emit) const {
    State state;
    for (std::size_t i = 0; i < kWords; ++i) state.words[i] = key[i];
    const bool closed = state.get(layout_[0]) == closed_.get(layout_[0]);
    if (layer == stages_.size()) [[unlikely]] {
      if (closed) emit(closed_.words.data(), 1, problem_.prune ? spent(state) : 0);
    } else if (closed) [[unlikely]] {
      emit(key);
    } else if (problem_.prune || polynomial_ || weighted_) {
      branch(layer, state, [&](const State& next, auto&... moves) {
        emit_measured(layer, next, scratch, emit, (Length{0} + ... + moves.length),
                      weighted_ ? (Integer(1) * ... * moves.weight) : Integer(1));
      });
    } else {
      branch(layer, state, [&](const State& next, auto&...) __attribute__((always_inline)) {
        emit(next.words.data());
      });
    }
  }

 private:
  using State = Key<kWords>;

  // What holds after a stage.
  struct Outlook {
    bool may_close = false;  // No required vertex is beyond the frontier.
    State mask, pattern;     // Matched if there is no end, and each required vertex is inside.
    Length longest_rest = 0;
    std::size_t terms = 1;
  };

  void plan_closing() {
    std::size_t unreached = problem_.required.size();
    std::vector<char> reached(stages_.size());
    const auto reach = [&](std::size_t vertex) {
      if (!std::exchange(reached[vertex], true)) unreached -= stages_[vertex].required;
    };
    for (std::size_t layer = 0; layer < stages_.size(); ++layer) {
      Outlook& outlook = outlooks_[layer];
      reach(layer);
      for (int slot = 0; slot < std::ssize(stages_[layer].holders); ++slot) {
        const int vertex = stages_[layer].holders[slot];
        if (vertex == kNone) continue;
        reach(vertex);
        const Code inside = stages_[vertex].required ? kInside : 0;
        outlook.mask.set(layout_[slot], (layout_[slot].mask & ~kInside) | inside);
        outlook.pattern.set(layout_[slot], inside);
      }
      outlook.may_close = unreached == 0;
    }
  }

  // Pieces and cycles have no more edges than vertices, so charge each vertex its longest edge.
  void plan_lengths() {
    std::vector<Length> longest(stages_.size());
    Length total = 0;
    for (std::size_t layer = 0; layer < stages_.size(); ++layer) {
      for (const Move& move : stages_[layer].moves)
        for (Length* length : {&longest[layer], &longest[move.vertex]})
          total += std::max<Length>(
              0, move.length - std::exchange(*length, std::max(*length, move.length)));
      outlooks_[layer].terms = std::min(total, problem_.max_length.value_or(total)) + 1;
    }
    for (std::size_t layer = 0; layer < stages_.size(); ++layer)
      outlooks_[layer].longest_rest = total -= longest[layer];
  }

  std::size_t spent(const State& state) const {
    return problem_.by_length ? *problem_.max_length - state.get(layout_.allowance()) : 0;
  }

  [[gnu::always_inline]] void pair(State& state, int tail, int head) const {
    state.set(layout_[tail], layout_.end(head, false));
    state.set(layout_[head], layout_.end(tail, true));
  }

  // Adds a move's edge at its later vertex. Returns the slot where the piece then ends on that
  // side, for the caller to pair, or kNone if the vertex cannot take the edge.
  [[gnu::always_inline]] int follow(State& state, const Move& move) const {
    const Field& field = layout_[move.slot];
    const Code code = state.get(field);
    const bool end = code >= kFirstEnd;
    state.flip(field, end ? code ^ kInside : 0);
    if (code == kInside || (end & !layout_.admits(code, !move.outward))) return kNone;
    return end ? layout_.mate(code) : move.slot;
  }

  // Closes the piece whose ends are in these slots, if that completes a cycle.
  [[gnu::always_inline]] bool close(std::size_t layer, State& state, int a, int b) const {
    const Outlook& outlook = outlooks_[layer];
    if (!outlook.may_close) return false;
    state.set(layout_[a], kInside);
    state.set(layout_[b], kInside);
    if (!state.matches(outlook.mask, outlook.pattern)) return false;
    const Code allowance = state.get(layout_.allowance());
    state = closed_;
    state.set(layout_.allowance(), allowance);
    return true;
  }

  // Calls `visit(successor, moves...)` for each way to take the vertex.
  [[gnu::always_inline]] void branch(std::size_t layer, State state, auto&& visit) const {
    const Stage& stage = stages_[layer];
    Code code = kUntouched;
    if (stage.slot != kNone) {
      code = state.get(layout_[stage.slot]);
      state.flip(layout_[stage.slot], code);
    }
    if (code >= kFirstEnd) return prolong(layer, state, code, visit);
    if (code == kInside || !stage.required) visit(state);
    if (code == kUntouched) pass_through(layer, state, visit);
  }

  [[gnu::always_inline]] void prolong(std::size_t layer, const State& state, Code end,
                                      auto&& visit) const {
    const int mate = layout_.mate(end);
    for (const Move& move : stages_[layer].moves) {
      if (!layout_.admits(end, move.outward)) continue;
      State next = state;
      if (move.slot == mate) {
        if (!close(layer, next, mate, mate)) continue;
      } else {
        const int far = follow(next, move);
        if (far == kNone) continue;
        pair(next, move.outward ? mate : far, move.outward ? far : mate);
      }
      visit(next, move);
    }
  }

  [[gnu::always_inline]] void pass_through(std::size_t layer, const State& state,
                                           auto&& visit) const {
    const std::vector<Move>& moves = stages_[layer].moves;
    for (auto first = moves.begin(); moves.end() - first > 1; ++first) {
      State half = state;
      const int near = follow(half, *first);
      if (near == kNone) continue;
      for (auto second = first + 1; second != moves.end(); ++second) {
        if (problem_.directed && first->outward == second->outward) continue;
        State next = half;
        if (second->slot == near) {
          // Out to the apex and straight back would be a path without an edge.
          if (first->length + second->length == 0 || !close(layer, next, near, near)) continue;
        } else {
          const int far = follow(next, *second);
          if (far == kNone) continue;
          pair(next, second->outward ? near : far, second->outward ? far : near);
        }
        visit(next, *first, *second);
      }
    }
  }

  [[gnu::noinline]] void emit_measured(std::size_t layer, State state, Scratch& scratch, auto& emit,
                                       Length length, const Integer& weight) const {
    if (problem_.prune && !afford(layer, state, length, scratch)) return;
    if (!polynomial_ && !weighted_) return emit(state.words.data());
    emit(state.words.data(), weight, polynomial_ ? length : 0);
  }

  // Takes `length` from the state's allowance. Returns whether a cycle may yet come of it.
  bool afford(std::size_t layer, State& state, Length length, Scratch& scratch) const {
    Length left = static_cast<Length>(state.get(layout_.allowance())) - length;
    if (left < 0) return false;
    const bool closed = state.get(layout_[0]) == closed_.get(layout_[0]);
    // States that have more than they can spend are alike.
    if (!problem_.by_length) left = closed ? 0 : std::min(left, outlooks_[layer].longest_rest);
    state.set(layout_.allowance(), left);
    if (closed) return true;

    Tours& tours = scratch.tours;
    tours.clear();
    const Outlook& outlook = outlooks_[layer];
    for (int slot = 0; slot < std::ssize(stages_[layer].holders); ++slot) {
      const Code code = state.get(layout_[slot]);
      if (code >= kFirstEnd && layout_.mate(code) > slot) tours.add(slot, layout_.mate(code));
      if (code < outlook.pattern.get(layout_[slot])) tours.add(slot, slot);
    }
    if ((scratch.work += 50 + 10 * tours.pieces() * tours.pieces()) > 1 << 16)
      control_.spend(std::exchange(scratch.work, 0));
    return tours.may_close(*distances_, layer, left);
  }

  const Problem& problem_;
  const std::vector<Stage>& stages_;
  const Layout layout_;
  Control& control_;
  std::vector<Outlook> outlooks_;
  const bool polynomial_, weighted_;
  std::optional<Distances> distances_;
  State closed_;  // Stands for all complete cycles: its first slot is its own mate.
};

// Runs with the first of these key sizes that is enough.
template <std::size_t kWords, std::size_t... kLarger>
layered::Outcome run_fitted(const Problem& problem, const Schedule& schedule, const Layout& layout,
                            Control& control) {
  if (layout.words() <= kWords)
    return layered::run(CycleSweep<kWords>(problem, schedule, layout, control), control);
  if constexpr (sizeof...(kLarger) > 0)
    return run_fitted<kLarger...>(problem, schedule, layout, control);
  throw std::length_error("the frontier is beyond the limit of a state");
}

// The frontier of the problem's order may have this many vertices.
inline constexpr int kMaxSlots = 120;

inline layered::Outcome run(const Problem& problem, Control& control) {
  const Schedule schedule(problem);
  const Layout layout(schedule.slots, problem.directed, problem.prune ? *problem.max_length : 0);
  return run_fitted<1, 2, 3, 6, 16>(problem, schedule, layout, control);
}

}  // namespace symcount::path_frontier
