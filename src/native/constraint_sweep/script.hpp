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

// A field that is in use, and the logarithm of the number of its values.
struct Held {
  Field field;
  double bits = 0;
};

// Puts some lanes of a key in order. The bits of each are gathered in one word for that.
class Sorting {
 public:
  static constexpr std::size_t kMostLanes = 256;

  Sorting(int symmetry, std::vector<int> lanes) : symmetry(symmetry), lanes(std::move(lanes)) {}

  // A field of each lane. It joins one that lies at the same distance from it in every lane.
  void add(std::vector<Field> fields) {
    for (Column& column : columns_) {
      const int gap = fields[0].shift - column.fields[0].shift;
      const auto parallel = [&](const Field& old, const Field& field) {
        return old.word == field.word && field.shift - old.shift == gap;
      };
      if (!std::ranges::equal(column.fields, fields, parallel)) continue;
      for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
        Field& old = column.fields[lane];
        const int shift = std::min(old.shift, fields[lane].shift);
        old = {old.word, shift, (old.bits() | fields[lane].bits()) >> shift};
      }
      return;
    }
    columns_.push_back({std::move(fields)});
  }

  // False if a lane does not fit in a word.
  bool pack() {
    Word used = 0;
    for (auto& [fields, shift] : columns_) {
      const Word mask = fields[0].mask;
      for (; used & mask << shift; ++shift)
        if (shift == std::countl_zero(mask)) return false;
      used |= mask << shift;
    }
    return true;
  }

  std::size_t fields() const { return lanes.size() * columns_.size(); }

  void apply(Word* key) const {
    Word sorted[kMostLanes];
    const std::size_t size = lanes.size();
    std::size_t first_moved = size, end_moved = 0;
    for (std::size_t lane = 0; lane < size; ++lane) {
      const Word bits = gather(key, lane);
      std::size_t place = lane;
      for (; place > 0 && sorted[place - 1] > bits; --place) sorted[place] = sorted[place - 1];
      sorted[place] = bits;
      if (place < lane) first_moved = std::min(first_moved, place), end_moved = lane + 1;
    }
    for (std::size_t lane = first_moved; lane < end_moved; ++lane)
      for (const auto& [fields, shift] : columns_) {
        const Field& field = fields[lane];
        key[field.word] &= ~field.bits();
        field.add(key, sorted[lane] >> shift & field.mask);
      }
  }

  // For each place, the one from which `apply` would fill it.
  std::vector<std::size_t> origins(const Word* key) const {
    std::vector<std::size_t> places(lanes.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, {}, [&](std::size_t lane) { return gather(key, lane); });
    return places;
  }

  int symmetry;
  std::vector<int> lanes;  // By place.

 private:
  [[gnu::always_inline]] Word gather(const Word* key, std::size_t lane) const {
    Word bits = 0;
    for (const auto& [fields, shift] : columns_) bits |= fields[lane].get(key) << shift;
    return bits;
  }

  struct Column {
    std::vector<Field> fields;  // By lane.
    int shift = 0;              // In the lane's word.
  };

  std::vector<Column> columns_;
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
  int first_choice = 0;  // Choices are numbered by variable, and then by value.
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
  std::vector<Sorting> sortings;
  std::size_t gain_bits = 0;
  double states = 1;                           // An estimate from above of those that enter it.
  double successors = 1;                       // Of a state, likewise.
  double nanoseconds = 0;                      // For a state.
  std::size_t state_work = 0, value_work = 0;  // What is booked, beside the engine's own work.
};

struct Script {
  double seconds() const {
    constexpr double kLayerNanoseconds = 1500;
    double total = 0;
    for (const Layer& layer : layers) total += kLayerNanoseconds + layer.states * layer.nanoseconds;
    return total * 1e-9;
  }

  std::size_t words = 1, choices = 0;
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
