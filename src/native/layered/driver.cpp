#include "layered/driver.hpp"

#include "support/team.hpp"

namespace symcount::layered {
namespace {

class Driver {
 public:
  Driver(Programme& programme, Control& control)
      : programme_(programme), control_(control), team_(control) {
    for (int i = 0; i < team_.size(); ++i) workers_.emplace_back(i, control);
  }

  Outcome run(const Stretch& stretch) {
    Outcome outcome;
    const auto show = [&](std::size_t layer) {
      if (stretch.watch)
        stretch.watch({layer, target_.format, size_, target_.bucket_bits}, layer_, team_);
    };
    if (stretch.from)
      resume(*stretch.from);
    else
      seed(), show(0);
    for (std::size_t layer = stretch.from ? stretch.from->layer : 0;
         layer < stretch.last && size_.states > 0; ++layer) {
      outcome.total_states += size_.states;
      if (!stretch.from && programme_.hopeless(layer, size_.states, outcome.total_states))
        throw OutOfWork{};
      advance(layer);
      show(layer + 1);
      outcome.peak_states = std::max(outcome.peak_states, size_.states);
      if (!stretch.from)
        control_.report(static_cast<double>(layer + 1) / static_cast<double>(stretch.last));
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

  // What the threads write to while they expand a layer.
  struct alignas(128) Wave {
    std::atomic<std::size_t> next_chunk{0}, words_taken{0};
  };

  void seed() {
    const std::vector<Word> key = programme_.start();
    target_.format = {key.size(), 1, 1};
    fit_pool();
    Word* record = workers_[0].cache->take();
    *std::copy(key.begin(), key.end(), record) = 1;
    layer_ = {{record, record + target_.format.words()}};
    size_.states = 1;
    size_.mass.add(Integer(1));
  }

  void resume(const Snapshot& from) {
    target_.format = from.format;
    fit_pool();
    const std::size_t states = target_.capacity / from.format.words();
    for (std::size_t first = 0; first < from.size.states; first += states) {
      const Chunk kept = from.states(first, states);
      Word* const chunk = workers_[0].cache->take();
      layer_.push_back({chunk, std::copy(kept.begin, kept.end, chunk)});
    }
    size_ = from.size;
  }

  void fit_pool() {
    const std::size_t record = target_.format.words();
    const std::size_t words = std::max(kChunkWords, std::bit_ceil(4 * record));
    if (!pool_ || pool_->chunk_words() < words) {
      outgrown_ = std::exchange(pool_, std::make_unique<Pool>(words, control_));
      for (Worker& worker : workers_) worker.cache.emplace(*pool_);
    }
    target_.capacity = pool_->chunk_words() / record * record;
  }

  void advance(std::size_t layer) {
    const Step step = programme_.step(layer);
    Format& format = target_.format;
    old_format_ = format;
    format.terms = step.terms;
    format.limbs = (size_.mass.bits() + step.gain_bits) / 64 + 1;
    target_.stride = step.stride;
    state_work_ = step.work;
    fit_pool();
    const std::size_t words = size_.states * format.words();
    open_buckets(std::min(words * step.branches, std::max(kWaveWords, 2 * words)));
    build(layer);
  }

  void open_buckets(std::size_t words) {
    const std::size_t bucket_words = std::max(kBucketWords, 8 * pool_->chunk_words());
    buckets_.resize(std::min(kMaxBuckets, std::bit_ceil(words / bucket_words)));
    target_.bucket_bits = std::countr_zero(buckets_.size());
    active_ = std::span(workers_).first(buckets_.size() >= 4 ? workers_.size() : 1);
    for (Worker& worker : active_) worker.outbox.open(buckets_.size());
  }

  void build(std::size_t layer) {
    const std::size_t old_states = size_.states;
    for (Wave wave; wave.next_chunk < layer_.size(); wave.words_taken = 0) {
      const std::size_t words = wave_words(std::max(old_states, size_.states));
      share([&](Worker& worker) { expand_wave(layer, wave, words, worker); });
      merge_buckets();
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

  void share(const std::function<void(Worker&)>& task) {
    if (active_.size() == 1) return task(workers_[0]);
    team_.run([&](int worker) { task(workers_[worker]); });
  }

  // Claims shrink towards the end of the layer, so that the threads finish together.
  void expand_wave(std::size_t layer, Wave& wave, std::size_t words, Worker& worker) {
    for (std::size_t count = 1, taken = 0; taken < words;) {
      const std::size_t first = wave.next_chunk.fetch_add(count);
      if (first >= layer_.size()) return;
      const std::size_t last = std::min(first + count, layer_.size());
      for (std::size_t i = first; i < last; ++i) expand(layer, layer_[i], worker);
      taken = wave.words_taken += worker.outbox.newly_taken();
      count = std::min(kMostClaimed, 1 + (layer_.size() - last) / (4 * active_.size()));
    }
  }

  void expand(std::size_t layer, Chunk chunk, Worker& worker) {
    const Format old = old_format_, now = target_.format;
    if (old != now)
      worker.value.assign(now.value_words() + 16, 0);  // Padded against false sharing.
    programme_.expand({layer, old, chunk}, target_, worker);
    worker.meter.spend(work_of(chunk.words(), old) + chunk.words() / old.words() * state_work_);
    if (!outgrown_) worker.cache->give(chunk.begin);
  }

  void merge_buckets() {
    alignas(128) std::atomic<std::size_t> next = 0;
    share([&](Worker& worker) {
      for (std::size_t bucket; (bucket = next++) < buckets_.size();) {
        for (Worker& writer : active_) writer.outbox.deliver(bucket, buckets_[bucket]);
        worker.merged.add(programme_.merge(buckets_[bucket], target_, worker));
      }
      worker.meter.settle();
    });
    size_ = {};
    for (Worker& worker : active_) size_.add(std::exchange(worker.merged, {}));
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

  Programme& programme_;
  Control& control_;
  std::vector<Worker> workers_;
  std::span<Worker> active_;  // Small layers use only the first.

  Chunks layer_;
  Format old_format_{};
  std::size_t state_work_ = 0;
  LayerSize size_;  // Of the layer, and then of its successors so far.
  Target target_{};
  std::vector<Chunks> buckets_;

  std::unique_ptr<Pool> pool_;
  std::unique_ptr<Pool> outgrown_;  // Holds the layer, if its successors need longer chunks.
  alignas(128) Team team_;
};

}  // namespace

Outcome drive(Programme& programme, Control& control, const Stretch& stretch) {
  return Driver(programme, control).run(stretch);
}

}  // namespace symcount::layered
