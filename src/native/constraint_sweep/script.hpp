// What a sweep does at each variable, in terms of the bit fields of a state's key.
#pragma once

#include <bit>

#include "constraint_sweep/diagram.hpp"

namespace symcount::constraint_sweep {

// Some bits of one word. A field without bits reads as 0.
struct Field {
  Word get(const Word* key) const { return key[word] >> shift & mask; }
  void add(Word* key, Word bits) const { key[word] |= bits << shift; }
  Word bits() const { return mask << shift; }
  Field bit(int place) const { return {word, shift + place, 1}; }

  int word = 0, shift = 0;
  Word mask = 0;
};

// For one value and one word: what the word must hold, and what the successor's gains.
struct Effect {
  int word;
  Word care = 0, want = 0, set = 0;
};

// One variable of a sum or a table. The next state is added to `to`, which may be a mask.
struct Stage {
  Field from, to;
  const Diagram::Level* level;  // Or else:
  const Counter* counter;
  std::size_t depth;
};

// One variable of a connectivity constraint. Each node on the frontier has the label of its
// component, or 0 while it is not chosen.
struct Partition {
  struct Join {
    const std::vector<char>* passes;
    int a, b;  // Places on the frontier; the same for a node.
  };

  std::vector<Field> before, after;  // `after` has no bits for the nodes that leave.
  std::vector<Join> joins;
  Field was_closed, is_closed;  // Whether a whole component has left the frontier.
};

struct Layer {
  int size = 0;
  const std::vector<Integer>* weights = nullptr;
  Field forbidden;                               // The variable's own mask.
  std::vector<std::pair<int, Word>> freed;       // By word.
  std::vector<std::pair<Field, Field>> imports;  // Bits that are copied into new masks.
  std::vector<Effect> effects;
  std::vector<int> first_effect;  // By value, and one more.
  std::vector<char> barred;       // By value.
  std::vector<Stage> stages;
  std::vector<Field> masks;  // Those that gain bits. A full one ends the state.
  std::vector<Partition> partitions;
  std::size_t gain_bits = 0;
  double states = 1;       // An estimate from above of those that enter it.
  double successors = 1;   // Of a state, likewise.
  double nanoseconds = 0;  // For a state.
};

struct Script {
  double seconds() const {
    constexpr double kLayerNanoseconds = 1500;
    double total = 0;
    for (const Layer& layer : layers) total += kLayerNanoseconds + layer.states * layer.nanoseconds;
    return total * 1e-9;
  }

  std::size_t words = 1;
  std::vector<Layer> layers;
  std::vector<std::unique_ptr<Counter>> counters;
};

// Hands out the bits of a key.
class Layout {
 public:
  Field take(int bits) {
    if (bits == 0) return {};
    for (std::size_t word = 0;; ++word) {
      if (word == used_.size()) used_.push_back(0);
      Word starts = ~used_[word];
      for (int k = 1; k < bits && starts; ++k) starts &= ~used_[word] >> k;
      if (!starts) continue;
      const Field field{static_cast<int>(word), std::countr_zero(starts), low_bits(bits)};
      used_[word] |= field.bits();
      return field;
    }
  }
  Field take_for(Word largest) { return take(static_cast<int>(std::bit_width(largest))); }

  void give(const Field& field, Layer& layer) {
    if (!field.mask) return;
    used_[field.word] &= ~field.bits();
    const auto known = std::ranges::find(layer.freed, field.word, &std::pair<int, Word>::first);
    (known == layer.freed.end() ? layer.freed.emplace_back(field.word, 0) : *known).second |=
        field.bits();
  }

  std::size_t words() const { return used_.size(); }

 private:
  std::vector<Word> used_{0};
};

}  // namespace symcount::constraint_sweep
