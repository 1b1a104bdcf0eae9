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
#pragma once

#include "layered/limbs.hpp"
#include "layered/pool.hpp"
#include "support/team.hpp"

namespace symcount::layered {

// What a spec promises about expanding one layer.
struct Step {
  std::size_t gain_bits;     // The absolute factors that one state emits sum to at most 2^this.
  std::size_t branches = 2;  // About how many successors a state has. Affects only speed.
  std::size_t terms = 1;     // Successors keep the coefficients of x^0 to x^(terms - 1).
  std::size_t stride = 1;  // If they float: the exponents of one state differ by multiples of this.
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
    for (std::size_t layer = 0; layer < spec_.layers() && states_ > 0; ++layer) {
      outcome.total_states += states_;
      advance(layer);
      outcome.peak_states = std::max(outcome.peak_states, states_);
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

  static constexpr bool kFloating = requires { requires Spec::kFloating; };

  // A record is a key followed by `terms` numbers of `limbs` words each.
  struct Format {
    std::size_t key_words, terms, limbs;
    std::size_t value_words() const { return terms * limbs; }
    std::size_t words() const { return key_words + value_words(); }
    bool operator==(const Format&) const = default;
  };
  struct Chunk {
    Word *begin, *end;
  };
  using Chunks = std::vector<Chunk>;

  struct alignas(64) Worker {
    using Scratch = decltype(std::declval<const Spec&>().scratch());
    Worker(Scratch scratch, Control& control)
        : scratch(std::move(scratch)), table(control), value(control) {}

    Scratch scratch;
    std::vector<Chunks> filled;  // By bucket: the chunks written in this wave.
    Chunks room;                 // By bucket: the unwritten part of the last of these.
    ChargedVector<Word*> table;
    ChargedVector<Word> value;
    Mass mass;
    std::size_t states = 0;
  };

  // The format of the layer being built, with constants where the compiler can know them.
  // `kLimbs` is 0 for polynomials and long numbers.
  template <std::size_t kLimbs>
  Format format() const {
    return {Spec::kKeyWords ? Spec::kKeyWords : format_.key_words, kLimbs ? 1 : format_.terms,
            kLimbs ? kLimbs : format_.limbs};
  }

  // The highest bits choose the bucket, and those below them the place in its table.
  static Word hash(const Word* key, std::size_t words) {
    Word mixed = 0;
    for (std::size_t i = 0; i < words - kFloating; ++i) {
      mixed = (mixed ^ key[i]) * 0x9e3779b97f4a7c15;
      mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
    }
    return mixed;
  }

  template <std::size_t kLimbs>
  struct Emitter {
    [[gnu::always_inline]] void operator()(const Word* key) {
      copy(append(key), value, engine.format<kLimbs>().value_words());
    }

    [[gnu::always_inline]] void operator()(const Word* key, const Integer& factor,
                                           std::size_t shift = 0) {
      const Format format = engine.format<kLimbs>();
      if (shift >= format.terms) return;
      const auto words = factor.words();
      const std::size_t kept = (format.terms - shift) * format.limbs;
      Word* to = std::fill_n(append(key), shift * format.limbs, Word{0});
      if (kLimbs == 0 && words.size() == 1 && words[0] == 1) return copy(to, value, kept);
      for (std::size_t at = 0; at < kept; at += format.limbs)
        multiply(to + at, value + at, format.limbs, words);
    }

    // Starts a record with this key, and returns the place for its value.
    [[gnu::always_inline]] Word* append(const Word* key) {
      const Format format = engine.format<kLimbs>();
      const std::size_t bucket = hash(key, format.key_words) >> 32 >> bucket_shift;
      Chunk& room = rooms[bucket];
      if (room.begin == room.end) [[unlikely]]
        engine.extend(worker, bucket);
      Word* record = room.begin;
      room.begin += format.words();
      __builtin_prefetch(record + 8, 1);
      copy(record, key, format.key_words);
      return record + format.key_words;
    }

    Engine& engine;
    Worker& worker;
    Chunk* rooms;
    int bucket_shift;
    const Word* value = nullptr;
  };

  void seed() {
    const std::vector<Word> key = spec_.start();
    format_ = {key.size(), 1, 1};
    fit_pool();
    Word* record = pool_->take();
    *std::copy(key.begin(), key.end(), record) = 1;
    layer_ = {{record, record + format_.words()}};
    mass_.add(Integer(1));
  }

  void fit_pool() {
    const std::size_t words = std::max(kChunkWords, std::bit_ceil(4 * format_.words()));
    if (!pool_ || pool_->chunk_words() < words) pool_ = std::make_shared<Pool>(words, control_);
    capacity_ = pool_->chunk_words() / format_.words() * format_.words();
  }

  void advance(std::size_t layer) {
    const Step step = spec_.step(layer);
    old_format_ = format_;
    old_pool_ = pool_;
    format_.terms = step.terms;
    format_.limbs = (mass_.bits() + step.gain_bits) / 64 + 1;
    fit_pool();
    stride_ = step.stride;
    if constexpr (kFloating)
      build<0>(layer, step);
    else
      switch (format_.terms == 1 ? format_.limbs : 0) {
        case 1:
          return build<1>(layer, step);
        case 2:
          return build<2>(layer, step);
        case 3:
          return build<3>(layer, step);
        case 4:
          return build<4>(layer, step);
        default:
          return build<0>(layer, step);
      }
  }

  template <std::size_t kLimbs>
  void build(std::size_t layer, const Step& step) {
    const std::size_t words = states_ * format_.words();
    open_buckets(std::min(words * step.branches, std::max(kWaveWords, 2 * words)));
    const std::size_t old_states = states_;
    states_ = 0;
    for (std::atomic<std::size_t> next = 0; next < layer_.size();) {
      const std::size_t wave = wave_words(old_states);
      written_ = 0;
      share([&](Worker& worker) {
        for (std::size_t i; written_ < wave && (i = next++) < layer_.size();)
          expand<kLimbs>(layer, layer_[i], worker);
      });
      merge_buckets<kLimbs>();
    }
    layer_.clear();
    for (Chunks& bucket : buckets_) {
      layer_.insert(layer_.end(), bucket.begin(), bucket.end());
      bucket.clear();
    }
  }

  // A wave must be large beside the states that it merges again, and should fit in memory.
  std::size_t wave_words(std::size_t old_states) const {
    const std::size_t ample =
        std::max(kWaveWords, 2 * std::max(old_states, states_) * format_.words());
    const std::size_t least =
        std::max(4 * buckets_.size() * workers_.size() * capacity_, ample / 4);
    return std::max(least, std::min(ample, control_.memory_left() / sizeof(Word) / 2));
  }

  void open_buckets(std::size_t words) {
    const std::size_t bucket_words = std::max(kBucketWords, 8 * pool_->chunk_words());
    buckets_.resize(std::min(kMaxBuckets, std::bit_ceil(words / bucket_words)));
    bucket_bits_ = std::countr_zero(buckets_.size());
    active_ = std::span(workers_).first(buckets_.size() >= 4 ? workers_.size() : 1);
    for (Worker& worker : active_) {
      worker.filled.resize(buckets_.size());
      worker.room.resize(buckets_.size());
    }
  }

  template <class Task>
  void share(Task&& task) {
    if (active_.size() == 1) return task(workers_[0]);
    team_.run([&](int worker) { task(workers_[worker]); });
  }

  [[gnu::noinline]] void extend(Worker& worker, std::size_t bucket) {
    control_.poll();
    Word* begin = pool_->take();
    worker.room[bucket] = worker.filled[bucket].emplace_back(Chunk{begin, begin + capacity_});
    written_.fetch_add(capacity_, std::memory_order_relaxed);
  }

  template <std::size_t kLimbs>
  void expand(std::size_t layer, Chunk chunk, Worker& worker) {
    const Format old = old_format_, now = format<kLimbs>();
    const bool reformat = old != now;
    if (reformat) worker.value.assign(now.value_words(), 0);
    Emitter<kLimbs> emit{*this, worker, worker.room.data(), 32 - bucket_bits_};
    for (const Word* record = chunk.begin; record != chunk.end; record += old.words()) {
      emit.value = record + now.key_words;
      if (reformat) {
        for (std::size_t term = 0; term < std::min(old.terms, now.terms); ++term)
          resize(&worker.value[term * now.limbs], now.limbs, emit.value + term * old.limbs,
                 old.limbs);
        emit.value = worker.value.data();
      }
      spec_.expand(layer, record, worker.scratch, emit);
    }
    control_.spend(work(chunk, old));
    old_pool_->give(chunk.begin);
  }

  static std::size_t work(Chunk chunk, const Format& format) {
    const auto words = static_cast<std::size_t>(chunk.end - chunk.begin);
    return words + 8 * words / format.words();
  }

  template <std::size_t kLimbs>
  void merge_buckets() {
    std::atomic<std::size_t> next = 0;
    share([&](Worker& worker) {
      worker.mass = {};
      worker.states = 0;
      for (std::size_t bucket; (bucket = next++) < buckets_.size();) {
        gather(bucket);
        merge<kLimbs>(buckets_[bucket], worker);
      }
    });
    mass_ = {};
    states_ = 0;
    for (const Worker& worker : active_) {
      mass_.add(worker.mass);
      states_ += worker.states;
    }
  }

  void gather(std::size_t bucket) {
    for (Worker& worker : active_) {
      Chunks& filled = worker.filled[bucket];
      if (filled.empty()) continue;
      filled.back().end = worker.room[bucket].begin;
      buckets_[bucket].insert(buckets_[bucket].end(), filled.begin(), filled.end());
      filled.clear();
      worker.room[bucket] = {};
    }
  }

  // Sums the records of equal key, in place: the first of each key moves to the front.
  template <std::size_t kLimbs>
  void merge(Chunks& chunks, Worker& worker) {
    if (chunks.empty()) return;
    const Format format = this->format<kLimbs>();
    std::size_t words = 0;
    for (const Chunk& chunk : chunks) words += static_cast<std::size_t>(chunk.end - chunk.begin);
    const std::size_t places = std::bit_ceil(2 * words / format.words());
    worker.table.assign(places, nullptr);
    Word** const table = worker.table.data();
    const int skipped = bucket_bits_, shift = 64 - std::countr_zero(places);

    std::size_t last = 0;
    Chunk room{chunks[0].begin, chunks[0].begin + capacity_};
    for (const Chunk chunk : chunks) {
      control_.spend(work(chunk, format));
      for (Word* record = chunk.begin; record != chunk.end; record += format.words()) {
        __builtin_prefetch(record + 64);
        if (room.begin == room.end) [[unlikely]] {
          chunks[last++].end = room.end;
          room = {chunks[last].begin, chunks[last].begin + capacity_};
        }
        std::size_t place = hash(record, format.key_words) << skipped >> shift;
        // A free place compares the record with itself, so that only a collision branches.
        while (!same_key(choose(table[place], record), record, format.key_words)) [[unlikely]]
          place = (place + 1) & (places - 1);
        Word* const first = table[place];
        table[place] = absorb<kLimbs>(record, first, room.begin, format);
        room.begin += format.words() * (first == nullptr);
      }
    }
    chunks[last].end = room.begin;
    for (; chunks.size() > last + 1; chunks.pop_back()) pool_->give(chunks.back().begin);
    weigh<kLimbs>(chunks, worker);
  }

  // `first` unless it is null. Compilers turn a conditional into a branch, which mispredicts.
  static Word* choose(Word* first, Word* otherwise) {
    const auto address = reinterpret_cast<std::uintptr_t>(first);
    const auto fallback = reinterpret_cast<std::uintptr_t>(otherwise);
    return reinterpret_cast<Word*>(address | (fallback & -std::uintptr_t{address == 0}));
  }

  // Adds a record to the first of its key or, if that is null, moves it to `room`. Returns which.
  template <std::size_t kLimbs>
  [[gnu::always_inline]] Word* absorb(const Word* record, Word* first, Word* room,
                                      const Format& format) const {
    Word* const target = choose(first, room);
    if constexpr (kLimbs > 0) {
      Word value[kLimbs];
      copy(value, record + format.key_words, kLimbs);
      for (std::size_t i = 0; i < format.key_words; ++i) room[i] = record[i];
      std::fill_n(room + format.key_words, kLimbs, Word{0});
      add(target + format.key_words, value, kLimbs);
    } else if (first) {
      const std::size_t skipped = kFloating ? align(first, record, format) : 0;
      add_each(first + format.key_words + skipped, record + format.key_words,
               format.value_words() - skipped, format.limbs);
    } else if (room != record) {
      copy(room, record, format.words());
    }
    return target;
  }

  // Lowers the exponent of `first` to that of `record`, if it is higher. Returns how many words of
  // its value lie below the record's first term.
  std::size_t align(Word* first, const Word* record, const Format& format) const {
    Word& exponent = first[format.key_words - 1];
    const Word other = record[format.key_words - 1];
    if (exponent == other) return 0;
    const Word gap = (std::max(exponent, other) - std::min(exponent, other)) / stride_;
    const std::size_t words = std::min<Word>(gap, format.terms) * format.limbs;
    if (exponent < other) return words;
    exponent = other;
    Word *const value = first + format.key_words, *const end = first + format.words();
    std::copy_backward(value, end - words, end);
    std::fill_n(value, words, Word{0});
    return 0;
  }

  static bool same_key(const Word* a, const Word* b, std::size_t words) {
    for (std::size_t i = 0; i < words - kFloating; ++i)
      if (a[i] != b[i]) return false;
    return true;
  }

  template <std::size_t kLimbs>
  void weigh(const Chunks& chunks, Worker& worker) const {
    const Format format = this->format<kLimbs>();
    Mass mass;
    for (const Chunk& chunk : chunks) {
      worker.states += static_cast<std::size_t>(chunk.end - chunk.begin) / format.words();
      for (const Word* record = chunk.begin; record != chunk.end; record += format.words())
        if (format.terms == 1)
          mass.add(record + format.key_words, format.limbs);
        else
          mass.add_each(record + format.key_words, format.value_words(), format.limbs);
    }
    worker.mass.add(mass);
  }

  // The limbs hold the mass of the whole layer, so they hold this sum.
  std::vector<Integer> total() const {
    std::vector<Word> sum(format_.value_words());
    for (const Chunk& chunk : layer_) {
      control_.poll();
      for (const Word* record = chunk.begin; record != chunk.end; record += format_.words())
        for (std::size_t at = 0; at < sum.size(); at += format_.limbs)
          add(&sum[at], record + format_.key_words + at, format_.limbs);
    }
    std::vector<Integer> coefficients;
    for (std::size_t at = 0; at < sum.size(); at += format_.limbs)
      coefficients.push_back(Integer::from_words({&sum[at], format_.limbs}));
    return coefficients;
  }

  const Spec& spec_;
  Control& control_;
  std::vector<Worker> workers_;
  std::span<Worker> active_;  // Small layers use only the first.

  Chunks layer_;
  std::size_t states_ = 1;
  Mass mass_;

  std::size_t stride_ = 1;
  Format format_{}, old_format_{};
  std::shared_ptr<Pool> pool_, old_pool_;  // They differ when records outgrow the chunks.
  std::size_t capacity_ = 0;               // The words of a chunk that whole records fill.
  std::vector<Chunks> buckets_;
  int bucket_bits_ = 0;
  alignas(64) std::atomic<std::size_t> written_{0};  // Words taken in this wave.
  alignas(64) Team team_;
};

// The coefficients may stop short of the last step's terms; the missing ones are 0.
template <class Spec>
Outcome run(const Spec& spec, Control& control) {
  return Engine<Spec>(spec, control).run();
}

}  // namespace symcount::layered
