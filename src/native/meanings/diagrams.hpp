// Small decision diagrams whose leaves tell of no solution, one, or many.
//
// Source: Bryant, "Graph-Based Algorithms for Boolean Function Manipulation"; Minato, "Fast
// Generation of Prime-Irredundant Covers from Binary Decision Diagrams".
#pragma once

#include <climits>
#include <optional>

#include "cnf/clauses.hpp"
#include "support/hash.hpp"
#include "support/meter.hpp"

namespace symcount::meanings {

struct TooLarge {};

using Id = std::uint32_t;
inline constexpr Id kNone = 0, kOne = 1, kMany = 2;

// A variable is its level, from 1 at the top.
class Diagrams {
 public:
  enum Operation : Id { kTimes = 1, kPlus, kEither, kUnless };
  struct Node {
    int level;
    Id low, high;
  };

  // Throws TooLarge once the `patience`, which it counts down, is used up.
  Diagrams(std::int64_t& patience, Control& control)
      : patience_(patience),
        meter_(control),
        nodes_(kMany + 1, {INT_MAX, 0, 0}, control),
        unique_(control),
        results_(256, {}, control) {
    grow();
  }

  void spend(std::int64_t steps) {
    meter_.spend(kWorkOfAStep * steps);
    if ((patience_ -= steps) < 0) throw TooLarge{};
  }

  Node operator[](Id id) const { return nodes_[id]; }

  // The cofactor of a node that is on this level or below.
  Id side(Id id, int level, bool value) const {
    return nodes_[id].level != level ? id : value ? nodes_[id].high : nodes_[id].low;
  }

  Id clause(std::vector<int> literals) {
    std::ranges::sort(literals, std::greater(), [](int literal) { return std::abs(literal); });
    Id id = kNone;
    for (const int literal : literals)
      id = literal > 0 ? node(literal, id, kOne) : node(-literal, kOne, id);
    return id;
  }

  // kEither and kUnless are for diagrams without kMany.
  Id apply(Operation operation, Id a, Id b) {
    if (operation != kUnless && a > b) std::swap(a, b);
    if (a == kNone) return operation == kPlus || operation == kEither ? b : kNone;
    if (operation == kTimes && a == kOne) return b;
    if (operation == kEither && (a == kOne || a == b)) return a;
    if (operation == kUnless && (b <= kOne || a == b)) return b == kNone ? a : kNone;
    if (operation != kUnless && b <= kMany) return kMany;
    return remembered(operation, a, b, [&] {
      const int level = std::min(nodes_[a].level, nodes_[b].level);
      const Id low = apply(operation, side(a, level, false), side(b, level, false));
      return node(level, low, apply(operation, side(a, level, true), side(b, level, true)));
    });
  }

  Id negation(Id id) { return apply(kUnless, kOne, id); }

  // Of the product, joins the two cofactors of a variable that is below all the others.
  Id eliminate(Operation join, int level, Id a, Id b) {
    if (a == kNone || b == kNone) return kNone;
    const int top = std::min({nodes_[a].level, nodes_[b].level, level});
    if (top == level) {
      const Id low = apply(kTimes, side(a, top, false), side(b, top, false));
      return apply(join, low, apply(kTimes, side(a, top, true), side(b, top, true)));
    }
    return remembered(kUnless + level, a, b, [&] {
      const Id low = eliminate(join, level, side(a, top, false), side(b, top, false));
      return node(top, low, eliminate(join, level, side(a, top, true), side(b, top, true)));
    });
  }

  // Prime and irredundant clauses whose conjunction is the diagram, if few steps find few of them.
  std::optional<Lists> as_clauses(Id id, int most) {
    constexpr std::int64_t kStepsAClause = 50;
    const std::int64_t before = std::exchange(patience_, kStepsAClause * (most + 100));
    std::optional<Lists> clauses(std::in_place);
    try {
      std::vector<int> clause;
      cover(negation(id), negation(id), clause, most, *clauses);
      if (clauses->size() > most) clauses.reset();
    } catch (const TooLarge&) {
      clauses.reset();
    }
    patience_ = before;
    return clauses;
  }

 private:
  static constexpr std::uint64_t kWorkOfAStep = 150;
  static constexpr std::size_t kMostResults = 1 << 20;

  struct Result {
    Id operation, a, b, id;
  };

  static Word hash(Word a, Word b, Word c) { return mix(mix(0x243f6a8885a308d3, a << 32 | b), c); }

  Id node(int level, Id low, Id high) {
    if (low == high) return low;
    if (nodes_.size() >= unique_.room()) grow();
    Id& entry = unique_.find(hash(low, high, level), [&](Id id) {
      return nodes_[id].level == level && nodes_[id].low == low && nodes_[id].high == high;
    });
    if (!entry) entry = static_cast<Id>(nodes_.size()), nodes_.push_back({level, low, high});
    return entry;
  }

  void grow() {
    unique_.reset(4 * nodes_.size() + 200);
    for (Id id = kMany + 1; id < nodes_.size(); ++id)
      unique_.insert(hash(nodes_[id].low, nodes_[id].high, nodes_[id].level), id);
  }

  Id remembered(Id operation, Id a, Id b, auto&& compute) {
    const Word place = hash(a, b, operation);
    if (const Result& known = results_[place & (results_.size() - 1)];
        known.operation == operation && known.a == a && known.b == b)
      return known.id;
    spend(1);
    if (++computed_ > results_.size() && results_.size() < kMostResults)
      results_.assign(4 * results_.size(), {});
    const Id id = compute();
    results_[place & (results_.size() - 1)] = {operation, a, b, id};
    return id;
  }

  // Rules out all of `needed` and at most `allowed`, and returns what it has ruled out.
  Id cover(Id needed, Id allowed, std::vector<int>& clause, int most, Lists& clauses) {
    if (needed == kNone || clauses.size() > most) return kNone;
    if (allowed == kOne) return clauses.add(clause), kOne;
    const int level = std::min(nodes_[needed].level, nodes_[allowed].level);
    Id own[2], left[2];
    for (const bool value : {false, true}) {
      const Id here = side(needed, level, value);
      clause.push_back(value ? -level : level);
      own[value] = cover(apply(kUnless, here, side(allowed, level, !value)),
                         side(allowed, level, value), clause, most, clauses);
      clause.pop_back();
      left[value] = apply(kUnless, here, own[value]);
    }
    const Id both = apply(kTimes, side(allowed, level, false), side(allowed, level, true));
    const Id shared = cover(apply(kEither, left[0], left[1]), both, clause, most, clauses);
    return apply(kEither, node(level, own[0], own[1]), shared);
  }

  std::int64_t& patience_;
  Meter meter_;
  ChargedVector<Node> nodes_;
  HashIndex unique_;
  ChargedVector<Result> results_;  // It forgets where two collide.
  std::size_t computed_ = 0;
};

}  // namespace symcount::meanings
