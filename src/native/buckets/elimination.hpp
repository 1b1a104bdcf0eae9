// Weighted, projected counting of narrow formulas by bucket elimination.
//
// Idea: to eliminate a variable, join the tables that hold it, require its clauses, and sum it out.
// Tables are sparse. Each variable keeps one bit in all of them, so no row is ever rearranged.
// Cost: about 2^width rows for each variable. A projection can make them more.
// Source: Dechter, "Bucket Elimination: A Unifying Framework for Reasoning".
#pragma once

#include "buckets/decomposition.hpp"
#include "buckets/table.hpp"
#include "cnf/dpll.hpp"

namespace symcount::buckets {

struct Patience {
  std::size_t rows_a_table, rows_in_all;
};

// For each variable a bit that no other of its kind, counted or hidden, has in the same table.
inline std::vector<int> assign_bits(const Decomposition& tree, const Roles& roles) {
  std::vector<int> bit(tree.place.size());
  for (int place = tree.separators.size(); place--;) {
    const int v = tree.order[place];
    Word taken = 0;
    for (int u : tree.separators[place])
      if (roles.counted[u] == roles.counted[v]) taken |= Word{1} << bit[u];
    bit[v] = std::countr_one(taken);
  }
  return bit;
}

// The bits of hidden variables must be below `kHidden`.
template <int kHidden>
class Elimination {
 public:
  Elimination(const Lists& clauses, const Roles& roles, const Decomposition& tree, Literals bits,
              Patience patience, Control& control)
      : clauses_(clauses),
        roles_(roles),
        tree_(tree),
        bits_(bits),
        patience_(patience),
        control_(control),
        holding_(occurrences(clauses, roles.variables())),
        buckets_(tree.place.size()),
        in_table_of_(tree.place.size()) {}

  // Throws TooHard when its patience ends.
  Integer count() {
    for (int c = 0; c < clauses_.size(); ++c)
      if (clauses_[c].empty()) return 0;
    std::vector<Integer> factors{1};
    for (int place = 0; int v : tree_.order) {
      control_.report(static_cast<double>(place) / tree_.order.size());
      const Literals separator = tree_.separators[place++];
      Table table = eliminate(v, separator);
      if (table.size() == 0) return 0;
      if (separator.empty()) {
        factors.push_back(table.total());
      } else {
        control_.charge(table.bytes_of_weights());
        buckets_[separator[0]].push_back({std::move(table), separator});
      }
    }
    for (std::size_t i = 0; i + 1 < factors.size(); i += 2) {  // Short factors go first.
      control_.poll();
      factors.push_back(factors[i] * factors[i + 1]);
    }
    return factors.back();
  }

 private:
  using Table = buckets::Table<kHidden>;
  using Clause = typename Table::Clause;

  struct Message {
    Table table;
    Literals variables;
  };

  // A clause only has to be required where its first variable is eliminated. To require it early
  // keeps tables sparse, but is not worth a look through more clauses than these.
  static constexpr std::size_t kFewClauses = 64;

  Table eliminate(int v, Literals separator) {
    Table table = joined(v);
    const auto take_in = [&](int u) {
      if (std::exchange(in_table_of_[u], v) == v) return;
      const auto clauses = clauses_within(v, u, kFewClauses);
      if (!roles_.counted[u]) return table.require(clauses);
      if (table.bytes_of_weights() > control_.memory_left() / 2) throw std::bad_alloc();
      table.introduce(Word{1} << bits_[u], clauses);
      book(table);
    };
    take_in(v);
    for (int u : separator) take_in(u);
    table.require(clauses_within(v, v, SIZE_MAX));
    book(table);
    if (roles_.counted[v]) {
      table.sum_out(Word{1} << bits_[v], roles_(-v), roles_(v));
    } else {
      table.project_out(bits_[v]);
    }
    return table;
  }

  // Empties the bucket of `v`.
  Table joined(int v) {
    std::vector<Message> bucket = std::move(buckets_[v]);
    if (bucket.empty()) return Table(control_);
    for (const Message& message : bucket) {
      control_.release(message.table.bytes_of_weights());
      for (int u : message.variables) in_table_of_[u] = v;
    }
    std::ranges::sort(bucket, std::greater{}, [](auto& each) { return each.variables.size(); });
    Table table = std::move(bucket[0].table);
    for (const Message& message : std::span(bucket).subspan(1)) {
      if (!table.join(message.table, patience_.rows_a_table)) throw TooHard{};
      book(table);
    }
    return table;
  }

  // The clauses of `u` that have all their variables in the table of `v`.
  std::span<const Clause> clauses_within(int v, int u, std::size_t most) {
    within_.clear();
    const auto inside = [&](int literal) { return in_table_of_[std::abs(literal)] == v; };
    for (int literal : {u, -u})
      if (const Literals holding = holding_[slot(literal)]; holding.size() <= most)
        for (int c : holding)
          if (std::ranges::all_of(clauses_[c], inside)) within_.push_back(in_bits(clauses_[c]));
    return within_;
  }

  Clause in_bits(Literals literals) const {
    Clause clause;
    for (int literal : literals) {
      const int bit = bits_[std::abs(literal)];
      if (roles_.counted[std::abs(literal)]) {
        (literal > 0 ? clause.positive : clause.negative) |= Word{1} << bit;
      } else {
        clause.fits |= literal > 0 ? Table::where_true(bit) : ~Table::where_true(bit);
      }
    }
    return clause;
  }

  void book(const Table& table) {
    control_.poll();
    if (table.size() > std::min(patience_.rows_a_table, patience_.rows_in_all)) throw TooHard{};
    patience_.rows_in_all -= table.size();
  }

  const Lists& clauses_;
  const Roles& roles_;
  const Decomposition& tree_;
  const Literals bits_;
  Patience patience_;
  Control& control_;
  const Index holding_;
  std::vector<std::vector<Message>> buckets_;  // By the first variable of their tables.
  std::vector<int> in_table_of_;               // By variable: the last one whose table held it.
  std::vector<Clause> within_;
};

}  // namespace symcount::buckets
