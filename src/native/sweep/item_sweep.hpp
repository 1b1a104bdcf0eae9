// The item sweep as a spec for the layered engine; `symcount.engines.sweep` has the idea.
// A key has one bit for each slot of the frontier, set if the item in that slot is covered.
#pragma once

#include "layered/engine.hpp"
#include "sweep/stages.hpp"

namespace symcount::sweep {

template <std::size_t kWords>
class ItemSweep {
 public:
  static constexpr std::size_t kKeyWords = kWords;

  ItemSweep(const Problem& problem, Control& control)
      : words_(kWords ? kWords : (problem.slots + 63) / 64),
        patience_(problem.patience),
        choices_(problem.choices),
        stages_(stages(problem, words_, control)) {}

  std::vector<Word> start() const { return std::vector<Word>(words_); }
  std::size_t layers() const { return stages_.size(); }
  std::size_t choices() const { return choices_; }
  std::vector<Choices> moves(std::size_t index) const { return stages_[index].choices; }

  // Room for one key, padded so that threads do not share a cache line.
  std::vector<Word> scratch() const { return std::vector<Word>(words_ + 8); }

  layered::Step step(std::size_t index) const {
    const Stage& stage = stages_[index];
    layered::Mass gain;
    for (const Stage::Factor& factor : stage.factors) gain.add(factor.weight);
    return {.gain_bits = gain.bits(),
            .branches = static_cast<std::size_t>(std::bit_width(stage.factors.size() / 4)) + 1,
            .terms = stage.terms,
            .work = stage.rules.size()};
  }

  bool hopeless(std::size_t index, std::size_t states, std::size_t states_so_far) const {
    return states > stages_[index].most_states && states_so_far > patience_;
  }

  // Tests 64 moves at a time without branching, and then makes the legal ones.
  template <class Emit>
  [[gnu::always_inline]] void expand(std::size_t index, const Word* key, std::vector<Word>& scratch,
                                     Emit& emit) const {
    const std::span moves = stages_[index].factors;
    const std::size_t words = kWords ? kWords : words_;
    const Rule* rules = stages_[index].rules.data();
    Word single;
    Word* next = kWords == 1 ? &single : scratch.data();

    for (std::size_t first = 0; first < moves.size(); first += 64) {
      Word legal = 0;
      for (std::size_t move = std::min(moves.size(), first + 64); move-- > first;)
        legal = 2 * legal + allows(rules + move * words, key, words);
      for (; legal; legal &= legal - 1) {
        const std::size_t move = first + std::countr_zero(legal);
        const Rule* rule = rules + move * words;
        for (std::size_t i = 0; i < words; ++i) next[i] = rule[i].apply(key[i]);
        emit.choose(move);
        emit.scaled(next, moves[move].weight, moves[move].degree);
      }
    }
  }

 private:
  static bool allows(const Rule* rule, const Word* key, std::size_t words) {
    Word faults = 0;
    for (std::size_t i = 0; i < words; ++i) faults |= rule[i].faults(key[i]);
    return faults == 0;
  }

  const std::size_t words_, patience_, choices_;
  const std::vector<Stage> stages_;
};

inline layered::Outcome run(const Problem& problem, Control& control) {
  if (problem.slots <= 64) return layered::run(ItemSweep<1>(problem, control), control);
  return layered::run(ItemSweep<0>(problem, control), control);
}

inline layered::Maker maker(const Problem& problem) {
  if (problem.slots <= 64)
    return layered::maker([=](Control& own) { return ItemSweep<1>(problem, own); });
  return layered::maker([=](Control& own) { return ItemSweep<0>(problem, own); });
}

}  // namespace symcount::sweep
