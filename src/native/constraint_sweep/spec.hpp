// Runs a script on the layered engine.
#pragma once

#include "constraint_sweep/script.hpp"
#include "layered/engine.hpp"
#include "support/meter.hpp"

namespace symcount::constraint_sweep {

// Applies a variable's value to the components of a frontier. False if they can no longer be one.
inline bool repartition(const Partition& partition, const Word* key, int value, Word* out) {
  std::uint8_t labels[128], names[256];
  const int slots = static_cast<int>(partition.before.size());
  for (int k = 0; k < slots; ++k)
    labels[k] = static_cast<std::uint8_t>(partition.before[k].get(key));
  bool closed = partition.was_closed.get(key);
  for (const auto& [passes, a, b] : partition.joins) {
    if (passes && !(*passes)[value]) continue;
    if (closed) return false;
    if (!labels[a]) labels[a] = static_cast<std::uint8_t>(slots + 1 + a);
    if (const std::uint8_t old = std::exchange(labels[b], labels[a]); old && old != labels[a])
      std::replace(labels, labels + slots, old, std::uint8_t{labels[a]});
  }
  std::fill_n(names, 2 * slots + 1, 0);
  std::uint8_t components = 0;
  for (int k = 0; k < slots; ++k)
    if (labels[k] && partition.after[k].mask) {
      if (!names[labels[k]]) names[labels[k]] = ++components;
      partition.after[k].add(out, names[labels[k]]);
    }
  for (int k = 0; k < slots; ++k)
    if (labels[k] && !names[labels[k]]) {
      if (components) return false;
      names[labels[k]] = ++components, closed = true;
    }
  partition.is_closed.add(out, closed & partition.is_closed.mask);
  return true;
}

template <std::size_t kWords>
class Spec {
 public:
  static constexpr std::size_t kKeyWords = kWords;

  struct Scratch {
    std::vector<Word> base, out, states;
    Meter meter;
  };

  // `work` is that of a bounded attempt.
  Spec(const Script& script, double work, Control& control)
      : script_(script), work_(work), control_(control) {}

  std::vector<Word> start() const { return std::vector<Word>(words()); }
  std::size_t layers() const { return script_.layers.size(); }
  std::size_t choices() const { return script_.choices; }

  std::vector<Choices> moves(std::size_t k) const {
    const Layer& layer = script_.layers[k];
    std::vector<Choices> moves;
    for (int value = 0; value < layer.size; ++value) moves.push_back({layer.first_choice + value});
    return moves;
  }

  layered::Step step(std::size_t k) const {
    const Layer& layer = script_.layers[k];
    return {.gain_bits = layer.gain_bits,
            .branches = static_cast<std::size_t>(1 + std::min(layer.successors, 30.0) / 2),
            .work = layer.state_work};
  }

  // If so many states, falling off as the estimate does, would use up the work.
  bool hopeless(std::size_t k, std::size_t states, std::size_t) const {
    constexpr std::size_t kFewStates = 500, kHorizon = 300;
    constexpr double kShareThatComesTrue = 0.3;
    if (states < kFewStates) return false;
    double each = 0, share = 1;
    for (const Layer& layer :
         std::span(script_.layers).subspan(k, std::min(kHorizon, layers() - k)))
      each +=
          layer.nanoseconds * (share = std::min(share, layer.states / script_.layers[k].states));
    return kShareThatComesTrue * each * static_cast<double>(states) > work_;
  }

  Scratch scratch() const {
    constexpr std::size_t kPadding = 16;  // Against false sharing.
    std::size_t stages = 0;
    for (const Layer& layer : script_.layers) stages = std::max(stages, layer.stages.size());
    const std::vector<Word> key(words() + kPadding);
    return {key, key, std::vector<Word>(stages + kPadding), Meter(control_)};
  }

  void expand(std::size_t k, const Word* key, Scratch& scratch, auto& emit) const {
    const Layer& layer = script_.layers[k];
    Range range{0, layer.size};
    Word values = ~layer.forbidden.get(key);
    Word* state = scratch.states.data();
    for (const Stage& stage : layer.stages) {
      Range own;
      if (stage.level) {
        const Diagram::Node& node = stage.level->nodes[stage.from.get(key)];
        own = node.range, values &= node.values, *state++ = static_cast<Word>(node.arcs);
      } else {
        own = stage.counter->range(stage.depth, *state++ = stage.from.get(key));
      }
      range = {std::max(range.first, own.first), std::min(range.last, own.last)};
    }
    if (range.first >= range.last) return;

    Word* base = scratch.base.data();
    std::copy_n(key, words(), base);
    for (const auto& [word, bits] : layer.freed) base[word] &= ~bits;
    for (const auto& [from, to] : layer.imports) to.add(base, from.get(key));

    // Of a wide variable, `values` tells only which residues modulo 64 can occur.
    for (int block = range.first / 64 * 64; block < range.last; block += 64) {
      Word left =
          values & low_bits(range.last - block) & ~low_bits(std::max(0, range.first - block));
      scratch.meter.spend(std::popcount(left) * layer.value_work);
      for (; left; left &= left - 1) {
        const int value = block + std::countr_zero(left);
        if (!follow(layer, key, value, scratch)) continue;
        emit.choose(value);
        if (layer.weights)
          emit(scratch.out.data(), (*layer.weights)[value]);
        else
          emit(scratch.out.data());
      }
    }
  }

 private:
  std::size_t words() const { return kWords ? kWords : script_.words; }

  [[gnu::always_inline]] bool follow(const Layer& layer, const Word* key, int value,
                                     Scratch& scratch) const {
    if (layer.barred[value]) return false;
    Word* out = scratch.out.data();
    limbs::copy(out, scratch.base.data(), words());
    for (int k = layer.first_effect[value]; k < layer.first_effect[value + 1]; ++k) {
      const Effect& effect = layer.effects[k];
      if ((key[effect.word] & effect.care) != effect.want) return false;
      out[effect.word] |= effect.set;
    }
    const Word* state = scratch.states.data();
    for (const Stage& stage : layer.stages) {
      const Word next = stage.level ? stage.level->arcs[*state++ + value]
                                    : stage.counter->follow(stage.depth, *state++, value);
      if (next == kDead) return false;
      stage.to.add(out, next);
    }
    for (const Field& mask : layer.masks)
      if (mask.get(out) == mask.mask) return false;
    for (const Partition& partition : layer.partitions)
      if (!repartition(partition, key, value, out)) return false;
    for (const Sorting& sorting : layer.sortings) sorting.apply(out);
    return true;
  }

  const Script& script_;
  const double work_;
  Control& control_;
};

inline layered::Outcome run(const Script& script, double work, Control& control) {
  if (script.words == 1) return layered::run(Spec<1>(script, work, control), control);
  return layered::run(Spec<0>(script, work, control), control);
}

inline layered::Maker maker(std::shared_ptr<const Script> script, double work) {
  if (script->words == 1)
    return layered::maker([=](Control& own) { return Spec<1>(*script, work, own); });
  return layered::maker([=](Control& own) { return Spec<0>(*script, work, own); });
}

}  // namespace symcount::constraint_sweep
