// Compiles the layers of a sweep into stages of bit masks.
//
// Idea: a move tests some bits of the key and then overwrites some, and so do two moves in a row.
// Most layers hardly branch, so storing and merging their states costs more than it saves. We
// fuse neighbouring layers for as long as that lowers the estimated cost of each.
#pragma once

#include <bit>
#include <cmath>
#include <numeric>
#include <optional>

#include "support/compiled.hpp"

namespace symcount::sweep {

// The layers of a sweep, in terms of slots.
struct Problem {
  struct Move {
    std::vector<int> full;   // Slots that must be covered already; none of them is required.
    std::vector<int> empty;  // Slots that must not be, and that the move covers.
    Integer weight;
    std::size_t degree;
    int choice;  // Negative for none.
  };
  struct Layer {
    std::vector<Move> moves;    // A state makes each move that it can.
    std::vector<int> required;  // Slots that must be covered afterwards.
    std::vector<int> freed;     // Slots that are then cleared.
    std::size_t terms;
    std::size_t most_states;  // If more than these enter the layer, the sweep may give up.
  };

  std::size_t slots;
  std::size_t patience;  // It does not give up before it has seen so many states in all.
  std::vector<Layer> layers;
  std::size_t choices = 0;
};

// What one move asks of one word of the key, and what it does to it.
struct Rule {
  Word tested = 0, wanted = 0, kept = ~Word{0}, set = 0;

  Word faults(Word key) const { return (key & tested) ^ wanted; }
  Word apply(Word key) const { return (key & kept) | set; }

  // This rule and then `next`, unless no key passes both.
  std::optional<Rule> then(const Rule& next) const {
    const Word written = set | ~kept, known = tested | written;
    if ((apply(wanted) ^ next.wanted) & next.tested & known) return std::nullopt;
    return Rule{tested | (next.tested & ~known), wanted | (next.wanted & ~known), kept & next.kept,
                next.apply(set)};
  }
};

struct Stage {
  struct Factor {
    Integer weight;
    std::size_t degree;
  };

  ChargedVector<Rule> rules;     // By move and word.
  std::vector<Factor> factors;   // By move.
  std::vector<Choices> choices;  // By move.
  std::size_t terms, most_states;
};

inline Stage compile(const Problem::Layer& layer, std::size_t words, Control& control) {
  Stage stage{ChargedVector<Rule>(layer.moves.size() * words, control),
              {},
              {},
              layer.terms,
              layer.most_states};
  for (const Problem::Move& move : layer.moves) {
    const std::span rules(&stage.rules[stage.factors.size() * words], words);
    const auto flip = [&](const std::vector<int>& slots, Word Rule::* mask) {
      for (const int slot : slots) rules[slot / 64].*mask ^= Word{1} << slot % 64;
    };
    flip(layer.required, &Rule::wanted);
    flip(move.full, &Rule::wanted);
    flip(move.empty, &Rule::set);
    flip(layer.freed, &Rule::kept);
    for (Rule& rule : rules)
      rule = {rule.wanted | rule.set, rule.wanted & ~rule.set, rule.kept, rule.set & rule.kept};
    stage.factors.push_back({move.weight, move.degree});
    stage.choices.emplace_back(move.choice >= 0, move.choice);
  }
  return stage;
}

inline Stage fuse(const Stage& first, const Stage& second, std::size_t words, Control& control) {
  Stage fused{ChargedVector<Rule>(control), {}, {}, second.terms, first.most_states};
  for (std::size_t a = 0; a < first.factors.size(); ++a)
    for (std::size_t b = 0; b < second.factors.size(); ++b) {
      std::size_t word = 0;
      for (; word < words; ++word) {
        const auto rule = first.rules[a * words + word].then(second.rules[b * words + word]);
        if (!rule) break;
        fused.rules.push_back(*rule);
      }
      if (word == words) {
        fused.factors.push_back({first.factors[a].weight * second.factors[b].weight,
                                 first.factors[a].degree + second.factors[b].degree});
        Choices& both = fused.choices.emplace_back(first.choices[a]);
        both.insert(both.end(), second.choices[b].begin(), second.choices[b].end());
      }
      fused.rules.resize(fused.factors.size() * words);
    }
  return fused;
}

// Nanoseconds for a state whose key is random.
inline double price(const Stage& stage, std::size_t words) {
  constexpr double kState = 16, kRule = 1.2, kRecord = 12, kWord = 2;
  double successors = 0;
  for (std::size_t move = 0; move < stage.factors.size(); ++move) {
    int tested = 0;
    for (std::size_t i = 0; i < words; ++i)
      tested += std::popcount(stage.rules[move * words + i].tested);
    successors += std::ldexp(1, -tested);
  }
  return kState + kRule * static_cast<double>(stage.rules.size()) +
         successors * (kRecord + kWord * static_cast<double>(stage.terms));
}

// Few moves and short weights: with these, trying a fusion costs little.
inline bool fusible(const Stage& first, const Stage& second) {
  const auto is_short = [](const Stage::Factor& factor) {
    return factor.weight.words().size() == 1;
  };
  return first.factors.size() * second.factors.size() <= 256 &&
         std::ranges::all_of(first.factors, is_short) &&
         std::ranges::all_of(second.factors, is_short);
}

inline std::vector<Stage> stages(const Problem& problem, std::size_t words, Control& control) {
  std::vector<Stage> stages;
  double depth = 0;  // The layers in the last stage.
  for (const Problem::Layer& layer : problem.layers) {
    control.poll();
    Stage stage = compile(layer, words, control);
    if (depth > 0 && fusible(stages.back(), stage)) {
      Stage fused = fuse(stages.back(), stage, words, control);
      // Left out, the layer would cost between its own price and the rate of a fused stage.
      const double last = price(stages.back(), words);
      if (price(fused, words) - last < std::midpoint(last / depth, price(stage, words))) {
        stages.back() = std::move(fused);
        ++depth;
        continue;
      }
    }
    stages.push_back(std::move(stage));
    depth = 1;
  }
  return stages;
}

}  // namespace symcount::sweep
