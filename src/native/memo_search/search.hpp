// Counts or compiles exact covers by branching, splitting into components, and memoising.
//
// Every thread runs the whole search on one memo. A thread puts off a subproblem that another has
// claimed; when it comes back, it finds the count or joins in. This is Weill's scheme, from "The
// ABDADA distributed minimax search algorithm". Claims only order the work, never decide a count.
#pragma once

#include <mutex>

#include "memo_search/residual.hpp"
#include "memo_search/values.hpp"
#include "support/team.hpp"

namespace symcount::memo_search {

struct Shared {
  const Matrix& matrix;
  Control& control;
  Memo memo{control};
  std::vector<std::atomic<Word>> claims{};  // Hashes; empty while one thread works alone.
  std::atomic<bool> finished{false};
  // After a stop, the most that one thread had counted, without the weights that lead to it.
  Integer found{};
  std::mutex mutex{};
};

// `Values` is `Counts` or `Nodes`.
template <class Values>
class Search {
 public:
  using Value = Values::Value;

  // Gives up after `patience` steps.
  Search(Shared& shared, const Values& values, std::uint64_t patience)
      : shared_(shared),
        matrix_(shared.matrix),
        values_(values),
        patience_(patience),
        residual_(matrix_),
        stack_(shared.control),
        parts_(shared.control),
        postponed_(shared.control) {}

  // Nothing if it gave up, or if another thread finished first.
  std::optional<Value> run() try {
    const Window open = stack_.make(0, matrix_.primary.size());
    std::fill_n(open.data, open.size(), 0);
    for (std::size_t literal = 0; literal < matrix_.literals.size(); ++literal)
      open[literal >> 6] |= bit(literal);
    return product(open, nullptr);
  } catch (const Abandoned&) {
    return {};
  } catch (...) {
    const std::lock_guard lock(shared_.mutex);
    shared_.found = std::max(shared_.found, found_);
    throw;
  }

 private:
  struct Abandoned {};
  static constexpr std::uint64_t kBatch = 20'000, kWorthClaiming = 4'000, kWorthKeeping = 300;
  static constexpr std::uint64_t kLookup = 25, kNanosecondsAStep = 5;
  static constexpr std::size_t kDeepest = 1'000'000;  // Well within a thread's stack.

  // The value of a set that the residual mirrors. The set is used up. If it proves to be the one
  // component `missed`, which the memo is known to lack, then the caller stores the value.
  Value product(Window open, const Memo::Key* missed) {
    if (!residual_.propagate(open)) return 0;
    typename Values::Product result(values_);
    for (const int option : residual_.forced()) work(result.times(-1 - option, values_.of(option)));
    open.trim();
    const std::size_t first = parts_.size();
    residual_.split(open, stack_, parts_);
    const std::size_t fresh = parts_.size(), waiting = postponed_.size();
    const auto multiply = [&](int index, bool may_postpone) {
      const Window part = parts_[index];
      const Memo::Key key = part.key();
      if (missed && key.hash == missed->hash && std::ranges::equal(key.words, missed->words))
        work(result.times(index, sum(part)));
      else if (const auto known = find(key))
        work(result.times(index, *known));
      else if (may_postpone && claimed(key))
        postponed_.push_back(index);
      else
        work(result.times(index, compute(key, [&] { return sum(part); })));
    };
    try {
      for (std::size_t index = first; index < fresh && !result.vanishes(); ++index)
        multiply(index, true);
      for (std::size_t next = waiting; next < postponed_.size() && !result.vanishes(); ++next)
        multiply(postponed_[next], false);
    } catch (...) {
      if (fresh - first > 1) found_ = 0;  // Another component may have no cover.
      throw;
    }
    postponed_.resize(waiting);
    parts_.resize(first);
    return result.close();
  }

  // The value of a component, as a sum over the options of one item.
  Value sum(Window open) {
    typename Values::Sum total(values_);
    const std::size_t first = postponed_.size();
    const int item = residual_.choose(open);
    try {
      for (const Block block : matrix_.literals[item].holders)
        for_each_bit(block.word, residual_.live(block), [&](int option) {
          if (!add_branch(total, open, option, true)) postponed_.push_back(option);
        });
      for (; postponed_.size() > first; postponed_.pop_back())
        add_branch(total, open, postponed_.back(), false);
    } catch (...) {
      if constexpr (std::is_same_v<Value, Integer>) found_ += total.close();
      throw;
    }
    return total.close();
  }

  // False if the branch was left to the thread that has claimed it.
  bool add_branch(Values::Sum& total, Window open, int option, bool may_postpone) {
    const WindowStack::Scope scope(stack_);
    Window rest = stack_.copy(open);
    residual_.close(rest, option, [](int) {});
    rest.trim();
    const Memo::Key key = rest.key();
    auto value = rest.size() ? find(key) : Values::empty();
    if (!value) {
      if (may_postpone && claimed(key)) return false;
      value = compute(key, [&] {
        const std::size_t mark = residual_.mark();
        const Window next = stack_.copy(open);
        residual_.close(next, option, [&](int literal) { residual_.kill(literal); });
        Value result = product(next, &key);
        residual_.undo(mark);
        return result;
      });
    }
    work(total.add(option, *value));
    return true;
  }

  // Claims a subproblem if those at its depth have been costly, solves it, and stores the value.
  template <class Solve>
  Value compute(const Memo::Key& key, Solve&& solve) {
    if (depth_ == kDeepest) throw std::bad_alloc();
    if (depth_ == efforts_.size()) efforts_.push_back(kBatch);
    const bool claiming = worth_claiming();
    if (claiming) claim(key).store(key.hash, std::memory_order_relaxed);
    const std::uint64_t start = residual_.steps;
    ++depth_;
    Value result = solve();
    --depth_;
    const std::uint64_t effort = residual_.steps - start;
    efforts_[depth_] = (7 * efforts_[depth_] + effort) / 8;
    if (result || effort > kWorthKeeping) shared_.memo.store(key, result, effort);
    if (claiming) claim(key).store(0, std::memory_order_relaxed);
    residual_.steps += kLookup;
    return result;
  }

  bool worth_claiming() const {
    return !shared_.claims.empty() &&
           (depth_ == efforts_.size() || efforts_[depth_] > kWorthClaiming);
  }
  std::atomic<Word>& claim(const Memo::Key& key) const {
    return shared_.claims[key.hash % shared_.claims.size()];
  }
  bool claimed(const Memo::Key& key) const {
    return worth_claiming() && claim(key).load(std::memory_order_relaxed) == key.hash;
  }

  std::optional<Value> find(const Memo::Key& key) {
    work(kLookup + key.words.size());
    if (auto stored = shared_.memo.find(key)) return Values::recalled(std::move(*stored));
    return {};
  }

  void work(std::uint64_t steps) {
    residual_.steps += steps;
    if (residual_.steps - booked_ < kBatch) return;
    shared_.control.spend((residual_.steps - booked_) * kNanosecondsAStep);
    booked_ = residual_.steps;
    if (booked_ > patience_ || shared_.finished.load(std::memory_order_relaxed)) throw Abandoned{};
  }

  Shared& shared_;
  const Matrix& matrix_;
  Values values_;
  const std::uint64_t patience_;
  Residual residual_;
  WindowStack stack_;
  ChargedVector<Window> parts_;
  ChargedVector<int> postponed_;        // Options of a sum, and places of a product's parts.
  std::vector<std::uint64_t> efforts_;  // A running mean of the steps of a subproblem, by depth.
  std::size_t depth_ = 0;
  std::uint64_t booked_ = 0;
  Integer found_;
};

struct Outcome {
  Integer count;
  std::size_t entries, evictions;
};

// One thread starts alone. If that takes long, all start afresh with what the memo has by then.
template <class Values>
Values::Value search(Shared& shared, const Values& values) {
  constexpr std::uint64_t kAlone = 500'000, kEndless = UINT64_MAX;
  const int threads = shared.control.threads();
  auto total = Search(shared, values, threads > 1 ? kAlone : kEndless).run();
  if (!total) {
    shared.claims = std::vector<std::atomic<Word>>(1024 * threads);
    Team(shared.control).run([&](int) {
      auto result = Search(shared, values, kEndless).run();
      if (result && !shared.finished.exchange(true)) total = std::move(result);
    });
  }
  return *total;
}

// What an attempt that ran out of work leaves to the next on the same problem. Other engines run
// meanwhile, so that is nothing unless it is a small share of the memory.
struct Notes {
  std::vector<Word> memo;
};

// If it is stopped, and no weight is below 1, it leaves a lower bound in `found`.
inline Outcome count(const Problem& problem, Notes& notes, Integer& found, Control& control) {
  const std::size_t spare_bytes = control.memory_left() / 32;
  const Matrix matrix(problem);
  Shared shared{matrix, control};
  shared.memo.restore(std::exchange(notes.memo, {}));
  try {
    return {search(shared, Counts(matrix)), shared.memo.size(), shared.memo.evictions()};
  } catch (const OutOfWork&) {
    notes.memo = shared.memo.saved(spare_bytes);
    found = shared.found;
    throw;
  } catch (...) {
    found = shared.found;
    throw;
  }
}

// The choices are the options. The memo makes way before the circuit is evaluated.
inline std::unique_ptr<Compiled> record(const Problem& problem, Control& control) {
  circuit::Builder builder(problem.options.size(), control);
  const circuit::Node root = [&] {
    const Matrix matrix(problem);
    Shared shared{matrix, control};
    return search(shared, Nodes(matrix, builder));
  }();
  return builder.finish(root, problem.weights);
}

}  // namespace symcount::memo_search
