#include "constraint_search/search.hpp"

#include <limits>

namespace symcount::constraint_search {
namespace {

constexpr double kShareOfWork = 1.0 / 256, kMostCredit = 2e7;
constexpr std::uint64_t kNodeWork = 100, kCacheWork = 200, kWorkBetweenShares = 100'000;

// Eight classes for each doubling of the number of open items.
constexpr int kSizeClasses = 256;
int size_class(std::size_t items) {
  const int shift = std::max(highest(items) - 3, 0);
  return 8 * shift + (items >> shift);
}

}  // namespace

template <class Ledger>
Search<Ledger>::Search(const Model& model, const Strategy& strategy, bool thorough, Ledger ledger,
                       Memo& memo, Agenda* agenda, Control& control)
    : model_(model),
      thorough_(thorough),
      ledger_(std::move(ledger)),
      memo_(memo),
      agenda_(agenda),
      state_(model, control),
      order_(model, strategy),
      components_(state_),
      accounts_(kSizeClasses),
      sizes_(control),
      keys_(control) {}

template <class Ledger>
auto Search<Ledger>::solve(const Branch& branch) -> Value {
  const Store::Mark root = state_.mark();
  path_.clear(), partial_ = 0;
  for (const Decision decision : branch) path_.push_back({decision, false});
  const std::uint64_t start = state_.work;
  const bool alive = state_.follow(branch);
  next_share_ = state_.work + (thorough_ ? 0 : kWorkBetweenShares + state_.work - start);
  auto sum = ledger_.open();
  if (alive) add(sum, order_.items);
  state_.undo(root);
  return ledger_.close(std::move(sum));
}

template <class Ledger>
void Search<Ledger>::add(Ledger::Sum& sum, std::span<int> items) {
  const std::span<int> open = Order::open(state_, items);
  Value rest = Ledger::one();
  if (open.size() == 1 && state_.unwatched(open[0])) {
    rest = of_free(open[0]);
  } else if (!open.empty()) {
    Account& account = accounts_[size_class(open.size())];
    const std::uint64_t start = state_.work;
    rest = thorough_ || account.credit > 0 ? by_components(open, account) : by_branching(open);
    account.credit = std::min(account.credit + kShareOfWork * (state_.work - start), kMostCredit);
  }
  ledger_.add(sum, std::move(rest), items.first(items.size() - open.size()), state_);
}

template <class Ledger>
auto Search<Ledger>::by_components(std::span<int> open, Account& account) -> Value {
  const std::size_t first = sizes_.size(), shareable = shareable_;
  const std::uint64_t before = state_.work;
  components_.split(open, sizes_);
  account.credit -= state_.work - before;
  Value product = Ledger::one();
  for (std::size_t k = first; k < sizes_.size() && product; ++k) {
    const std::span<int> component = open.first(sizes_[k]);
    open = open.subspan(component.size());
    shareable_ = open.empty() ? shareable : std::min(shareable, path_.size());
    const std::uint64_t start = state_.work;
    const bool is_free = component.size() == 1 && state_.unwatched(component[0]);
    Value factor = Ledger::one();
    try {
      factor = is_free ? of_free(component[0]) : by_cache(component);
    } catch (...) {  // A later component may have no solution.
      if constexpr (std::is_same_v<Value, Integer>) finished_ *= open.empty() ? product : 0;
      throw;
    }
    // Unsplit, it would have been counted for each solution of the components before it.
    account.credit += (Ledger::magnitude(product) - 1) * (state_.work - start + kNodeWork);
    ledger_.multiply(product, factor, state_);
  }
  sizes_.resize(first), shareable_ = shareable;
  return product;
}

template <class Ledger>
auto Search<Ledger>::by_cache(std::span<int> component) -> Value {
  Account& account = accounts_[size_class(component.size())];
  const std::uint64_t start = state_.work;
  const auto words = components_.key(component);
  Memo::Key key(words);
  state_.work += kCacheWork;
  account.credit -= state_.work - start;
  if (auto known = memo_.find(key)) {
    account.credit += account.work / std::max(account.misses, 1.0);
    return Ledger::restored(*std::move(known));
  }
  const std::size_t at = keys_.size();
  keys_.insert(keys_.end(), words.begin(), words.end());
  Value total = by_branching(component);
  key.words = std::span(keys_).subspan(at);
  if (path_.size() >= partial_) memo_.store(key, Ledger::stored(total), state_.work - start);
  keys_.resize(at);
  account.work += state_.work - start, ++account.misses;
  return total;
}

template <class Ledger>
auto Search<Ledger>::by_branching(std::span<int> open) -> Value {
  if (agenda_ && agenda_->hungry() && state_.work >= next_share_) share();
  const int item = order_.choose(state_, open);
  const bool counted = model_.counted[item];  // If not, one solution is all that we need.
  const Store::Mark mark = state_.mark();
  const std::size_t depth = path_.size();
  auto total = ledger_.open();
  path_.emplace_back();
  for (Decision part = Order::part(state_, item, 0); part.low >= 0;) {
    const Decision next = Order::part(state_, item, part.high + 1);
    path_[depth] = {part, counted && next.low >= 0};
    try {
      if (state_.decide(part))
        add(total, open);
      else
        order_.learn(state_);
    } catch (...) {
      if constexpr (std::is_same_v<Value, Integer>) finished_ += total;
      throw;
    }
    state_.undo(mark);
    partial_ = std::min(partial_, depth + 1);
    if (counted ? !path_[depth].has_rest : bool(total)) break;
    part = next;
  }
  path_.pop_back();
  return ledger_.close(std::move(total));
}

template <class Ledger>
auto Search<Ledger>::of_free(int v) -> Value {
  return model_.counted[v] ? ledger_.of_free(state_, v) : Ledger::one();
}

template <class Ledger>
void Search<Ledger>::share() {
  next_share_ = state_.work + (thorough_ ? 0 : kWorkBetweenShares + 100 * path_.size());
  Branch branch;
  for (Step& step : std::span(path_).first(std::min(shareable_, path_.size()))) {
    branch.push_back(step.decision);
    if (!std::exchange(step.has_rest, false)) continue;
    branch.back() = {step.decision.item, step.decision.high + 1, std::numeric_limits<int>::max()};
    partial_ = std::max(partial_, branch.size());
    return agenda_->give(std::move(branch));
  }
}

template class Search<Counting>;
template class Search<Recording>;

}  // namespace symcount::constraint_search
