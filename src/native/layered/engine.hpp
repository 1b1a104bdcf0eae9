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
// state's value times factor * x^shift. The result is the sum of the values after the last layer.
//
// A spec with `static constexpr bool kFloating = true` has polynomials that float: the last word
// of a key is no part of the state, but the exponent of the value's first term. Merging keeps the
// lower exponent and the terms that then fit. The final sum ignores exponents.
//
// A spec with `bool hopeless(layer, states, states_so_far)` can end a bounded attempt early.
#pragma once

#include <optional>

#include "layered/merge.hpp"
#include "layered/scatter.hpp"
#include "support/team.hpp"

namespace symcount::layered {

// What a spec promises about expanding one layer.
struct Step {
  std::size_t gain_bits;     // The absolute factors that one state emits sum to at most 2^this.
  std::size_t branches = 2;  // About how many successors a state has. Affects only speed.
  std::size_t terms = 1;     // Successors keep the coefficients of x^0 to x^(terms - 1).
  std::size_t stride = 1;  // If they float: the exponents of one state differ by multiples of this.
  std::size_t work = 0;    // Nanoseconds to find the successors of a state, if that is slow.
};

struct Outcome {
  std::vector<Integer> coefficients;
  std::size_t peak_states = 1;
  std::size_t total_states = 0;
};

template <class Spec>
class Engine {
 public:
  Engine(const Spec& spec, Control& control) : spec_(spec), control_(control), team_(control) {
    for (int i = 0; i < team_.size(); ++i) workers_.emplace_back(spec.scratch(), control);
  }

  Outcome run() {
    Outcome outcome;
    seed();
    for (std::size_t layer = 0; layer < spec_.layers() && census_.states > 0; ++layer) {
      outcome.total_states += census_.states;
      if constexpr (requires { &Spec::hopeless; })
        if (spec_.hopeless(layer, census_.states, outcome.total_states)) throw OutOfWork{};
      advance(layer);
      outcome.peak_states = std::max(outcome.peak_states, census_.states);
      control_.report(static_cast<double>(layer + 1) / static_cast<double>(spec_.layers()));
    }
    outcome.coefficients = total();
    return outcome;
  }

 private:
  static constexpr std::size_t kChunkWords = 1 << 11;
  static constexpr std::size_t kBucketWords = 1 << 15;
  static constexpr std::size_t kMaxBuckets = 1 << 12;
  static constexpr std::size_t kWaveWords = 1 << 22;
  static constexpr std::size_t kMostClaimed = 8;  // Chunks that a thread claims at once.

  static constexpr bool kFloating = requires { requires Spec::kFloating; };
  template <std::size_t kLimbs>
  using LayoutWith = Layout<Spec::kKeyWords, kLimbs, kFloating>;

  struct alignas(128) Worker {
    using Scratch = decltype(std::declval<const Spec&>().scratch());
    Worker(Scratch scratch, Control& control)
        : scratch(std::move(scratch)), table(control), value(control), meter(control) {}

    Scratch scratch;
    std::optional<Stock> stock;
    Outbox outbox;
    ChargedVector<Word*> table;
    ChargedVector<Word> value;
    Meter meter;
    Census census;
  };

  // What the threads write to while they expand a layer.
  struct alignas(128) Wave {
    std::atomic<std::size_t> next_chunk{0}, words_taken{0};
  };

  void seed() {
    const std::vector<Word> key = spec_.start();
    target_.format = {key.size(), 1, 1};
    fit_pool();
    Word* record = workers_[0].stock->take();
    *std::copy(key.begin(), key.end(), record) = 1;
    layer_ = {{record, record + target_.format.words()}};
    census_.states = 1;
    census_.mass.add(Integer(1));
  }

  void fit_pool() {
    const std::size_t record = target_.format.words();
    const std::size_t words = std::max(kChunkWords, std::bit_ceil(4 * record));
    if (!pool_ || pool_->chunk_words() < words) {
      outgrown_ = std::exchange(pool_, std::make_unique<Pool>(words, control_));
      for (Worker& worker : workers_) worker.stock.emplace(*pool_);
    }
    target_.capacity = pool_->chunk_words() / record * record;
  }

  void advance(std::size_t layer) {
    const Step step = spec_.step(layer);
    Format& format = target_.format;
    old_format_ = format;
    format.terms = step.terms;
    format.limbs = (census_.mass.bits() + step.gain_bits) / 64 + 1;
    target_.stride = step.stride;
    state_work_ = step.work;
    fit_pool();
    const std::size_t words = census_.states * format.words();
    open_buckets(std::min(words * step.branches, std::max(kWaveWords, 2 * words)));
    if constexpr (kFloating)
      build<LayoutWith<0>>(layer);
    else
      switch (format.terms == 1 ? format.limbs : 0) {
        case 1:
          return build<LayoutWith<1>>(layer);
        case 2:
          return build<LayoutWith<2>>(layer);
        case 3:
          return build<LayoutWith<3>>(layer);
        case 4:
          return build<LayoutWith<4>>(layer);
        default:
          return build<LayoutWith<0>>(layer);
      }
  }

  void open_buckets(std::size_t words) {
    const std::size_t bucket_words = std::max(kBucketWords, 8 * pool_->chunk_words());
    buckets_.resize(std::min(kMaxBuckets, std::bit_ceil(words / bucket_words)));
    target_.bucket_bits = std::countr_zero(buckets_.size());
    active_ = std::span(workers_).first(buckets_.size() >= 4 ? workers_.size() : 1);
    for (Worker& worker : active_) worker.outbox.open(buckets_.size());
  }

  template <class Layout>
  void build(std::size_t layer) {
    const std::size_t old_states = census_.states;
    for (Wave wave; wave.next_chunk < layer_.size(); wave.words_taken = 0) {
      const std::size_t words = wave_words(std::max(old_states, census_.states));
      share([&](Worker& worker) { expand_wave<Layout>(layer, wave, words, worker); });
      merge_buckets<Layout>();
    }
    outgrown_.reset();
    layer_.clear();
    for (Chunks& bucket : buckets_) {
      layer_.insert(layer_.end(), bucket.begin(), bucket.end());
      bucket.clear();
    }
  }

  // A wave must be large beside the states that it merges again, and should fit in memory.
  std::size_t wave_words(std::size_t states) const {
    const std::size_t ample = std::max(kWaveWords, 2 * states * target_.format.words());
    const std::size_t least =
        std::max(4 * buckets_.size() * workers_.size() * target_.capacity, ample / 4);
    return std::max(least, std::min(ample, control_.memory_left() / sizeof(Word) / 2));
  }

  template <class Task>
  void share(Task&& task) {
    if (active_.size() == 1) return task(workers_[0]);
    team_.run([&](int worker) { task(workers_[worker]); });
  }

  // Claims shrink towards the end of the layer, so that the threads finish together.
  template <class Layout>
  void expand_wave(std::size_t layer, Wave& wave, std::size_t words, Worker& worker) {
    Emitter<Layout> emit(target_, worker.outbox, *worker.stock, control_);
    for (std::size_t count = 1, taken = 0; taken < words;) {
      const std::size_t first = wave.next_chunk.fetch_add(count);
      if (first >= layer_.size()) return;
      const std::size_t last = std::min(first + count, layer_.size());
      for (std::size_t i = first; i < last; ++i) expand(layer, layer_[i], emit, worker);
      taken = wave.words_taken += worker.outbox.newly_taken();
      count = std::min(kMostClaimed, 1 + (layer_.size() - last) / (4 * active_.size()));
    }
  }

  template <class Layout>
  void expand(std::size_t layer, Chunk chunk, Emitter<Layout>& emit, Worker& worker) {
    const Format old = old_format_, now = Layout::known(target_.format);
    const bool reformat = old != now;
    if (reformat) worker.value.assign(now.value_words() + 16, 0);  // Padded against false sharing.
    for (const Word* record = chunk.begin; record != chunk.end; record += old.words()) {
      const Word* value = record + now.key_words;
      if (reformat) {
        for (std::size_t term = 0; term < std::min(old.terms, now.terms); ++term)
          limbs::resize(&worker.value[term * now.limbs], now.limbs, value + term * old.limbs,
                        old.limbs);
        value = worker.value.data();
      }
      emit.carry(value);
      spec_.expand(layer, record, worker.scratch, emit);
    }
    worker.meter.spend(work_of(chunk.words(), old) + chunk.words() / old.words() * state_work_);
    if (!outgrown_) worker.stock->give(chunk.begin);
  }

  template <class Layout>
  void merge_buckets() {
    alignas(128) std::atomic<std::size_t> next = 0;
    share([&](Worker& worker) {
      Merger<Layout> merger(target_, worker.table, *worker.stock, worker.meter);
      for (std::size_t bucket; (bucket = next++) < buckets_.size();) {
        for (Worker& writer : active_) writer.outbox.deliver(bucket, buckets_[bucket]);
        worker.census.add(merger.merge(buckets_[bucket]));
      }
      worker.meter.settle();
    });
    census_ = {};
    for (Worker& worker : active_) census_.add(std::exchange(worker.census, {}));
  }

  // The limbs hold the mass of the whole layer, so they hold this sum.
  std::vector<Integer> total() const {
    const Format& format = target_.format;
    std::vector<Word> sum(format.value_words());
    for (const Chunk& chunk : layer_) {
      control_.poll();
      for (const Word* record = chunk.begin; record != chunk.end; record += format.words())
        limbs::add_each(sum.data(), record + format.key_words, sum.size(), format.limbs);
    }
    std::vector<Integer> coefficients;
    for (std::size_t at = 0; at < sum.size(); at += format.limbs)
      coefficients.push_back(Integer::from_words({&sum[at], format.limbs}));
    return coefficients;
  }

  const Spec& spec_;
  Control& control_;
  std::vector<Worker> workers_;
  std::span<Worker> active_;  // Small layers use only the first.

  Chunks layer_;
  Format old_format_{};
  std::size_t state_work_ = 0;
  Census census_;  // Of the layer, and then of its successors so far.
  Target target_{};
  std::vector<Chunks> buckets_;

  std::unique_ptr<Pool> pool_;
  std::unique_ptr<Pool> outgrown_;  // Holds the layer, if its successors need longer chunks.
  alignas(128) Team team_;
};

// The coefficients may stop short of the last step's terms; the missing ones are 0.
template <class Spec>
Outcome run(const Spec& spec, Control& control) {
  return Engine<Spec>(spec, control).run();
}

}  // namespace symcount::layered
