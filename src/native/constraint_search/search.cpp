#include "constraint_search/search.hpp"

#include <cmath>
#include <limits>

namespace symcount::constraint_search {
namespace {

constexpr double kShareOfWork = 1.0 / 256, kMostCredit = 2e7;
constexpr std::uint64_t kNodeWork = 100, kCacheWork = 200, kWorkBetweenShares = 100'000;

// About how many solutions a count stands for.
double magnitude(const Integer& count) {
  if (count.words().size() > 1) return 1e18;
  return std::abs(static_cast<double>(static_cast<std::int64_t>(count.word(0))));
}

// Eight classes for each doubling of the number of open items.
constexpr int kSizeClasses = 256;
int size_class(std::size_t items) {
  const int shift = std::max(highest(items) - 3, 0);
  return 8 * shift + (items >> shift);
}

}  // namespace

Search::Search(const Model& model, const Strategy& strategy, bool thorough, Memo& memo,
               Agenda& agenda, Control& control)
    : model_(model),
      thorough_(thorough),
      weighted_(std::ranges::any_of(model.network.weights, [](auto& w) { return !w.empty(); })),
      memo_(memo),
      agenda_(agenda),
      state_(model, control),
      order_(model, strategy),
      components_(state_),
      accounts_(kSizeClasses),
      sizes_(control),
      keys_(control) {}

void Search::serve() {
  const Store::Mark root = state_.mark();
  while (const auto branch = agenda_.take()) {
    path_.clear(), partial_ = 0;
    for (const Decision decision : *branch) path_.push_back({decision, false});
    const std::uint64_t start = state_.work;
    const bool alive = state_.follow(*branch);
    next_share_ = state_.work + (thorough_ ? 0 : kWorkBetweenShares + state_.work - start);
    agenda_.finish(alive ? count(order_.items) : 0);
    state_.undo(root);
  }
}

Integer Search::count(std::span<int> items) {
  const std::span<int> open = Order::open(state_, items);
  Integer total = 1;
  if (open.size() == 1 && state_.unwatched(open[0])) {
    total = of_free(open[0]);
  } else if (!open.empty()) {
    Account& account = accounts_[size_class(open.size())];
    const std::uint64_t start = state_.work;
    total = thorough_ || account.credit > 0 ? by_components(open, account) : by_branching(open);
    account.credit = std::min(account.credit + kShareOfWork * (state_.work - start), kMostCredit);
  }
  if (weighted_)
    for (const int item : items.first(items.size() - open.size()))
      if (item < model_.variables() && !model_.network.weights[item].empty()) {
        total *= model_.network.weights[item][state_.min(item)];
        state_.work += 5 * total.words().size();
      }
  return total;
}

Integer Search::by_components(std::span<int> open, Account& account) {
  const std::size_t first = sizes_.size(), shareable = shareable_;
  const std::uint64_t before = state_.work;
  components_.split(open, sizes_);
  account.credit -= state_.work - before;
  Integer product = 1;
  for (std::size_t k = first; k < sizes_.size() && product; ++k) {
    const std::span<int> component = open.first(sizes_[k]);
    open = open.subspan(component.size());
    shareable_ = open.empty() ? shareable : std::min(shareable, path_.size());
    const std::uint64_t start = state_.work;
    const bool is_free = component.size() == 1 && state_.unwatched(component[0]);
    const Integer factor = is_free ? of_free(component[0]) : by_cache(component);
    // Unsplit, it would have been counted for each solution of the components before it.
    account.credit += (magnitude(product) - 1) * (state_.work - start + kNodeWork);
    product *= factor;
    state_.work += 5 * product.words().size() * factor.words().size();
  }
  sizes_.resize(first), shareable_ = shareable;
  return product;
}

Integer Search::by_cache(std::span<int> component) {
  Account& account = accounts_[size_class(component.size())];
  const std::uint64_t start = state_.work;
  const auto words = components_.key(component);
  Memo::Key key(words);
  state_.work += kCacheWork;
  account.credit -= state_.work - start;
  if (auto known = memo_.find(key)) {
    account.credit += account.work / std::max(account.misses, 1.0);
    return *std::move(known);
  }
  const std::size_t at = keys_.size();
  keys_.insert(keys_.end(), words.begin(), words.end());
  Integer total = by_branching(component);
  key.words = std::span(keys_).subspan(at);
  if (path_.size() >= partial_) memo_.store(key, total, state_.work - start);
  keys_.resize(at);
  account.work += state_.work - start, ++account.misses;
  return total;
}

Integer Search::by_branching(std::span<int> open) {
  if (agenda_.hungry() && state_.work >= next_share_) share();
  const int item = order_.choose(state_, open);
  const bool counted = model_.counted[item];  // If not, one solution is all that we need.
  const Store::Mark mark = state_.mark();
  const std::size_t depth = path_.size();
  Integer total;
  path_.emplace_back();
  for (Decision part = Order::part(state_, item, 0); part.low >= 0;) {
    const Decision next = Order::part(state_, item, part.high + 1);
    path_[depth] = {part, counted && next.low >= 0};
    if (state_.decide(part))
      total += count(open);
    else
      order_.learn(state_);
    state_.undo(mark);
    partial_ = std::min(partial_, depth + 1);
    if (counted ? !path_[depth].has_rest : bool(total)) break;
    part = next;
  }
  path_.pop_back();
  return total;
}

Integer Search::of_free(int v) const {
  if (!model_.counted[v]) return 1;
  const std::vector<Integer>& weights = model_.network.weights[v];
  if (weights.empty()) return state_.size(v);
  Integer total;
  state_.for_each_value(v, [&](int value) { total += weights[value]; });
  return total;
}

void Search::share() {
  next_share_ = state_.work + (thorough_ ? 0 : kWorkBetweenShares + 100 * path_.size());
  Branch branch;
  for (Step& step : std::span(path_).first(std::min(shareable_, path_.size()))) {
    branch.push_back(step.decision);
    if (!std::exchange(step.has_rest, false)) continue;
    branch.back() = {step.decision.item, step.decision.high + 1, std::numeric_limits<int>::max()};
    partial_ = std::max(partial_, branch.size());
    return agenda_.give(std::move(branch));
  }
}

}  // namespace symcount::constraint_search
