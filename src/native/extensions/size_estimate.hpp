// Estimates how many states and moves the sweep will have.
//
// Idea: walk up the ideals of the core, one size at a time, with a weighted sample. An ideal with
// k maximal elements is reached in k ways, so each way carries a k-th of the weight. Ideals with
// many ways on are rare but lead to most of the later ones, so the sample favours them. Then decide
// sink by sink whether it is gone, which reaches each set of the sweep once.
//
// Cost: a pass over the elements for each member of each sample.
// Source: Rubinstein, "Stochastic enumeration method for counting NP-hard problems".
#pragma once

#include <cmath>
#include <random>

#include "support/control.hpp"
#include "support/outline.hpp"

namespace symcount::extensions {

class SizeEstimate {
 public:
  SizeEstimate(const Outline& outline, std::size_t sample_size, Control& control)
      : outline_(outline),
        nodes_(nodes_of<0>(outline)),
        control_(control),
        ideals_(sample_size),
        sets_(8 * sample_size) {
    for (int element = outline.sources; !outline.is_sink(element); ++element) core_.add(element);
    Sample sample = ideals_of_core();
    if (sample.empty()) states_ = moves_ = INFINITY;
    for (int sink = outline.sources + outline.core; sink < outline.size(); ++sink) {
      control_.poll();
      for (std::size_t member = sample.size(); member-- > 0;) decide(sink, member, sample);
      thin(sample, sets_);
    }
    for (const Member& member : sample) tally(member);
  }

  double states() const { return states_; }
  double moves() const { return moves_; }

 private:
  struct Member {
    std::vector<Word> remaining;
    std::vector<Word> maximal;  // Among the elements of the core that are gone.
    double weight;              // How many sets it stands for.
    double favour = 1;          // Its chance to stay in the sample goes by weight times this.
  };
  using Sample = std::vector<Member>;

  static constexpr double kHopeless = 1e18;

  // None if there are hopelessly many.
  Sample ideals_of_core() {
    const std::size_t words = outline_.size() / 64 + 1;
    Sample all, layer{{std::vector<Word>(words, ~Word{0}), std::vector<Word>(words), 1}};
    while (!layer.empty()) {
      control_.poll();
      all.insert(all.end(), layer.begin(), layer.end());
      for (Member& member : std::span(all).last(layer.size())) member.favour = 1;
      if (all.size() > 4 * sets_) thin(all, sets_);
      Sample next;
      for (const Member& member : layer) grow(member, next);
      layer = merged(std::move(next));
      for (Member& member : layer) member.favour = std::exp2(ways_on(member));
      thin(layer, ideals_);
      if (!layer.empty() && layer.front().weight > kHopeless) return {};
    }
    thin(all, sets_);
    return all;
  }

  bool is_ready(int element, const Member& member) const {
    return contains(member.remaining.data(), element) &&
           !nodes_[element].awaited.meets(member.remaining.data());
  }

  void each_ready_in_core(const Member& member, auto&& visit) const {
    std::vector<Word> candidates(member.remaining.size());
    core_.intersect(member.remaining.data(), candidates.data());
    each_ready(nodes_, member.remaining.data(), candidates, visit);
  }

  int ways_on(const Member& member) const {
    int ways = 0;
    each_ready_in_core(member, [&](int) { ++ways; });
    return ways;
  }

  Member without(int element, Member member) const {
    erase(member.remaining.data(), element);
    nodes_[element].sources.erase_from(member.remaining.data());
    return member;
  }

  void grow(const Member& member, Sample& next) const {
    each_ready_in_core(member, [&](int element) {
      Member& child = next.emplace_back(without(element, member));
      nodes_[element].awaited.erase_from(child.maximal.data());
      insert(child.maximal.data(), element);
      int ways = 0;
      for (const Word word : child.maximal) ways += count_bits(word);
      child.weight /= ways;
    });
  }

  // The member keeps the sink if it can. If it can also lose it, a new member does.
  void decide(int sink, std::size_t member, Sample& sample) const {
    if (!is_ready(sink, sample[member])) return;
    if (!nodes_[sink].sources.meets(sample[member].remaining.data()))
      return erase(sample[member].remaining.data(), sink);
    Member child = without(sink, sample[member]);
    bool frees_kept_sink = false;
    nodes_[sink].sinks.each_in(child.remaining.data(), [&](int other) {
      frees_kept_sink |= other < sink && !nodes_[other].predecessors.meets(child.remaining.data());
    });
    if (!frees_kept_sink) sample.push_back(std::move(child));
  }

  // Systematic resampling: a member gets the weight of the evenly spaced marks that hit it.
  void thin(Sample& sample, std::size_t size) {
    if (sample.size() <= size) return;
    double spacing = 0;
    for (const Member& member : sample)
      spacing += member.weight * member.favour / static_cast<double>(size);
    double position = static_cast<double>(random_()) / (std::minstd_rand::max() + 1.0);
    for (Member& member : sample) {
      position += member.weight * member.favour / spacing;
      const double marks = std::floor(position);
      position -= marks;
      member.weight = marks * spacing / member.favour;
    }
    std::erase_if(sample, [](const Member& member) { return member.weight == 0; });
    if (!std::isfinite(spacing)) sample.resize(std::min(size, sample.size()));
  }

  static Sample merged(Sample sample) {
    std::ranges::sort(sample, {}, &Member::remaining);
    Sample distinct;
    for (Member& member : sample) {
      if (!distinct.empty() && distinct.back().remaining == member.remaining)
        distinct.back().weight += member.weight;
      else
        distinct.push_back(std::move(member));
    }
    return distinct;
  }

  // A set has a state for each number of holes, up to that of its sources.
  void tally(const Member& member) {
    const Word* const remaining = member.remaining.data();
    int sources = 0;
    for (int source = 0; source < outline_.sources; ++source)
      sources += contains(remaining, source);
    int moves = sources;
    for (int element = outline_.sources; element < outline_.size(); ++element)
      if (is_ready(element, member))
        moves += sources + 1 - nodes_[element].sources.count_in(remaining);
    states_ += member.weight * (sources + 1);
    moves_ += member.weight * moves;
  }

  const Outline& outline_;
  const std::vector<Node<0>> nodes_;
  Mask<0> core_;
  Control& control_;
  const std::size_t ideals_, sets_;  // The sample sizes for one layer, and for all.
  std::minstd_rand random_;
  double states_ = 0, moves_ = 0;
};

}  // namespace symcount::extensions
