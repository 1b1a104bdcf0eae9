#include "lifting/seeds.hpp"

#include <algorithm>

#include "cnf/propagator.hpp"

namespace symcount {
namespace {

constexpr std::uint64_t kProbeSteps = 1024;

int variables(const Guess& guess) { return static_cast<int>(guess.counted.size()) - 1; }

bool is_new(const Guess& guess, int literal) { return !guess.members[std::abs(literal)]; }

bool can_seed(const Guess& guess, Literals clause) {
  return std::ranges::all_of(clause, [&](int l) { return guess.counted[std::abs(l)]; }) &&
         std::ranges::any_of(clause, [&](int l) { return is_new(guess, l); });
}

// Keeps the first literal of each variable that is not yet a member.
class NewMembers {
 public:
  explicit NewMembers(const Guess& guess) : taken_(guess.members.begin(), guess.members.end()) {}

  void offer(int literal) {
    if (!std::exchange(taken_[std::abs(literal)], true)) literals.push_back(literal);
  }

  std::vector<int> literals;

 private:
  std::vector<int> taken_;
};

// The new literals of the clauses that pass a test.
std::vector<int> collect(const Guess& guess, auto test) {
  NewMembers found(guess);
  for (int c = 0; c < guess.clauses.size(); ++c) {
    guess.control.poll();
    if (const Literals clause = guess.clauses[c]; can_seed(guess, clause) && test(clause))
      for (int literal : clause) found.offer(literal);
  }
  return found.literals;
}

// For each slot, in how many clauses of at least this length its literal occurs.
std::vector<int> tally(const Guess& guess, std::size_t length) {
  std::vector<int> times(slots(variables(guess)));
  for (int c = 0; c < guess.clauses.size(); ++c)
    if (guess.clauses[c].size() >= length)
      for (int literal : guess.clauses[c]) ++times[slot(literal)];
  return times;
}

std::vector<int> demands_with(const Guess& guess, auto exempt) {
  const std::vector<int> in_long = tally(guess, 3), in_any = tally(guess, 1);
  return collect(guess, [&](Literals clause) {
    return clause.size() > 2 && std::ranges::all_of(clause, [&](int literal) {
             return in_any[slot(literal)] == in_long[slot(literal)] || exempt(std::abs(literal));
           });
  });
}

}  // namespace

std::vector<int> Guess::demands() const {
  return demands_with(*this, [](int) { return false; });
}

std::vector<int> Guess::demands_with_merged() const {
  return demands_with(*this, [&](int v) { return merged[v]; });
}

std::vector<int> Guess::merged_variables() const {
  std::vector<int> found = remaining_variables();
  std::erase_if(found, [&](int literal) { return !merged[std::abs(literal)]; });
  return found;
}

std::vector<int> Guess::remaining_variables() const {
  NewMembers found(*this);
  for (int literal : clauses.flat())
    if (counted[std::abs(literal)]) found.offer(-literal);
  return found.literals;
}

std::vector<int> Guess::long_clauses() const {
  std::size_t longest = 4;
  for (int c = 0; c < clauses.size(); ++c)
    if (clauses[c].size() > longest && can_seed(*this, clauses[c])) longest = clauses[c].size();
  const std::size_t least = longest <= 6 ? longest : longest / 2 + 3;
  return collect(*this, [&](Literals clause) { return clause.size() >= least; });
}

std::vector<int> Guess::exact_triples() const {
  Propagator state(clauses, variables(*this));
  if (!state.start()) return {};
  const std::size_t root = state.trail().size();
  // Each success earns more probes, so a formula without such triples costs little.
  std::uint64_t patience = 200'000 + clauses.flat().size() / 4;
  const auto excludes_the_others = [&](int literal, Literals clause) {
    const bool result =
        !state.assume(literal, kProbeSteps) || std::ranges::all_of(clause, [&](int other) {
          return other == literal || state.is_true(-other);
        });
    state.undo(root);
    return result;
  };
  const auto exact = [&](Literals clause) {
    const bool found = clause.size() == 3 && state.steps() < patience &&
                       std::ranges::all_of(
                           clause,
                           [&](int literal) {
                             return !is_new(*this, literal) || excludes_the_others(literal, clause);
                           });
    if (found) patience += 4 * kProbeSteps;
    return found;
  };
  const std::vector<int> in_long = tally(*this, 3);
  const std::vector<int> one_sided = collect(*this, [&](Literals clause) {
    return std::ranges::none_of(clause, [&](int l) { return in_long[slot(-l)]; }) && exact(clause);
  });
  return one_sided.empty() ? collect(*this, exact) : one_sided;
}

std::vector<int> Guess::unwanted_literals() const {
  const std::vector<int> in_long = tally(*this, 3), in_any = tally(*this, 1);
  std::vector<int> found;
  for (int s = 2; s < slots(variables(*this)); ++s)
    if (counted[s / 2] && !members[s / 2] && !in_any[s] && in_any[s ^ 1] && !in_long[s ^ 1])
      found.push_back(literal_at(s));
  return found;
}

std::vector<int> Guess::lone_pairs() const {
  const std::vector<int> in_any = tally(*this, 1);
  return collect(*this, [&](Literals clause) {
    return clause.size() == 2 && std::ranges::all_of(clause, [&](int literal) {
             return in_any[slot(literal)] == 1 && members[std::abs(literal)] != -literal;
           });
  });
}

}  // namespace symcount
