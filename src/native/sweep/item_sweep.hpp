// The item sweep as a spec for the layered engine; `symcount.engines.sweep` has the idea.
// A key has one bit for each slot of the frontier, set if the item in that slot is covered.
#pragma once

#include "layered/engine.hpp"

namespace symcount::sweep {

// The layers of a sweep, each about one item, in terms of slots.
struct Script {
  struct Move {
    std::vector<int> slots;  // Of the items that it covers.
    Integer weight;
    std::size_t degree;
  };
  struct Layer {
    int slot;                   // Of its item, or -1. Unless that is covered, one move is made.
    std::vector<Move> moves;    // These leave out the layer's own item.
    std::vector<int> required;  // Slots that must be covered after the layer.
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
      : script_(script), words_(kWords ? kWords : (script.slots + 63) / 64), masks_(control) {
    for (const Script::Layer& layer : script.layers) {
      first_mask_.push_back(masks_.size());
      add_mask(layer.required);
      add_mask(layer.freed);
      for (const Script::Move& move : layer.moves) add_mask(move.slots);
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
    return {gain.bits(), layer.moves.size() / 2 + 1, layer.terms};
  }

  template <class Emit>
  [[gnu::always_inline]] void expand(std::size_t index, const Word* key, std::vector<Word>& scratch,
                                     Emit& emit) const {
    const Script::Layer& layer = script_.layers[index];
    const std::size_t words = kWords ? kWords : words_;
    const Word* required = &masks_[first_mask_[index]];
    const Word* freed = required + words;
    Word single;
    Word* next = kWords == 1 ? &single : scratch.data();

    // Sets `next` to the key after covering the slots of `mask`, and tells whether that is legal.
    const auto cover = [&](const auto& mask) {
      Word faults = 0;
      for (std::size_t i = 0; i < words; ++i) {
        const Word covered = key[i] | mask(i);
        faults |= (key[i] & mask(i)) | (required[i] & ~covered);
        next[i] = covered & ~freed[i];
      }
      return faults == 0;
    };

    if (layer.slot >= 0 && key[layer.slot / 64] >> layer.slot % 64 & 1) {
      if (cover([](std::size_t) { return Word{0}; })) emit(next);
      return;
    }
    const Word* mask = freed;
    for (const Script::Move& move : layer.moves) {
      mask += words;
      if (cover([mask](std::size_t i) { return mask[i]; })) emit(next, move.weight, move.degree);
    }
  }

 private:
  void add_mask(const std::vector<int>& slots) {
    const std::size_t at = masks_.size();
    masks_.resize(at + words_);
    for (const int slot : slots) masks_[at + slot / 64] |= Word{1} << slot % 64;
  }

  const Script& script_;
  const std::size_t words_;
  ChargedVector<Word> masks_;  // For each layer: required, freed, then one for each move.
  std::vector<std::size_t> first_mask_;
};

inline layered::Outcome run(const Script& script, Control& control) {
  if (script.slots <= 64) return layered::run(ItemSweep<1>(script, control), control);
  return layered::run(ItemSweep<0>(script, control), control);
}

}  // namespace symcount::sweep
