// The options that are still live in one thread's search, and what follows from them.
//
// A set of open literals stands for a subproblem: cover its primary items with the options that
// lie within it. The residual mirrors the set at hand, in that an option of an open primary item is
// live if and only if it lies within the set.
#pragma once

#include <climits>

#include "memo_search/matrix.hpp"
#include "support/popcount.hpp"

namespace symcount::memo_search {

class Residual {
 public:
  explicit Residual(const Matrix& matrix)
      : matrix_(matrix),
        live_(matrix.options.size() / 64 + 1, ~Word{0}),
        trail_(matrix.options.size() + 1),
        degree_(matrix.literals.size()),
        reached_(matrix.primary.size()),
        pending_(matrix.literals.size()) {
    for (std::size_t literal = 0; literal < degree_.size(); ++literal) recount(literal);
    full_degree_ = degree_;
  }

  std::uint64_t steps = 0;  // Words visited, roughly.

  Word live(Block options) const { return live_[options.word] & options.mask; }
  std::size_t mark() const { return trailed_; }
  void undo(std::size_t mark) {
    for (; trailed_ > mark; --trailed_)
      live_[trail_[trailed_ - 1].word] |= trail_[trailed_ - 1].mask;
  }

  // Takes out of `open` the literals that clash with the option, and tells `closed` of each.
  template <class Closed>
  void close(Window open, int option, Closed&& closed) const {
    for (const auto [word, mask] : matrix_.options[option].literals) {
      const Word plain = mask & ~matrix_.colourable[word];
      open[word] &= ~plain;
      for_each_bit(word, plain, closed);
      for_each_bit(word, mask & ~plain, [&](int own) {
        const auto& literal = matrix_.literals[own];
        for (int other = literal.first; other <= literal.last; ++other)
          if (open.has(other) && (other != own || !literal.coloured)) {
            open.erase(other);
            closed(other);
          }
      });
    }
  }

  // Kills the options that have the literal.
  void kill(int literal) {
    const auto& holders = matrix_.literals[literal].holders;
    std::size_t trailed = trailed_;
    for (const Block block : holders) {
      const Word dying = live(block);
      live_[block.word] ^= dying;
      trail_[trailed] = {block.word, dying};
      trailed += dying != 0;
    }
    trailed_ = trailed;
    steps += holders.size() + 2;
  }

  // Takes forced options, listing them in `forced`, and drops secondary literals that no live
  // option has. False if some item cannot be covered. Passes run in alternate directions, so that
  // a chain of forced options takes few.
  SYMCOUNT_POPCOUNT bool propagate(Window open) noexcept {
    forced_ = 0;
    for (bool rising = true;; rising = !rising) {
      const std::size_t before = forced_;
      for (int place = 0; place < open.size(); ++place) {
        const int word = rising ? open.low + place : open.high - 1 - place;
        for (Word rest = open[word]; rest; rest &= open[word]) {
          const int literal =
              word * 64 + (rising ? std::countr_zero(rest) : std::bit_width(rest) - 1);
          rest ^= bit(literal);
          const int degree = recount(literal);
          if (degree > 1) continue;
          if (matrix_.primary[word] & bit(literal)) {
            if (!degree) return false;
            force(open, literal);
          } else if (!degree) {
            open.erase(literal);
          }
        }
      }
      if (forced_ == before) return true;
    }
  }
  // Valid until the next call of `split`.
  std::span<const int> forced() const { return {pending_.data(), forced_}; }

  // Appends the connected components of a propagated set.
  void split(Window open, WindowStack& stack, ChargedVector<Window>& parts) {
    const Window rest = stack.copy(open);
    int missing = 0;
    for (int word = open.low; word < open.high; ++word) {
      for_each_bit(word, open[word] & matrix_.colourable[word], [&](int literal) {
        if (inert(open, literal)) rest.erase(literal);
      });
      missing += std::popcount(rest[word]);
    }
    for (int word = open.low; word < open.high; ++word)
      while (const Word seeds = rest[word] & matrix_.primary[word]) {
        const std::size_t before = mark();
        const Window part = flood(word * 64 + std::countr_zero(seeds), rest, missing);
        undo(before);
        parts.push_back(part.data ? stack.copy(part) : open);
        if (!part.data) return;
        std::fill_n(part.data, part.size(), 0);
      }
  }

  // The item to branch on in a component, by the degrees of the last propagation through it. It
  // has the fewest options among the items that have lost some: staying next to what is decided
  // keeps the border short and cuts parts off. A cut item that alone joins large parts goes first.
  int choose(Window open) const {
    if (matrix_.thin && open.size() > kLong)
      if (const auto middle = bisect(open)) return *middle;
    int best = 0, least = INT_MAX;
    for (int word = open.low; word < open.high; ++word)
      for_each_bit(word, open[word] & matrix_.primary[word], [&](int item) {
        int score = degree_[item] + (degree_[item] == full_degree_[item] ? INT_MAX / 2 : 0);
        if (const int cuts_off = matrix_.literals[item].cuts_off; cuts_off >= kWorthCutting)
          score = -cuts_off;
        if (score < least) least = score, best = item;
      });
    return best;
  }

 private:
  static constexpr int kWorthCutting = 16;  // In items.
  static constexpr int kLong = 3;           // In words.

  [[gnu::always_inline]] int recount(int literal) {
    const auto& holders = matrix_.literals[literal].holders;
    int degree = 0;
    for (const Block block : holders) degree += std::popcount(live(block));
    steps += holders.size() + 2;
    return degree_[literal] = degree;
  }

  void force(Window open, int item) {
    const Block block = *std::ranges::find_if(matrix_.literals[item].holders,
                                              [&](Block options) { return live(options); });
    const int option = block.word * 64 + std::countr_zero(live(block));
    pending_[forced_++] = option;
    close(open, option, [&](int literal) { kill(literal); });
  }

  // The only colour left to an item constrains nothing, so it joins nothing.
  bool inert(Window open, int own) const {
    const auto& literal = matrix_.literals[own];
    for (int other = literal.first; other <= literal.last; ++other)
      if (other != own && open.has(other)) return false;
    return literal.coloured;
  }

  // Moves the component of `seed` from `rest` to `reached_`, killing its options, and returns a
  // view of it. Stops with an empty view as soon as it has `all` literals.
  Window flood(int seed, Window rest, int all) {
    int low = seed >> 6, high = low + 1, found = 0;
    const auto reach = [&](int word, Word mask) {
      reached_[word] |= mask;
      low = std::min(low, word), high = std::max(high, word + 1);
      for_each_bit(word, mask & rest[word], [&](int literal) { pending_[found++] = literal; });
      rest[word] &= ~mask;
    };
    reach(seed >> 6, bit(seed));
    for (int next = 0; next < found && found < all; ++next) {
      const auto& literal = matrix_.literals[pending_[next]];
      if (literal.first != literal.last)
        for (int other = literal.first; other <= literal.last; ++other)
          if (rest.has(other)) reach(other >> 6, bit(other));
      for (const Block block : literal.holders)
        for_each_bit(block.word, found < all ? live(block) : 0, [&](int option) {
          for (const auto [word, mask] : matrix_.options[option].literals) reach(word, mask);
          steps += 4;
        });
      kill(pending_[next]);
    }
    if (found < all) return {&reached_[low], low, high};
    std::fill(reached_.begin() + low, reached_.begin() + high, 0);
    return {};
  }

  // Cutting a long, thin component in two keeps keys short and the search shallow. The cut starts
  // at the roundest word near the middle, so that similar components are cut alike.
  std::optional<int> bisect(Window open) const {
    const unsigned from = open.low + open.size() / 4, to = open.high - open.size() / 4;
    for (int word = to & -std::bit_floor(from ^ to); word < open.high; ++word)
      if (const Word items = open[word] & matrix_.primary[word])
        return word * 64 + std::countr_zero(items);
    return {};
  }

  const Matrix& matrix_;
  std::vector<Word> live_;
  std::vector<Block> trail_;  // Killed options; each entry has at least one.
  std::size_t trailed_ = 0, forced_ = 0;
  std::vector<int> degree_, full_degree_;
  std::vector<Word> reached_;  // Zero between floods.
  std::vector<int> pending_;   // The queue of a flood, or the options that were forced.
};

}  // namespace symcount::memo_search
