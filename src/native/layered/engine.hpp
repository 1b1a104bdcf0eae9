// A dynamic programme over layers of packed states, with exact values.
//
// Idea: a state is a key of a few words, and its value is an integer or a truncated polynomial.
// A spec says where each state leads. Successors are appended to buckets by the hash of their
// key, and each bucket is then merged on its own in a table that fits the cache. Memory is thus
// read and written in streams, and threads share nothing but the pool of chunks. Where states
// have many successors, expanding and merging take turns, in waves.
//
// Values are exact: the absolute values of a layer sum to less than its measured mass, one step
// multiplies that by at most the spec's gain, and the next layer gets limbs for the product.
//
// Cost: constant expected time for each word of each successor; memory for about two layers.
// Source: Manegold, Boncz and Kersten, "Optimizing main-memory join on modern hardware", for
// partitioning by hash.
//
// A spec has these members, all const:
//
//   static constexpr std::size_t kKeyWords;  The words of a key, or 0 if known only at run time.
//   std::vector<Word> start();               The first key. Its value is 1.
//   std::size_t layers();
//   Step step(std::size_t layer);
//   Scratch scratch();                       Any type; each thread gets its own.
//   void expand(std::size_t layer, const Word* key, Scratch&, auto& emit);
//
// `expand` calls `emit(key)` or `emit(key, factor, shift)` for each successor, which receives the
// state's value times factor * x^shift; `emit.scaled` is the second form, inlined. The result is
// the sum of the values after the last layer.
//
// A spec with `static constexpr bool kFloating = true` has polynomials that float: the last word
// of a key is no part of the state, but the exponent of the value's first term. Merging keeps the
// lower exponent and the terms that then fit. The final sum ignores exponents.
//
// A spec with `bool hopeless(layer, states, states_so_far)` can end a bounded attempt early.
//
// For questions and estimates, a `maker` takes a spec with plain numbers for values, and:
//
//   std::size_t choices();                          How many there are.
//   std::vector<Choices> moves(std::size_t layer);  The choices that each move makes.
//
// Its `expand` calls `emit.choose(move)` before it emits by any move but 0. A solution is a path
// through the layers, and no two paths make the same choices, nor one path a choice twice.
#pragma once

#include "layered/reversible.hpp"

namespace symcount::layered {

// Compiles a spec's inner loops for each layout. All else is the driver's.
template <class Spec>
class Specialised final : public Programme {
 public:
  Specialised(const Spec& spec, int threads) : spec_(spec) {
    for (int i = 0; i < threads; ++i) scratches_.push_back({spec.scratch()});
  }

  std::vector<Word> start() const override { return spec_.start(); }
  std::size_t layers() const override { return spec_.layers(); }
  Step step(std::size_t layer) const override { return spec_.step(layer); }

  bool hopeless(std::size_t layer, std::size_t states, std::size_t states_so_far) const override {
    if constexpr (requires { &Spec::hopeless; })
      return spec_.hopeless(layer, states, states_so_far);
    else
      return false;
  }

  void expand(const Source& source, const Target& target, Worker& worker) override {
    with_layout<Spec::kKeyWords, kFloating>(
        target.format, [&]<class Layout>(Layout) { expand_as<Layout>(source, target, worker); });
  }

  LayerSize merge(Chunks& bucket, const Target& target, Worker& worker) const override {
    return merge_bucket<Spec::kKeyWords, kFloating>(bucket, target, worker.table, *worker.cache,
                                                    worker.meter);
  }

  auto& scratch(int worker) { return scratches_[worker].scratch; }

 private:
  static constexpr bool kFloating = requires { requires Spec::kFloating; };

  struct alignas(128) Padded {
    decltype(std::declval<const Spec&>().scratch()) scratch;
  };

  template <class Layout>
  [[gnu::noinline]] void expand_as(const Source source, const Target& target, Worker& worker) {
    Emitter<Layout> emit(target, worker.outbox, *worker.cache, worker.control);
    auto& own = scratch(worker.index);
    const Format old = source.format, now = Layout::known(target.format);
    const bool reformat = old != now;
    for (const Word* record = source.chunk.begin; record != source.chunk.end;
         record += old.words()) {
      const Word* value = record + now.key_words;
      if (reformat) {
        for (std::size_t term = 0; term < std::min(old.terms, now.terms); ++term)
          limbs::resize(&worker.value[term * now.limbs], now.limbs, value + term * old.limbs,
                        old.limbs);
        value = worker.value.data();
      }
      emit.carry(value);
      spec_.expand(source.layer, record, own, emit);
    }
  }

  const Spec& spec_;
  std::vector<Padded> scratches_;
};

// The coefficients may stop short of the last step's terms; the missing ones are 0.
template <class Spec>
Outcome run(const Spec& spec, Control& control) {
  Specialised<Spec> programme(spec, control.threads());
  return drive(programme, control, {nullptr, spec.layers(), {}});
}

template <class Spec>
class WithChoices final : public Reversible {
 public:
  WithChoices(const auto& make, Control& control)
      : spec_(make(control)), forward_(spec_, control.threads()) {}

  Programme& forward() override { return forward_; }
  std::size_t choices() const override { return spec_.choices(); }
  std::vector<Choices> moves(std::size_t layer) const override { return spec_.moves(layer); }

  void list(const Source& source, int worker, Arcs& arcs) override {
    auto& scratch = forward_.scratch(worker);
    for (const Word* record = source.chunk.begin; record != source.chunk.end;
         record += source.format.words()) {
      arcs.leave(record);
      spec_.expand(source.layer, record, scratch, arcs);
    }
  }

 private:
  const Spec spec_;
  Specialised<Spec> forward_;
};

// `make(control)` gives the spec. It is kept with the layers, so it owns all that the spec needs.
template <class Make>
Maker maker(Make make) {
  using Spec = std::invoke_result_t<const Make&, Control&>;
  return [make = std::move(make)](Control& control) {
    return std::make_unique<WithChoices<Spec>>(make, control);
  };
}

}  // namespace symcount::layered
