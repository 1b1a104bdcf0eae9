// The states of one layer with the weights of their completions, in a table with linear probing.
//
// Idea: a layer comes by buckets, which the highest bits of a hash choose, and so does this table.
// Each thread thus clears and fills a region of its own, while that region is in its cache.
#pragma once

#include "layered/reversible.hpp"

namespace symcount::layered {

// A free slot has the weight 0, so only states that can finish are in the table.
class Completions {
 public:
  // With only the key of zeros, which weighs 1.
  explicit Completions(Rewinder& rewinder) : rewinder_(rewinder), slots_(rewinder.control()) {
    const Word one = 1;
    const std::vector<Word> zeros(rewinder.key_words());
    open(1, 1);
    std::ranges::fill(slots_, 0);
    insert(zeros.data(), &one, 1, slots_.size());
  }

  std::size_t limbs() const { return format_.limbs; }
  std::size_t bits() const { return bits_; }  // No weight's absolute value has more.

  void fill(const Snapshot& layer, const Word* weights, std::size_t limbs) {
    constexpr std::size_t kRegionStates = 4096;
    const std::size_t regions = std::min(std::size_t{1} << layer.bucket_bits,
                                         std::bit_ceil(layer.size.states / kRegionStates));
    const auto least_hash = [&](std::size_t region) { return (Wide{region} << 64) / regions; };
    std::vector<std::size_t> starts;
    for (std::size_t region = 0; region <= regions; ++region)
      starts.push_back(states_below(layer, least_hash(region)));

    std::vector<Census> censuses(regions);
    rewinder_.share(regions, [&](std::size_t region, int) {
      censuses[region] = census(weights, limbs, starts[region], starts[region + 1]);
    });
    Census all;
    for (const Census& one : censuses)
      all.live += one.live, all.bits = std::max(all.bits, one.bits);
    open(all.live, all.bits);

    const auto put = [&](std::size_t state, std::size_t end) {
      return insert(layer.record(state), weights + state * limbs, limbs, end);
    };
    std::vector<std::vector<std::size_t>> spilled(regions);
    rewinder_.share(regions, [&](std::size_t region, int) {
      const std::size_t begin = place(least_hash(region)), end = place(least_hash(region + 1));
      std::fill(slots_.data() + begin, slots_.data() + end, 0);
      for (std::size_t state = starts[region]; state < starts[region + 1]; ++state)
        if (!is_zero(weights + state * limbs, limbs) && !put(state, end))
          spilled[region].push_back(state);
    });
    for (const auto& states : spilled)
      for (const std::size_t state : states) put(state, kNoEnd);
  }

  // Where the search for a key starts. This and the next slot are on their way to the cache.
  template <std::size_t kKeyWords>
  [[gnu::always_inline]] const Word* fetch(const Word* key) const {
    const Word* const slot =
        &slots_[place(Keys::hash(key, kKeyWords ? kKeyWords : format_.key_words))];
    __builtin_prefetch(slot);
    __builtin_prefetch(reinterpret_cast<const char*>(slot) + kCacheLine);
    return slot;
  }

  // The weight, or null.
  template <std::size_t kKeyWords>
  [[gnu::always_inline]] const Word* find(const Word* key, const Word* slot) const {
    const std::size_t key_words = kKeyWords ? kKeyWords : format_.key_words;
    for (; !is_zero(slot + key_words, limbs()); slot = after(slot))
      if (Keys::same_key(slot, key, key_words)) return slot + key_words;
    return nullptr;
  }

 private:
  using Keys = Layout<0, 0, false>;

  static constexpr std::size_t kNoEnd = SIZE_MAX;

  struct Census {
    std::size_t live = 0, bits = 0;
  };

  [[gnu::always_inline]] static bool is_zero(const Word* number, std::size_t limbs) {
    for (std::size_t i = 0; i < limbs; ++i)
      if (number[i]) return false;
    return true;
  }

  // A bucket must start at this hash.
  static std::size_t states_below(const Snapshot& layer, Wide hash) {
    std::size_t low = 0;
    for (std::size_t high = layer.size.states; low < high;)
      if (const std::size_t middle = (low + high) / 2;
          Keys::hash(layer.record(middle), layer.format.key_words) < hash)
        low = middle + 1;
      else
        high = middle;
    return low;
  }

  static Census census(const Word* weights, std::size_t limbs, std::size_t first,
                       std::size_t last) {
    std::size_t live = 0;
    std::vector<Word> magnitudes(limbs);
    for (const Word* weight = weights + first * limbs; first < last; ++first, weight += limbs) {
      live += !is_zero(weight, limbs);
      const Word sign = limbs::sign_fill(weight[limbs - 1]);
      for (std::size_t i = 0; i < limbs; ++i) magnitudes[i] |= weight[i] ^ sign;
    }
    Mass largest;
    largest.add(magnitudes.data(), limbs);
    return {live, largest.bits()};
  }

  // The first word of a hash's slot.
  std::size_t place(Wide hash) const {
    return static_cast<std::size_t>(hash * places_ >> 64) * format_.words();
  }

  const Word* after(const Word* slot) const {
    slot += format_.words();
    return slot == slots_.data() + slots_.size() ? slots_.data() : slot;
  }

  void open(std::size_t states, std::size_t bits) {
    bits_ = bits, format_ = {rewinder_.key_words(), 1, bits / 64 + 1};
    places_ = (states < 1 << 14 ? 4 : 2) * states + 1;
    resize_anew(slots_, places_ * format_.words());
  }

  // Fails if it comes to the word `end` before a free slot.
  [[gnu::always_inline]] bool insert(const Word* key, const Word* weight, std::size_t limbs,
                                     std::size_t end) {
    for (std::size_t at = place(Keys::hash(key, format_.key_words)); at != end;) {
      if (at == slots_.size()) at = 0;
      Word* const slot = &slots_[at];
      if (is_zero(slot + format_.key_words, format_.limbs)) {
        limbs::copy(slot, key, format_.key_words);
        limbs::resize(slot + format_.key_words, format_.limbs, weight, limbs);
        return true;
      }
      at += format_.words();
    }
    return false;
  }

  Rewinder& rewinder_;
  Format format_{};
  std::size_t places_ = 0, bits_ = 0;
  Buffer<Word> slots_;
};

}  // namespace symcount::layered
