#include "layered/beam.hpp"

#include <cfloat>
#include <cstring>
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

struct Weights {
  double estimate;
  double sure;   // A lower bound.
  double plain;  // An estimate as if every factor were 1.
};

// Records of a key and its weights.
class States {
 public:
  States(std::size_t key_words, Control& control)
      : format{key_words, 1, sizeof(Weights) / sizeof(Word)}, records(control) {}

  std::size_t size() const { return records.size() / format.words(); }
  Word* operator[](std::size_t k) { return &records[k * format.words()]; }

  Weights weights(const Word* record) const {
    Weights found;
    std::memcpy(&found, record + format.key_words, sizeof found);
    return found;
  }
  void set(Word* record, const Weights& weights) const {
    std::memcpy(record + format.key_words, &weights, sizeof weights);
  }
  void add(const Word* key, const Weights& weights) {
    records.resize(records.size() + format.words());
    Word* const record = &records[records.size() - format.words()];
    std::copy_n(key, format.key_words, record);
    set(record, weights);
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
  Run run(std::size_t width, Word seed, std::vector<States>* kept = nullptr,
          std::size_t reserved = 0) {
    std::mt19937_64 random(seed);
    Run run{0, 0, 0, true};
    states_.records.clear();
    states_.add(spec_.forward().start().data(), {1, 1, 1});
    for (; run.layers < spec_.forward().layers() && states_.size(); ++run.layers) {
      if (kept) kept->push_back(states_);
      const int shift = expand(run.layers);
      if (next_.size() > width && run.layers + 1 < spec_.forward().layers()) {
        thin(run.layers + 1, width, reserved, std::ldexp(static_cast<double>(random() >> 11), -53));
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
    for (std::size_t k = 0; k < states.size(); ++k)
      examples.push_back({states[k], std::log(states.weights(states[k]).estimate), own(states[k])});
    each_arc(layer, states, [&](const Word* source, const Word* target, double factor) {
      examples[(source - states[0]) / states.format.words()].add(std::log(factor) + later(target));
    });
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
      if (!entry) next_.add(key, {}), entry = ++size;
      const Weights from = states_.weights(source), to = next_.weights(next_[entry - 1]);
      next_.set(next_[entry - 1], {to.estimate + factor * from.estimate,
                                   to.sure + factor * from.sure, to.plain + from.plain});
    });
  }

  // A share of the width ignores both factors and guide. A state that only seems light, as its
  // heavy factors are still to come, would otherwise never show what it is worth.
  void prioritise(std::size_t layer) {
    constexpr double kPlainShare = 0.1;
    const Guide guess = guide(layer);
    priorities_.resize(next_.size());
    for (std::size_t k = 0; k < priorities_.size(); ++k) priorities_[k] = guess(next_[k]);
    const double highest = std::ranges::max(priorities_);
    double guided = DBL_MIN, plain = DBL_MIN;
    for (std::size_t k = 0; k < priorities_.size(); ++k) {
      const Weights weights = next_.weights(next_[k]);
      guided += priorities_[k] = weights.estimate * std::exp(priorities_[k] - highest);
      plain += weights.plain;
    }
    for (std::size_t k = 0; k < priorities_.size(); ++k)
      priorities_[k] = (1 - kPlainShare) * (priorities_[k] / guided) +
                       kPlainShare * (next_.weights(next_[k]).plain / plain);
  }

  // Makes sure that the states with the highest bounds, times their guesses, stay.
  void reserve(std::size_t layer, std::size_t states) {
    const Guide guess = guide(layer);
    std::vector<std::pair<double, std::size_t>> ranks;
    for (std::size_t k = 0; k < next_.size(); ++k)
      ranks.emplace_back(-std::log(next_.weights(next_[k]).sure) - guess(next_[k]), k);
    std::ranges::nth_element(ranks, ranks.begin() + states);
    for (std::size_t k = 0; k < states; ++k) priorities_[ranks[k].second] = INFINITY;
  }

  // By systematic sampling, which starts at `offset`.
  void thin(std::size_t layer, std::size_t width, std::size_t reserved, double offset) {
    prioritise(layer);
    if (reserved) reserve(layer, reserved);
    const double threshold = threshold_for(width);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < priorities_.size(); ++k) {
      const double chance = std::min(1.0, priorities_[k] / threshold);
      if (chance < 1 && (offset += chance) < 1) continue;
      offset -= chance < 1;
      const auto [estimate, sure, plain] = next_.weights(next_[k]);
      std::copy_n(next_[k], words_, next_[kept]);
      next_.set(next_[kept++], {estimate / chance, sure, plain / chance});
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

  // Makes each kind of weight add up to 1. Returns the logarithms of two of their sums.
  std::pair<double, double> normalise() {
    Weights sum{};
    for (std::size_t k = 0; k < states_.size(); ++k) {
      const auto [estimate, sure, plain] = states_.weights(states_[k]);
      sum.estimate += estimate, sum.sure += sure, sum.plain += plain;
    }
    const auto inverse = [](double total) { return total > 1e-300 ? 1 / total : 0; };
    const Weights by{inverse(sum.estimate), inverse(sum.sure), inverse(sum.plain)};
    for (std::size_t k = 0; k < states_.size(); ++k) {
      const auto [estimate, sure, plain] = states_.weights(states_[k]);
      states_.set(states_[k], {by.estimate * estimate, by.sure * sure, by.plain * plain});
    }
    const auto bits = [](double scale) { return scale > 0 ? -std::log2(scale) : -INFINITY; };
    return {bits(by.estimate), bits(by.sure)};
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

double run_restricted(const Maker& make, const Guides& guides, std::size_t width,
                      Control& control) {
  return Beam(*make(control), guides, 0, control).run(width, 0, nullptr, width / 2).at_least;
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
