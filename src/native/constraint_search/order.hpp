// Which item to branch on, and into which parts.
//
// Source: Boussemart and others, "Boosting systematic search by weighting constraints".
#pragma once

#include "constraint_search/propagation.hpp"

namespace symcount::constraint_search {

enum class Rule {
  first,     // In the order of the variables.
  smallest,  // The fewest options.
  failing,   // The fewest options for each failure that the item had a part in.
};

struct Strategy {
  Rule rule;
  bool any_item;  // Whether derived variables and groups rank with the other variables.
  std::vector<double> failures;  // By item, as learnt so far; or empty.
};

class Order {
 public:
  Order(const Model& model, const Strategy& strategy)
      : rule_(strategy.rule), failures_(strategy.failures) {
    failures_.resize(model.items(), 1);
    for (int item = 0; item < model.items(); ++item) {
      const bool is_group = item >= model.variables();
      if (!is_group || (strategy.any_item && model.counted[item])) items.push_back(item);
      const bool waits = !strategy.any_item && !is_group && model.network.derived[item];
      ranks_.push_back(Word(2 * !model.counted[item] + waits) << 62 | item);
    }
  }

  // Moves the items that are decided to the front, and gives the others.
  static std::span<int> open(Propagation& state, std::span<int> items) {
    std::size_t decided = 0;
    for (int& place : items) {
      const int item = place;
      const bool done =
          item < state.model.variables() ? state.fixed(item) : state.options(item) < 2;
      place = items[decided], items[decided] = item;
      decided += done;
    }
    state.work += 2 * items.size();
    return items.subspan(decided);
  }

  // One of some open items: a counted one, while there is any.
  int choose(Propagation& state, std::span<const int> open) const {
    Word best = ~Word{0};
    for (const int item : open) {
      float score = rule_ == Rule::first ? 0 : state.options(item);
      if (rule_ == Rule::failing) score /= static_cast<float>(failures_[item]);
      best = std::min(best, ranks_[item] | Word{std::bit_cast<std::uint32_t>(score)} << 31);
    }
    state.work += 3 * open.size();
    return best & 0x7fffffff;
  }

  // The part of an item's options that starts at `low` or later; its `low` is -1 if none does.
  // Parts are single options, or halves where there are many.
  static Decision part(const Propagation& state, int item, int low) {
    low = state.next_option(item, low);
    if (low < 0 || item >= state.model.variables() || state.size(item) <= kMostParts)
      return {item, low, low};
    const int middle = (state.min(item) + state.max(item)) / 2;
    return {item, low, low <= middle ? middle : state.max(item)};
  }

  static std::vector<Decision> parts(const Propagation& state, int item) {
    std::vector<Decision> all;
    for (Decision next{item, 0, -1}; (next = part(state, item, next.high + 1)).low >= 0;)
      all.push_back(next);
    return all;
  }

  void learn(const Propagation& failed) {
    if (rule_ != Rule::failing) return;
    for (const int item : failed.culprits()) ++failures_[item];
  }
  const std::vector<double>& failures() const { return failures_; }

  std::vector<int> items;  // All that it may choose. The search permutes them.

 private:
  static constexpr int kMostParts = 32;

  Rule rule_;
  std::vector<double> failures_;
  std::vector<Word> ranks_;  // By item: its class, room for a score, and its number.
};

}  // namespace symcount::constraint_search
