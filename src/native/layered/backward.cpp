// The backward pass, which gives all marginals at once.
//
// Idea: the forward pass has left the weight of the ways to reach each state. Going back, we find
// the weight of the ways to finish from it. The solutions through an arc weigh the product of the
// first at its source, its factor, and the second at its target.
//
// Cost: a lookup and a multiplication for each arc. Only states that can finish are in the table.
// Source: the forward-backward algorithm; Baur and Strassen, "The complexity of partial
// derivatives".
#include "layered/reversible.hpp"

namespace symcount::layered {
namespace {

using Keys = Layout<0, 0, false>;

// The states of one layer with the weights of their completions. A free slot has the weight 0.
class Completions {
 public:
  explicit Completions(Control& control) : slots_(control) {}

  std::size_t limbs() const { return format_.limbs; }
  std::size_t bits() const { return bits_; }  // No weight's absolute value has more.

  // A layer comes by buckets, which are neighbourhoods of this table.
  void fill(const Snapshot& layer, const Word* weights, std::size_t limbs) {
    const std::size_t key_words = layer.format.key_words;
    std::size_t live = 0;
    std::vector<Word> magnitudes(limbs);
    for (const Word* weight = weights; weight != weights + layer.size.states * limbs;
         weight += limbs) {
      live += !is_zero(weight, limbs);
      const Word sign = limbs::sign_fill(weight[limbs - 1]);
      for (std::size_t i = 0; i < limbs; ++i) magnitudes[i] |= weight[i] ^ sign;
    }
    Mass largest;
    largest.add(magnitudes.data(), limbs);
    open(key_words, live, largest.bits());
    const Word* state = layer.records.get();
    for (std::size_t k = 0; k < layer.size.states; ++k, state += layer.format.words())
      if (!is_zero(weights + k * limbs, limbs)) insert(state, weights + k * limbs, limbs);
  }

  // With only the key of zeros, which weighs 1.
  void end(std::size_t key_words) {
    const Word one = 1;
    open(key_words, 1, 1);
    insert(std::vector<Word>(key_words).data(), &one, 1);
  }

  template <std::size_t kKeyWords>
  const Word* home(const Word* key) const {
    const Word hash = Keys::hash(key, kKeyWords ? kKeyWords : format_.key_words);
    return &slots_[static_cast<std::size_t>(Wide{hash} * places_ >> 64) * format_.words()];
  }

  // The weight, or null.
  template <std::size_t kKeyWords>
  const Word* find(const Word* key, const Word* slot) const {
    const std::size_t key_words = kKeyWords ? kKeyWords : format_.key_words;
    for (; !is_zero(slot + key_words, limbs()); slot = after(slot))
      if (Keys::same_key(slot, key, key_words)) return slot + key_words;
    return nullptr;
  }

 private:
  static bool is_zero(const Word* number, std::size_t limbs) {
    return !number[0] && std::all_of(number + 1, number + limbs, std::logical_not());
  }

  const Word* after(const Word* slot) const {
    slot += format_.words();
    return slot == slots_.data() + slots_.size() ? slots_.data() : slot;
  }

  void open(std::size_t key_words, std::size_t states, std::size_t bits) {
    bits_ = bits, format_ = {key_words, 1, bits / 64 + 1};
    places_ = (states < 1 << 14 ? 4 : 2) * states + 1;
    resize_anew(slots_, places_ * format_.words());
    std::ranges::fill(slots_, 0);
  }

  void insert(const Word* key, const Word* weight, std::size_t limbs) {
    const Word* slot = home<0>(key);
    while (!is_zero(slot + format_.key_words, format_.limbs)) slot = after(slot);
    Word* const free = &slots_[slot - slots_.data()];
    limbs::copy(free, key, format_.key_words);
    limbs::resize(free + format_.key_words, format_.limbs, weight, limbs);
  }

  Format format_{};
  std::size_t places_ = 0, bits_ = 0;
  Buffer<Word> slots_;
};

class Pass {
 public:
  Pass(Rewinder& rewinder, const Choices& barred, std::vector<Integer>* through)
      : rewinder_(rewinder),
        barred_(rewinder.choices()),
        through_(through),
        later_(rewinder.control()),
        weights_(rewinder.control()),
        workers_(rewinder.control().threads()) {
    for (const int choice : barred) barred_.at(choice) = true;
    later_.end(rewinder.key_words());
  }

  Integer run() {
    Integer count;
    rewinder_.each_layer([&](const Snapshot& layer) {
      step(layer);
      if (layer.layer == 0) count = Integer::from_words(weights_);
    });
    return count;
  }

 private:
  enum Role : char { kPlain, kTallied, kBarred };

  struct alignas(128) Worker {
    std::vector<Word> tallies, numbers;
    std::vector<const Word*> homes;
  };

  void step(const Snapshot& layer) {
    const std::vector<Choices> moves = rewinder_.moves(layer.layer);
    roles_.clear();
    for (const Choices& made : moves)
      roles_.push_back(std::ranges::any_of(made, [&](int choice) { return barred_[choice]; })
                           ? kBarred
                       : through_ && !made.empty() ? kTallied
                                                   : kPlain);
    const std::size_t bits = later_.bits() + rewinder_.gain_bits(layer.layer);
    limbs_ = bits / 64 + 1;
    tally_limbs_ = (bits + layer.size.mass.bits()) / 64 + 1;
    resize_anew(weights_, layer.size.states * limbs_);
    std::ranges::fill(weights_, 0);
    for (Worker& worker : workers_) {  // Padded against false sharing.
      worker.tallies.assign(moves.size() * tally_limbs_ + 16, 0);
      worker.numbers.resize(3 * tally_limbs_ + 16);
    }
    const auto follow = rewinder_.key_words() == 1 ? follower<1>() : follower<0>();
    rewinder_.each_batch(layer, [&](const Arcs& arcs, int worker) {
      (this->*follow)(layer, arcs, workers_[worker]);
    });
    for (std::size_t move = 0; move < moves.size(); ++move) {
      if (roles_[move] != kTallied) continue;
      Integer tally;
      for (const Worker& worker : workers_)
        tally += Integer::from_words({&worker.tallies[move * tally_limbs_], tally_limbs_});
      for (const int choice : moves[move]) (*through_)[choice] += tally;
    }
    later_.fill(layer, weights_.data(), limbs_);
  }

  using Follower = void (Pass::*)(const Snapshot&, const Arcs&, Worker&);

  template <std::size_t kKeyWords>
  Follower follower() const {
    static constexpr Follower kByLimbs[] = {
        &Pass::follow<kKeyWords, 0>, &Pass::follow<kKeyWords, 1>, &Pass::follow<kKeyWords, 2>,
        &Pass::follow<kKeyWords, 3>, &Pass::follow<kKeyWords, 4>};
    return kByLimbs[tally_limbs_ < std::size(kByLimbs) ? tally_limbs_ : 0];
  }

  // All the slots of a batch are fetched before the first is read.
  template <std::size_t kKeyWords, std::size_t kLimbs>
  void follow(const Snapshot& layer, const Arcs& arcs, Worker& worker) {
    worker.homes.resize(std::max(worker.homes.size(), arcs.size()));
    const Word** const homes = worker.homes.data();
    for (std::size_t k = 0; k < arcs.size(); ++k)
      __builtin_prefetch(homes[k] = later_.home<kKeyWords>(arcs.target(k)));

    const std::size_t length = kLimbs ? kLimbs : tally_limbs_;
    const Format format = layer.format;
    Word local[3 * kLimbs + 1] = {};
    Word* const numbers = kLimbs ? local : worker.numbers.data();
    Word *const onward = numbers, *const hither = numbers + length, *const raw = hither + length;
    const Word* source = nullptr;
    Word* weight = nullptr;
    for (std::size_t k = 0; k < arcs.size(); ++k) {
      const Arcs::Arc& arc = arcs[k];
      const Word* const found = later_.find<kKeyWords>(arcs.target(k), homes[k]);
      if (!found || roles_[arc.move] == kBarred) continue;
      if (arc.source != source) {
        const auto offset = static_cast<std::size_t>(arc.source - layer.records.get());
        source = arc.source, weight = &weights_[offset / format.words() * limbs_];
        limbs::resize(hither, length, source + format.key_words, format.limbs);
      }
      if (arc.factor) {
        limbs::resize(raw, length, found, later_.limbs());
        limbs::multiply(onward, raw, arcs.factor(arc).words(), length);
      } else {
        limbs::resize(onward, length, found, later_.limbs());
      }
      limbs::add(weight, onward, std::min(length, limbs_));
      if (roles_[arc.move] == kTallied)
        limbs::add_product(&worker.tallies[arc.move * length], onward, hither, length);
    }
  }

  Rewinder& rewinder_;
  std::vector<char> barred_;
  std::vector<Integer>* const through_;
  Completions later_;
  Buffer<Word> weights_;  // Of the completions of each state of the layer.
  std::size_t limbs_ = 0, tally_limbs_ = 0;
  std::vector<Role> roles_;  // By move.
  std::vector<Worker> workers_;
};

}  // namespace

Integer backward(Rewinder& rewinder, const Choices& barred, std::vector<Integer>* through) {
  return Pass(rewinder, barred, through).run();
}

}  // namespace symcount::layered
