// The item sweep as a spec for the layered engine; `symcount.engines.sweep` has the idea.
// A key has one bit for each slot of the frontier, set if the item in that slot is covered.
#pragma once

#include "layered/engine.hpp"

namespace symcount::sweep {

// The layers of a sweep, in terms of slots.
struct Script {
  struct Move {
    std::vector<int> full;   // Slots that must be covered already; none of them is required.
    std::vector<int> empty;  // Slots that must not be, and that the move covers.
    Integer weight;
    std::size_t degree;
  };
  struct Layer {
    std::vector<Move> moves;    // A state makes each move that it can.
    std::vector<int> required;  // Slots that must be covered afterwards.
    std::vector<int> freed;     // Slots that are then cleared.
    std::size_t terms;
  };

  std::size_t slots;
  std::vector<Layer> layers;
};

template <std::size_t kWords>
class ItemSweep {
 public:
  static constexpr std::size_t kKeyWords = kWords;

  ItemSweep(const Script& script, Control& control)
      : script_(script), words_(kWords ? kWords : (script.slots + 63) / 64), rules_(control) {
    for (const Script::Layer& layer : script.layers) {
      control.poll();
      first_rule_.push_back(rules_.size());
      for (const Script::Move& move : layer.moves) add_rules(layer, move);
    }
  }

  std::vector<Word> start() const { return std::vector<Word>(words_); }
  std::size_t layers() const { return script_.layers.size(); }

  // Room for one key, padded so that threads do not share a cache line.
  std::vector<Word> scratch() const { return std::vector<Word>(words_ + 8); }

  layered::Step step(std::size_t index) const {
    const Script::Layer& layer = script_.layers[index];
    layered::Mass gain;
    for (const Script::Move& move : layer.moves) gain.add(move.weight);
    return {gain.bits(), layer.moves.size() / 3 + 1, layer.terms};
  }

  // Tests 64 moves at a time without branching, and then makes the legal ones.
  template <class Emit>
  [[gnu::always_inline]] void expand(std::size_t index, const Word* key, std::vector<Word>& scratch,
                                     Emit& emit) const {
    const std::span moves = script_.layers[index].moves;
    const std::size_t words = kWords ? kWords : words_;
    const Rule* rules = rules_.data() + first_rule_[index];
    Word single;
    Word* next = kWords == 1 ? &single : scratch.data();

    for (std::size_t first = 0; first < moves.size(); first += 64) {
      Word legal = 0;
      for (std::size_t move = std::min(moves.size(), first + 64); move-- > first;)
        legal = 2 * legal + allows(rules + move * words, key, words);
      for (; legal; legal &= legal - 1) {
        const std::size_t move = first + std::countr_zero(legal);
        const Rule* rule = rules + move * words;
        for (std::size_t i = 0; i < words; ++i) next[i] = (key[i] | rule[i].set) & rule[i].kept;
        emit(next, moves[move].weight, moves[move].degree);
      }
    }
  }

 private:
  // What one move asks of one word of the key, and what it does to it.
  struct Rule {
    Word tested = 0, wanted = 0, set = 0, kept = ~Word{0};
  };

  static bool allows(const Rule* rule, const Word* key, std::size_t words) {
    Word faults = 0;
    for (std::size_t i = 0; i < words; ++i) faults |= (key[i] & rule[i].tested) ^ rule[i].wanted;
    return faults == 0;
  }

  void add_rules(const Script::Layer& layer, const Script::Move& move) {
    rules_.resize(rules_.size() + words_);
    const std::span rules = std::span(rules_).last(words_);
    const auto flip = [&](const std::vector<int>& slots, Word Rule::* mask) {
      for (const int slot : slots) rules[slot / 64].*mask ^= Word{1} << slot % 64;
    };
    flip(layer.required, &Rule::wanted);
    flip(move.full, &Rule::wanted);
    flip(move.empty, &Rule::set);
    flip(layer.freed, &Rule::kept);
    for (Rule& rule : rules) {
      rule.tested = rule.wanted | rule.set;
      rule.wanted &= ~rule.set;
    }
  }

  const Script& script_;
  const std::size_t words_;
  ChargedVector<Rule> rules_;  // By layer, move and word.
  std::vector<std::size_t> first_rule_;
};

inline layered::Outcome run(const Script& script, Control& control) {
  if (script.slots <= 64) return layered::run(ItemSweep<1>(script, control), control);
  return layered::run(ItemSweep<0>(script, control), control);
}

}  // namespace symcount::sweep
