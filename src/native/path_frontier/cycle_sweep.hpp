// Counts simple cycles, a vertex a layer, on the layered engine.
//
// Idea: the edges chosen at the vertices taken so far form pieces of path, and all that the rest
// needs to know of them is their mates on the frontier. Taking a vertex chooses as many edges to
// later vertices as bring its degree to 0 or 2. A piece may close only if it is the last one.
//
// Where lengths matter, the value of a state is a polynomial that floats: it starts at the least
// length that leads to the state, and has only as many terms as the limit exceeds the shortest
// cycle. That least length also decides whether the state is worth keeping (tours.hpp).
//
// Cost: constant time for each successor of each state, without pruning or twins.
// Source: Knuth's SIMPATH (TAOCP 7.1.4); Kawahara, Inoue, Iwashita and Minato, "Frontier-based
// search for enumerating all constrained subgraphs with compressed representation".
#pragma once

#include <stdexcept>

#include "layered/engine.hpp"
#include "path_frontier/mates.hpp"
#include "path_frontier/roles.hpp"
#include "path_frontier/tours.hpp"

namespace symcount::path_frontier {

template <std::size_t kWords, bool kLengths>
class CycleSweep {
 public:
  static constexpr std::size_t kKeyWords = kWords + kLengths;
  static constexpr bool kFloating = kLengths;

  CycleSweep(const Problem& problem, const Schedule& schedule, Layout layout, Control& control)
      : problem_(problem),
        stages_(schedule.stages),
        layout_(std::move(layout)),
        control_(control),
        outlooks_(stages_.size()),
        limit_(problem.max_length.value_or(INT64_MAX)),
        weighted_(
            std::ranges::any_of(problem.edges, [](const Edge& edge) { return edge.weight != 1; })) {
    if (problem.prune) distances_.emplace(schedule, *problem.max_length, control);
    closed_.set(layout_[0], layout_.end(0, false));
    plan_closing();
    plan_twins();
    if (kLengths) plan_terms();
  }

  std::vector<Word> start() const {
    State state;
    if (const auto& ends = problem_.ends)
      pair(state, stages_[ends->second].slot, stages_[ends->first].slot);
    std::vector<Word> key(state.words.begin(), state.words.end());
    key.resize(kKeyWords);
    return key;
  }

  // A last layer keeps the closed cycles.
  std::size_t layers() const { return stages_.size() + 1; }

  layered::Step step(std::size_t layer) const {
    const auto stride = static_cast<std::size_t>(problem_.stride);
    if (layer == stages_.size()) return {0, 1, outlooks_.back().terms, stride};
    layered::Mass choices;
    choices.add(1);
    for (const Move& move : stages_[layer].moves) choices.add(move.weight);
    return {2 * choices.bits(), std::max<std::size_t>(2, stages_[layer].moves.size()),
            outlooks_[layer].terms, stride};
  }

  // It stands for so many `ways` to move, which differ only among twins.
  struct Successor {
    Length length() const { return (first ? first->length : 0) + (second ? second->length : 0); }
    Integer weight() const {
      Integer product = ways;
      for (const Move* move : {first, second})
        if (move) product = product * move->weight;
      return product;
    }

    Key<kWords> state;
    const Move *first = nullptr, *second = nullptr;
    std::int64_t ways = 1;
  };

  struct Scratch {
    Tours tours;
    std::vector<Successor> successors;
    Roles roles;
    std::uint64_t work = 0;  // Not yet booked.
  };
  Scratch scratch() const { return {}; }

  void expand(std::size_t layer, const Word* key, Scratch& scratch, auto& emit) const {
    State state;
    for (std::size_t i = 0; i < kWords; ++i) state.words[i] = key[i];
    const bool closed = is_closed(state);
    const auto least = static_cast<Length>(kLengths ? key[kWords] : 0);
    if (layer == stages_.size()) [[unlikely]] {
      if (closed) emit(key, 1, kLengths ? (least - problem_.least_length) / problem_.stride : 0);
    } else if (closed) [[unlikely]] {
      emit(key);
    } else if (kLengths || weighted_ || outlooks_[layer].twins) {
      if (kLengths && tests_before(layer) && !may_close(layer - 1, state, least, scratch)) return;
      for (const Successor& next : successors(layer, state, scratch)) {
        const Length length = least + next.length();
        if (kLengths && length > limit_) continue;
        if (kLengths && tests_after(layer) && !may_close(layer, next.state, length, scratch))
          continue;
        Word longer[kWords + 1];
        const Twins& twins = outlooks_[layer].twins;
        const bool merges = twins && !is_closed(next.state);
        book(merges ? 200 : 50, scratch);
        const State merged = merges ? twins.canonical(next.state, layout_) : next.state;
        *std::ranges::copy(merged.words, longer).out = length;
        if (weighted_ || next.ways > 1)
          emit(longer, weighted_ ? next.weight() : Integer(next.ways));
        else
          emit(longer);
      }
    } else {
      branch(layer, state, [&](const State& next, auto&...) __attribute__((always_inline)) {
        emit(next.words.data());
      });
    }
  }

 protected:
  using State = Key<kWords>;

  // What holds after a stage.
  struct Outlook {
    bool may_close = false;  // No required vertex is beyond the frontier.
    State mask, pattern;     // Matched if there is no end, and each required vertex is inside.
    std::vector<int> required_slots;
    Twins twins;
    bool moves_to_twins = false;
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
        if (inside) outlook.required_slots.push_back(slot);
        outlook.mask.set(layout_[slot], (layout_[slot].mask & ~kInside) | inside);
        outlook.pattern.set(layout_[slot], inside);
      }
      outlook.may_close = unreached == 0;
    }
  }

  void plan_twins() {
    for (std::size_t layer = 0; layer < problem_.twins.size(); ++layer) {
      const std::vector<Move>& moves = stages_[layer].moves;
      auto classes = problem_.twins[layer];
      if (classes.empty()) continue;
      for (std::vector<int>& members : classes) {
        const auto inside = [&](const Move& move) {
          return std::ranges::count(members, move.vertex) > 0;
        };
        outlooks_[layer].moves_to_twins |=
            moves.size() <= kMaxSlots && std::ranges::count_if(moves, inside) > 2;
        for (int& member : members) member = stages_[member].slot;
      }
      outlooks_[layer].twins = Twins(static_cast<int>(stages_[layer].holders.size()), classes);
    }
  }

  // Pieces and cycles have no more edges than vertices, so charge each vertex its longest edge.
  void plan_terms() {
    const Length slack = limit_ - problem_.least_length;
    std::vector<Length> longest(stages_.size());
    Length total = 0;
    for (std::size_t layer = 0; layer < stages_.size(); ++layer) {
      for (const Move& move : stages_[layer].moves)
        for (Length* length : {&longest[layer], &longest[move.vertex]})
          if (move.length > *length) total += move.length - std::exchange(*length, move.length);
      outlooks_[layer].terms = std::min(total, slack) / problem_.stride + 1;
    }
  }

  bool is_closed(const State& state) const {
    return state.get(layout_[0]) == layout_.end(0, false);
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
    state = closed_;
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

  [[gnu::noinline]] const std::vector<Successor>& successors(std::size_t layer, State state,
                                                             Scratch& scratch) const {
    std::vector<Successor>& found = scratch.successors;
    found.clear();
    const Stage& stage = stages_[layer];
    const bool by_roles = outlooks_[layer].moves_to_twins;
    if (by_roles) scratch.roles.assign(state, stage, outlooks_[layer].twins, layout_);
    std::uint64_t work = by_roles ? 10 * stage.moves.size() : 0;
    branch(layer, state, [&](const State& next, auto&... moves) __attribute__((always_inline)) {
      if constexpr (sizeof...(moves) > 0)
        if (by_roles && !is_closed(next)) {
          work += 10;
          const std::size_t first = scratch.roles.first(found.size(), &moves - &stage.moves[0]...);
          if (first < found.size()) return void(++found[first].ways);
        }
      found.push_back({next, &moves...});
    });
    book(work, scratch);
    return found;
  }

  void book(std::uint64_t work, Scratch& scratch) const {
    if ((scratch.work += work) > 1 << 16) control_.spend(std::exchange(scratch.work, 0));
  }

  // A test by distance costs several times as much as a successor. Where successors are many,
  // each is tested at once; elsewhere hopeless states may live on for a few layers.
  bool tests_after(std::size_t layer) const {
    return distances_ && stages_[layer].moves.size() > 2;
  }
  bool tests_before(std::size_t layer) const {
    return distances_ && layer % 3 == 2 && !tests_after(layer - 1);
  }

  // Whether a cycle within the limit may yet come of a state after this stage.
  [[gnu::noinline]] bool may_close(std::size_t layer, const State& state, Length length,
                                   Scratch& scratch) const {
    if (is_closed(state)) return true;
    Tours& tours = scratch.tours;
    tours.clear();
    const auto slots = static_cast<int>(stages_[layer].holders.size());
    for (int slot = 0; slot < slots; ++slot) {
      const Code code = state.get(layout_[slot]);
      const int mate = layout_.mate(code);
      tours.add_if((code >= kFirstEnd) & (mate > slot), slot, mate);
    }
    for (const int slot : outlooks_[layer].required_slots)
      tours.add_if(state.get(layout_[slot]) == kUntouched, slot, slot);
    book(80 + 4 * slots + 15 * tours.pieces() * tours.pieces(), scratch);
    return tours.may_close(*distances_, layer, limit_ - length);
  }

  const Problem& problem_;
  const std::vector<Stage>& stages_;
  const Layout layout_;
  Control& control_;
  std::vector<Outlook> outlooks_;
  const Length limit_;
  const bool weighted_;
  std::optional<Distances> distances_;
  State closed_;  // Stands for all complete cycles: its first slot is its own mate.
};

// Calls `use` with the first of these key sizes that is enough, and with whether lengths matter.
template <std::size_t kWords, std::size_t... kLarger>
auto fitted_among(const Layout& layout, bool lengths, const auto& use) {
  if constexpr (sizeof...(kLarger) > 0)
    if (layout.words() > kWords) return fitted_among<kLarger...>(layout, lengths, use);
  return lengths ? use.template operator()<kWords, true>(layout)
                 : use.template operator()<kWords, false>(layout);
}

auto fitted(const Problem& problem, const Schedule& schedule, const auto& use) {
  if (schedule.slots > kMaxSlots) throw std::length_error("the frontier is beyond its limit");
  return fitted_among<1, 2, 4, 15>(Layout(schedule.slots, problem.directed),
                                   problem.max_length || problem.by_length, use);
}

// Where lengths matter, coefficient i counts the cycles of length least_length + i * stride.
inline layered::Outcome run(const Problem& problem, Control& control) {
  const Schedule schedule(problem);
  return fitted(problem, schedule, [&]<std::size_t kWords, bool kLengths>(const Layout& layout) {
    return layered::run(CycleSweep<kWords, kLengths>(problem, schedule, layout, control), control);
  });
}

}  // namespace symcount::path_frontier
