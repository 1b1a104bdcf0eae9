// Estimates the work of the sweep, or of the search over components, from a sample of their sets.
//
// Idea: what remains of an order is closed upwards, and holds each source whose successors it
// holds. Such sets are the leaves of a binary tree: an undecided element either joins the set with
// all above it, or stays out with all below it. If only neighbours of the set are asked, the leaves
// are the connected sets, on which the search branches. The nodes of the tree are stratified by
// their number of undecided elements, and each stratum keeps a weighted sample, so the rare
// branches that decide little and hold most of the leaves are not lost.
//
// Cost: a few passes over a bit set for each member of each stratum, and for connected sets a
// walk through the undecided elements.
// Source: Chen's heuristic sampling, a stratified form of Knuth's estimate of a search tree.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <utility>

#include "support/control.hpp"
#include "support/outline.hpp"

namespace symcount::extensions {

class SizeEstimate {
 public:
  SizeEstimate(const Outline& outline, bool connected, std::size_t sample_size, Control& control)
      : outline_(outline),
        connected_(connected),
        successors_(outline.size()),
        strata_(outline.size() + 1),
        sample_size_(sample_size),
        stride_(outline.size() / kMostLandmarks + 1) {
    const Set none(outline.size() / 64 + 1);
    Member root{none, none, none, 1};
    for (int element = 0; element < outline.size(); ++element) {
      insert(root.undecided, element);
      if (!connected && !outline.is_sink(element)) insert(root.eligible, element);
      for (const int below : outline.predecessors[element]) successors_[below].push_back(element);
    }
    for (int landmark = 0; landmark < outline.size(); landmark += stride_) {
      control.poll();
      Set rest = root.undecided;
      exclude(landmark, rest);
      not_below_.push_back(std::move(rest));
    }
    keep(std::move(root));
    for (int stratum = outline.size(); stratum > 0; --stratum) {
      control.poll();
      thin(strata_[stratum], sample_size);
      for (Member& member : std::exchange(strata_[stratum], {})) {
        if (member.weight > kHopeless) {
          states_ = moves_ = lookups_ = pairs_ = INFINITY;
          return;
        }
        branch(std::move(member));
      }
    }
    for (const Member& leaf : strata_[0]) tally(leaf);
  }

  // A set has a state for each number of holes. A look-up serves one move from all of them.
  double states() const { return states_; }
  double moves() const { return moves_; }
  double lookups() const { return lookups_; }
  // The products that it takes to interleave the components that moves leave.
  double pairs() const { return pairs_; }

 private:
  using Set = std::vector<Word>;
  struct Member {
    Set inside, undecided;
    Set eligible;   // The elements on which it may branch.
    double weight;  // How many nodes of the tree it stands for.
  };
  using Sample = std::vector<Member>;

  static constexpr double kHopeless = 1e18;
  static constexpr int kMostLandmarks = 1024;

  static bool contains(const Set& set, int element) {
    return extensions::contains(set.data(), element);
  }
  static void insert(Set& set, int element) { extensions::insert(set.data(), element); }
  static bool is_empty(const Set& set) { return std::ranges::none_of(set, std::identity()); }

  // The last element on which to branch, or -1. A connected set may start with any.
  int next_element(const Member& member) const {
    const bool empty = connected_ && is_empty(member.inside);
    for (std::size_t index = member.inside.size(); index-- > 0;)
      if (const Word word = member.undecided[index] & (empty ? ~Word{0} : member.eligible[index]))
        return static_cast<int>(64 * index) + 63 - std::countl_zero(word);
    return -1;
  }

  void branch(Member member) {
    const int element = next_element(member);
    const bool starts = is_empty(member.inside);
    Member with = member;
    if (include(element, with)) {
      if (connected_ && starts) drop_unreachable(with);
      keep(std::move(with));
    }
    exclude(element, member.undecided);
    if (connected_ && !starts) drop_unreachable(member);
    keep(std::move(member));
  }

  // False if this brings in all successors of a source that stays out.
  bool include(int first, Member& member) const {
    for (Elements waiting{first}; !waiting.empty();) {
      const int element = waiting.back();
      waiting.pop_back();
      if (contains(member.inside, element)) continue;
      if (!contains(member.undecided, element)) return false;
      erase(member.undecided.data(), element);
      insert(member.inside, element);
      waiting.insert(waiting.end(), successors_[element].begin(), successors_[element].end());
      const auto is_inside = [&](int other) { return contains(member.inside, other); };
      for (const int below : outline_.predecessors[element]) {
        insert(member.eligible, below);
        if (outline_.is_source(below) && std::ranges::all_of(successors_[below], is_inside))
          waiting.push_back(below);
      }
    }
    return true;
  }

  // Walks down, but only as far as the landmarks, so a long order takes few steps.
  void exclude(int first, Set& undecided) const {
    for (Elements waiting{first}; !waiting.empty();) {
      const int element = waiting.back();
      waiting.pop_back();
      if (!contains(undecided, element)) continue;
      if (element % stride_ == 0 && element / stride_ < std::ssize(not_below_)) {
        std::ranges::transform(undecided, not_below_[element / stride_], undecided.begin(),
                               std::bit_and());
      } else {
        erase(undecided.data(), element);
        for (const int below : outline_.predecessors[element]) waiting.push_back(below);
      }
    }
  }

  // Takes the components that hold some of `starts` out of `rest`, and returns them.
  Set take_components(const Set& starts, Set& rest) {
    Set taken(rest.size());
    const auto take = [&](int element) {
      if (!contains(rest, element)) return;
      erase(rest.data(), element);
      insert(taken, element);
      reached_.push_back(element);
    };
    for (std::size_t index = 0; index < rest.size(); ++index)
      while (const Word word = starts[index] & rest[index])
        take(static_cast<int>(64 * index) + std::countr_zero(word));
    while (!reached_.empty()) {
      const int element = reached_.back();
      reached_.pop_back();
      for (const int below : outline_.predecessors[element]) take(below);
      for (const int above : successors_[element]) take(above);
    }
    return taken;
  }

  // What cannot join the set must not count for its stratum.
  void drop_unreachable(Member& member) {
    member.undecided = take_components(member.eligible, member.undecided);
  }

  // The leaves make stratum 0.
  void keep(Member member) {
    int stratum = 0;
    if (next_element(member) >= 0)
      for (const Word word : member.undecided)
        if (word) stratum += count_bits(word);
    const std::size_t size = stratum ? sample_size_ : 4 * sample_size_;
    strata_[stratum].push_back(std::move(member));
    if (strata_[stratum].size() > 4 * size) thin(strata_[stratum], size);
  }

  // Systematic resampling: a member gets the weight of the evenly spaced marks that hit it.
  void thin(Sample& sample, std::size_t size) {
    if (sample.size() <= size) return;
    double spacing = 0;
    for (const Member& member : sample) spacing += member.weight / static_cast<double>(size);
    double position = static_cast<double>(random_()) / (std::minstd_rand::max() + 1.0);
    for (Member& member : sample) {
      position += member.weight / spacing;
      const double marks = std::floor(position);
      position -= marks;
      member.weight = marks * spacing;
    }
    std::erase_if(sample, [](const Member& member) { return member.weight == 0; });
  }

  void tally(const Member& leaf) {
    const auto is_inside = [&](int element) { return contains(leaf.inside, element); };
    const auto is_awaited = [&](int below) {
      return !outline_.is_source(below) && is_inside(below);
    };
    const int sources = sources_in(leaf.inside);
    Elements ready;
    states_ += leaf.weight * (sources + 1);
    moves_ += leaf.weight * sources;
    for (int element = outline_.sources; element < outline_.size(); ++element) {
      const Elements& below = outline_.predecessors[element];
      if (!is_inside(element) || std::ranges::any_of(below, is_awaited)) continue;
      const int filled = static_cast<int>(std::ranges::count_if(below, is_inside));
      moves_ += leaf.weight * (sources + 1 - filled);
      ready.push_back(element);
    }
    const double lookups = leaf.weight * static_cast<double>(ready.size());
    lookups_ += lookups;
    if (connected_ && lookups > 0)
      pairs_ += lookups * pairs_after(ready[random_() % ready.size()], leaf.inside);
  }

  int sources_in(const Set& set) const {
    int sources = 0;
    for (int source = 0; source < outline_.sources; ++source) sources += contains(set, source);
    return sources;
  }

  // Each component is interleaved with the rest, for each number of holes in either.
  double pairs_after(int move, Set rest) {
    erase(rest.data(), move);
    for (const int below : outline_.predecessors[move]) erase(rest.data(), below);
    double pairs = 0;
    int before = -1;  // The sources of the components so far. A lone sink is no component.
    for (int element = 0; element < outline_.sources + outline_.core; ++element) {
      if (!contains(rest, element)) continue;
      Set start(rest.size());
      insert(start, element);
      const int sources = sources_in(take_components(start, rest));
      pairs += (before + 1.0) * (sources + 1);
      before = std::max(before, 0) + sources;
    }
    return pairs;
  }

  const Outline& outline_;
  const bool connected_;
  std::vector<Elements> successors_;
  std::vector<Sample> strata_;
  const std::size_t sample_size_;
  const int stride_;            // Each multiple of this is a landmark.
  std::vector<Set> not_below_;  // For each landmark.
  Elements reached_;
  std::minstd_rand random_;
  double states_ = 0, moves_ = 0, lookups_ = 0, pairs_ = 0;
};

}  // namespace symcount::extensions
