#include "layered/beam.hpp"

#include <random>

#include "layered/guide.hpp"
#include "support/hash.hpp"

namespace symcount::layered {
namespace {

// Divided by 2 to the power `shift`, and rounded either way by a few parts in 2^53.
double as_double(const Integer& number, int shift) {
  const std::span words = number.words();
  double value = 0;
  for (std::size_t k = words.size() - std::min<std::size_t>(words.size(), 3); k < words.size(); ++k)
    value += std::ldexp(static_cast<double>(words[k]), 64 * static_cast<int>(k) - shift);
  return value;
}

// Records of a key and two doubles: the estimate of its weight, and a lower bound.
class States {
 public:
  States(std::size_t key_words, Control& control) : format{key_words, 1, 2}, records(control) {}

  std::size_t size() const { return records.size() / format.words(); }
  Word* operator[](std::size_t k) { return &records[k * format.words()]; }

  double weight(const Word* record) const {
    return std::bit_cast<double>(record[format.key_words]);
  }
  double sure(const Word* record) const {
    return std::bit_cast<double>(record[format.key_words + 1]);
  }
  void set(Word* record, double weight, double sure) const {
    record[format.key_words] = std::bit_cast<Word>(weight);
    record[format.key_words + 1] = std::bit_cast<Word>(sure);
  }
  Word* add(const Word* key) {
    records.resize(records.size() + format.words());
    Word* const record = &records[records.size() - format.words()];
    set(std::copy_n(key, format.key_words, record) - format.key_words, 0, 0);
    return record;
  }

  Format format;
  Buffer<Word> records;
};

class Beam {
 public:
  Beam(Reversible& spec, std::span<const float> guides, int worker, Control& control)
      : spec_(spec),
        guides_(guides),
        worker_(worker),
        control_(control),
        words_(spec.forward().start().size()),
        states_(words_, control),
        next_(words_, control),
        index_(control),
        priorities_(control),
        arcs_(words_) {}

  // `kept` gets the states of each layer, if it is given.
  Run run(std::size_t width, Word seed, std::vector<States>* kept = nullptr) {
    std::mt19937_64 random(seed);
    Run run{0, 0, 0, true};
    states_.records.clear();
    states_.set(states_.add(spec_.forward().start().data()), 1, 1);
    for (; run.layers < spec_.forward().layers() && states_.size(); ++run.layers) {
      if (kept) kept->push_back(states_);
      const int shift = expand(run.layers);
      if (next_.size() > width && run.layers + 1 < spec_.forward().layers()) {
        thin(run.layers + 1, width, std::ldexp(static_cast<double>(random() >> 11), -53));
        run.whole = false;
      }
      std::swap(states_, next_);
      const auto [weight, sure] = normalise();
      run.estimate += shift + weight, run.at_least += shift + sure;
    }
    return run;
  }

  void fit(std::size_t layer, States& states, std::span<float> factors) {
    const Guide own = guide(layer), later = guide(layer + 1);
    std::vector<Guide::Example> examples;
    std::vector<std::tuple<std::size_t, double, float>> arcs;
    float highest = -INFINITY, own_highest = -INFINITY;
    each_arc(layer, states, [&](const Word* source, const Word* target, double factor) {
      const float guess = later(target);
      arcs.emplace_back((source - states[0]) / states.format.words(), factor, guess);
      highest = std::max(highest, guess);
    });
    for (std::size_t k = 0; k < states.size(); ++k)
      own_highest = std::max(own_highest, own(states[k]));
    for (std::size_t k = 0; k < states.size(); ++k)
      examples.push_back(
          {states[k], states.weight(states[k]) * std::exp(own(states[k]) - own_highest), 0});
    for (const auto& [k, factor, guess] : arcs)
      examples[k].found += states.weight(states[k]) * factor * std::exp(guess - highest);
    Guide::fit(examples, factors);
  }

 private:
  Guide guide(std::size_t layer) const {
    const std::size_t size = words_ * Guide::kFactorsAWord;
    return Guide(guides_.empty() ? guides_ : guides_.subspan(layer * size, size));
  }

  // Factors are divided by 2 to the power that it returns.
  int each_arc(std::size_t layer, States& states, auto&& visit) {
    constexpr std::size_t kBatch = 64, kBitsOfADouble = 900;
    const std::size_t gain = spec_.forward().step(layer).gain_bits;
    const int shift = static_cast<int>(gain - std::min(gain, kBitsOfADouble));
    const double one = std::ldexp(1.0, -shift);
    for (std::size_t first = 0; first < states.size(); first += kBatch) {
      control_.poll();
      const std::size_t words = std::min(kBatch, states.size() - first) * states.format.words();
      arcs_.clear();
      spec_.list({layer, states.format, {states[first], states[first] + words}}, worker_, arcs_);
      for (std::size_t k = 0; k < arcs_.size(); ++k) {
        const Arcs::Arc& arc = arcs_[k];
        visit(arc.source, arcs_.target(k), arc.factor ? as_double(arcs_.factor(arc), shift) : one);
      }
    }
    return shift;
  }

  int expand(std::size_t layer) {
    const auto hash = [&](const Word* key) { return hash_of(std::span(key, words_)); };
    index_.reset(std::max(next_.size(), 2 * states_.size()));
    next_.records.clear();
    HashIndex::Entry size = 0;
    return each_arc(layer, states_, [&](const Word* source, const Word* key, double factor) {
      if (factor == 0) return;
      if (size == index_.room()) {
        index_.reset(2 * size + 1);
        for (HashIndex::Entry k = 0; k < size; ++k) index_.insert(hash(next_[k]), k + 1);
      }
      HashIndex::Entry& entry = index_.find(hash(key), [&](HashIndex::Entry known) {
        return Layout<0, 0, false>::same_key(key, next_[known - 1], words_);
      });
      if (!entry) next_.add(key), entry = ++size;
      Word* const record = next_[entry - 1];
      next_.set(record, next_.weight(record) + factor * states_.weight(source),
                next_.sure(record) + factor * states_.sure(source));
    });
  }

  // By systematic sampling, which starts at `offset`.
  void thin(std::size_t layer, std::size_t width, double offset) {
    constexpr double kLeastGuess = 1e-30;  // Of the highest, so that every state has a chance.
    const std::size_t size = next_.size();
    const Guide guess = guide(layer);
    priorities_.resize(size);
    for (std::size_t k = 0; k < size; ++k) priorities_[k] = guess(next_[k]);
    const double highest = std::ranges::max(priorities_);
    for (std::size_t k = 0; k < size; ++k) {
      const double share = std::exp(static_cast<float>(priorities_[k] - highest));
      priorities_[k] = next_.weight(next_[k]) * std::max(share, kLeastGuess);
    }
    const double threshold = threshold_for(width);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < size; ++k) {
      const double chance = std::min(1.0, priorities_[k] / threshold);
      if (chance < 1 && (offset += chance) < 1) continue;
      offset -= chance < 1;
      Word* const record = next_[kept++];
      std::copy_n(next_[k], next_.format.words(), record);
      next_.set(record, next_.weight(record) / chance, next_.sure(record));
    }
    next_.records.resize(kept * next_.format.words());
  }

  // It falls towards the one at which so many states stay. Any would be unbiased.
  double threshold_for(std::size_t width) const {
    constexpr int kRounds = 12;
    double threshold = INFINITY;
    for (int round = 0; round < kRounds; ++round) {
      double rest = 0;
      std::size_t certain = 0;
      for (const double priority : priorities_)
        certain += priority >= threshold, rest += priority < threshold ? priority : 0;
      if (certain >= width || rest == 0) break;
      const double before = std::exchange(threshold, rest / static_cast<double>(width - certain));
      if (threshold > 0.97 * before) break;
    }
    return threshold;
  }

  // Makes the weights add up to 1, and the bounds too. Returns the logarithms of their sums.
  std::pair<double, double> normalise() {
    double weight = 0, sure = 0;
    for (std::size_t k = 0; k < states_.size(); ++k)
      weight += states_.weight(states_[k]), sure += states_.sure(states_[k]);
    const double a = weight > 0 ? 1 / weight : 0, b = sure > 1e-300 ? 1 / sure : 0;
    for (std::size_t k = 0; k < states_.size(); ++k)
      states_.set(states_[k], a * states_.weight(states_[k]), b * states_.sure(states_[k]));
    return {std::log2(weight), b > 0 ? std::log2(sure) : -INFINITY};
  }

  Reversible& spec_;
  const std::span<const float> guides_;
  const int worker_;
  Control& control_;
  const std::size_t words_;
  States states_, next_;
  HashIndex index_;
  Buffer<double> priorities_;
  Arcs arcs_;
};

}  // namespace

std::vector<Run> run_beams(const Maker& make, const Guides& guides, std::size_t width,
                           std::span<const Word> seeds, Control& control) {
  const std::unique_ptr<Reversible> spec = make(control);
  std::vector<Run> runs(seeds.size());
  Team(control).for_each(seeds.size(), [&](std::size_t k, int worker) {
    runs[k] = Beam(*spec, guides, worker, control).run(width, seeds[k]);
  });
  return runs;
}

// The layer where a run dies has nothing to teach, and keeps its guide.
Guides learn(const Maker& make, Guides guides, std::size_t width, Word seed, Control& control) {
  const std::unique_ptr<Reversible> spec = make(control);
  const std::size_t size = spec->forward().start().size() * Guide::kFactorsAWord;
  control.charge((spec->forward().layers() + 1) * size * sizeof(float));
  guides.resize((spec->forward().layers() + 1) * size);
  Beam beam(*spec, guides, 0, control);
  std::vector<States> layers;
  beam.run(width, seed, &layers);
  for (std::size_t layer = layers.size(); layer-- > 1;)
    beam.fit(layer, layers[layer], std::span(guides).subspan(layer * size, size));
  return guides;
}

}  // namespace symcount::layered
