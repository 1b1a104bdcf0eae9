// The backward pass, which gives all marginals at once.
//
// Idea: the forward pass has left the weight of the ways to reach each state. Going back, we find
// the weight of the ways to finish from it. The solutions through an arc weigh the product of the
// first at its source, its factor, and the second at its target.
//
// Cost: a lookup and a multiplication for each arc.
// Source: the forward-backward algorithm; Baur and Strassen, "The complexity of partial
// derivatives".
#include "layered/completions.hpp"

namespace symcount::layered {
namespace {

class Pass {
 public:
  Pass(Rewinder& rewinder, const Choices& barred, std::vector<Integer>* through)
      : rewinder_(rewinder),
        barred_(rewinder.choices()),
        through_(through),
        later_(rewinder),
        weights_(rewinder.control()),
        workers_(rewinder.control().threads()) {
    for (const int choice : barred) barred_.at(choice) = true;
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
  static constexpr std::size_t kClearedWords = 1 << 15;

  enum Role : char { kPlain, kTallied, kBarred };

  struct alignas(128) Worker {
    std::vector<Word> tallies, numbers;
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
    rewinder_.share(weights_.size() / kClearedWords + 1, [&](std::size_t task, int) {
      const std::span rest = std::span(weights_).subspan(task * kClearedWords);
      std::fill_n(rest.begin(), std::min(kClearedWords, rest.size()), 0);
    });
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

  // A slot is fetched some arcs before it is read.
  template <std::size_t kKeyWords, std::size_t kLimbs>
  [[gnu::flatten]] void follow(const Snapshot& layer, const Arcs& arcs, Worker& worker) {
    constexpr std::size_t kAhead = 16;
    const Word* homes[kAhead];
    const std::size_t count = arcs.size();
    for (std::size_t k = 0; k < std::min(kAhead, count); ++k)
      homes[k] = later_.fetch<kKeyWords>(arcs.target(k));

    const std::size_t length = kLimbs ? kLimbs : tally_limbs_;
    const Format format = layer.format;
    Word local[3 * kLimbs + 1] = {};
    Word* const numbers = kLimbs ? local : worker.numbers.data();
    Word *const onward = numbers, *const hither = numbers + length, *const raw = hither + length;
    const Word* source = nullptr;
    Word* weight = nullptr;
    for (std::size_t k = 0; k < count; ++k) {
      const Arcs::Arc& arc = arcs[k];
      const Word* const found = later_.find<kKeyWords>(arcs.target(k), homes[k % kAhead]);
      if (k + kAhead < count) homes[k % kAhead] = later_.fetch<kKeyWords>(arcs.target(k + kAhead));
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
