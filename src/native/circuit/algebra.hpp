// Minato's algebra of families of sets. The greatest variable is at the root.
#pragma once

#include "circuit/zdd.hpp"

namespace symcount::zdd {

class Algebra {
 public:
  explicit Algebra(Control& control)
      : control_(control), diagram_(control), index_(control), cache_(control) {
    reindex();
  }

  // F + G: the sets of either.
  Ref sum(Ref f, Ref g) {
    if (f > g) std::swap(f, g);
    if (f == kEmpty || f == g) return g;
    return cached({Operation::kSum, f, g}, [&] {
      const Node a = diagram_.nodes[f], b = diagram_.nodes[g];
      if (f == kUnit || a.variable < b.variable) return node(b.variable, sum(f, b.lo), b.hi);
      if (a.variable > b.variable) return node(a.variable, sum(a.lo, g), a.hi);
      return node(a.variable, sum(a.lo, b.lo), sum(a.hi, b.hi));
    });
  }

  // F · x: every set with x added.
  Ref product(Ref f, Variable x) {
    if (below(f, x)) return node(x, kEmpty, f);
    const Node top = diagram_.nodes[f];
    if (top.variable == x) return node(x, kEmpty, sum(top.lo, top.hi));
    return cached({Operation::kProduct, f, x},
                  [&] { return node(top.variable, product(top.lo, x), product(top.hi, x)); });
  }

  // F · G: every union of a set of each. They have no variable in common.
  Ref join(Ref f, Ref g) {
    if (f > g) std::swap(f, g);
    if (f < kTerminals) return f == kUnit ? g : kEmpty;
    if (diagram_.nodes[f].variable < diagram_.nodes[g].variable) std::swap(f, g);
    const Node top = diagram_.nodes[f];
    return cached({Operation::kJoin, f, g},
                  [&] { return node(top.variable, join(top.lo, g), join(top.hi, g)); });
  }

  // F / x: the sets that hold x, with x taken out.
  Ref quotient(Ref f, Variable x) {
    if (below(f, x)) return kEmpty;
    const Node top = diagram_.nodes[f];
    if (top.variable == x) return top.hi;
    return cached({Operation::kQuotient, f, x},
                  [&] { return node(top.variable, quotient(top.lo, x), quotient(top.hi, x)); });
  }

  // F % x: the sets that lack x.
  Ref remainder(Ref f, Variable x) {
    if (below(f, x)) return f;
    const Node top = diagram_.nodes[f];
    if (top.variable == x) return top.lo;
    return cached({Operation::kRemainder, f, x},
                  [&] { return node(top.variable, remainder(top.lo, x), remainder(top.hi, x)); });
  }

  // Frees all that F does not use, if enough has piled up. Only the returned F stays valid.
  Ref tidy(Ref f) {
    if (diagram_.nodes.size() < 2 * kept_) return f;
    keep(f);
    reindex();
    return diagram_.root;
  }

  Diagram extract(Ref f) && {
    keep(f);
    return std::move(diagram_);
  }

 private:
  enum class Operation { kNone, kSum, kProduct, kJoin, kQuotient, kRemainder };
  struct Call {
    bool operator==(const Call&) const = default;
    Operation operation;
    Ref family;
    Word argument;
  };

  bool below(Ref f, Variable x) const { return f < kTerminals || diagram_.nodes[f].variable < x; }

  Ref node(Variable variable, Ref lo, Ref hi) {
    if (diagram_.nodes.size() >= index_.room()) reindex();
    return diagram_.reduced({variable, lo, hi}, index_);
  }

  Ref cached(Call call, auto&& compute) {
    const Word hash = mix(mix(1, call.argument), Word{call.family} << 3 | Word(call.operation));
    if (const auto& [known, result] = cache_[hash & (cache_.size() - 1)]; known == call)
      return result;
    if (++steps_ % 1024 == 0) control_.spend(1024 * 50);
    const Ref result = compute();
    cache_[hash & (cache_.size() - 1)] = {call, result};
    return result;
  }

  // Sizes the index and the cache for twice the present nodes.
  void reindex() {
    index_.reset(2 * diagram_.nodes.size() + 1000);
    cache_.assign(std::bit_ceil(index_.room() / 4), {});
    for (Ref ref = kTerminals; ref < diagram_.nodes.size(); ++ref) {
      control_.poll();
      index_.insert(diagram_.nodes[ref].hash(), ref);
    }
  }

  void keep(Ref root) {
    auto& nodes = diagram_.nodes;
    ChargedVector<bool> used(nodes.size(), false, control_);
    used[root] = true;
    for (Ref ref = root; ref >= kTerminals; --ref) {
      control_.poll();
      if (used[ref]) used[nodes[ref].lo] = used[nodes[ref].hi] = true;
    }
    ChargedVector<Ref> moved(nodes.size(), kEmpty, control_);
    moved[kUnit] = kUnit;
    kept_ = kTerminals;
    for (Ref ref = kTerminals; ref <= root; ++ref) {
      control_.poll();
      if (!used[ref]) continue;
      nodes[kept_] = {nodes[ref].variable, moved[nodes[ref].lo], moved[nodes[ref].hi]};
      moved[ref] = static_cast<Ref>(kept_++);
    }
    nodes.resize(kept_);
    diagram_.root = moved[root];
  }

  Control& control_;
  Diagram diagram_;
  HashIndex index_;
  ChargedVector<std::pair<Call, Ref>> cache_;  // A new result replaces an old one.
  std::size_t kept_ = 0, steps_ = 0;
};

}  // namespace symcount::zdd
