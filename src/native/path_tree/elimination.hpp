// Counts paths or cycles over a tree decomposition; `symcount.engines.paths.tree` has the idea.
#pragma once

#include <stdexcept>

#include "path_tree/table.hpp"
#include "support/hash.hpp"
#include "support/team.hpp"

namespace symcount::path_tree {

// The vertices are numbered in the order of their elimination.
struct Problem {
  int vertices;
  std::vector<std::tuple<int, int, Integer, std::int64_t>> edges;  // With weight and length.
  Rules rules;
  std::optional<std::pair<int, int>> ends;
  std::vector<int> required;
  std::int64_t max_length;
};

class Elimination {
 public:
  Elimination(const Problem& problem, Control& control)
      : problem_(problem),
        control_(control),
        required_(problem.vertices),
        buckets_(problem.vertices + 1),
        index_(control),
        team_(control) {
    for (const int vertex : problem.required) required_[vertex] = true;
  }

  // By length.
  std::vector<Integer> run() {
    for (const auto& [tail, head, weight, length] : problem_.edges)
      file(of_edge(tail, head, weight, length));
    for (int vertex = 0; vertex < problem_.vertices; ++vertex) {
      file(without(vertex, product(vertex)));
      control_.report(static_cast<double>(vertex) / problem_.vertices);
    }
    Table all = product(problem_.vertices);
    std::vector<Integer> counts;
    for (const Row& row : all.rows)
      for (std::int64_t length = row.low; row.pieces.whole() && length <= row.high; ++length) {
        counts.resize(length + 1);
        counts[length] = Integer::from_words({all.coefficient(row, length), all.limbs});
      }
    return counts;
  }

 private:
  struct Pair {
    std::uint32_t result, a, b;
  };

  // The vertex that goes first has the last slot.
  void file(Table table) {
    buckets_[table.scope.empty() ? problem_.vertices : table.scope.back()].push_back(
        std::move(table));
  }

  Table empty(std::vector<int> scope) {
    Table table(control_);
    table.scope = std::move(scope);
    table.rows.push_back({{}, 0, 0});
    table.allocate(1);
    table.words[0] = 1;
    return table;
  }

  Table of_edge(int tail, int head, const Integer& weight, std::int64_t length) {
    Table table = empty({std::max(tail, head), std::min(tail, head)});
    if (length > problem_.max_length) return table;
    table.rows.push_back({Pieces::edge(tail < head, head < tail, problem_.rules), length, length});
    table.allocate(64 * weight.words().size() - 1);
    table.words[0] = 1;
    std::ranges::copy(weight.words(), table.coefficient(table.rows[1], length));
    return table;
  }

  // Of a bucket. Tables on the same vertices are joined first, and small ones before large ones.
  Table product(int vertex) {
    std::vector<Table> tables = std::move(buckets_[vertex]);
    if (tables.empty()) return empty(std::vector(vertex < problem_.vertices, vertex));
    while (tables.size() > 1) {
      std::ranges::sort(tables, std::greater(), [](const Table& table) {
        return std::tuple(table.scope.size(), table.scope, table.words.size());
      });
      std::vector<Table> fewer;
      for (Table& table : tables)
        if (!fewer.empty() && fewer.back().scope == table.scope)
          fewer.back() = join(std::move(fewer.back()), std::move(table));
        else
          fewer.push_back(std::move(table));
      if ((tables = std::move(fewer)).size() == 1) break;
      Table smallest = std::move(tables.back());
      tables.pop_back();
      const auto holds = [&](const Table& table) {
        return std::ranges::includes(table.scope, smallest.scope, std::greater());
      };
      const auto host = std::find_if(tables.rbegin(), tables.rend(), holds);
      Table& other = host == tables.rend() ? tables.back() : *host;
      other = join(std::move(other), std::move(smallest));
    }
    return std::move(tables[0]);
  }

  // The row of these pieces, made or widened to hold these lengths.
  std::uint32_t row_for(Table& table, const Pieces& pieces, std::int64_t low, std::int64_t high) {
    if (table.rows.empty() || table.rows.size() >= index_.room()) {
      index_.reset(2 * table.rows.size() + 15);
      for (HashIndex::Entry k = 0; k < table.rows.size(); ++k)
        index_.insert(hash_of(table.rows[k].pieces.key()), k + 1);
    }
    HashIndex::Entry& entry = index_.find(hash_of(pieces.key()), [&](HashIndex::Entry known) {
      return table.rows[known - 1].pieces.key() == pieces.key();
    });
    if (!entry) table.rows.push_back({pieces, low, high}), entry = table.rows.size();
    Row& row = table.rows[entry - 1];
    row.low = std::min(row.low, low), row.high = std::max(row.high, high);
    return entry - 1;
  }

  // Moves its pieces to the slots of a larger scope. Gives the slots that each row touches, and in
  // the upper half those that are inside its pieces.
  static std::vector<std::uint32_t> widen(Table& table, const std::vector<int>& scope) {
    std::vector<int> slots;
    for (const int vertex : table.scope)
      slots.push_back(static_cast<int>(std::ranges::find(scope, vertex) - scope.begin()));
    std::vector<std::uint32_t> masks;
    for (Row& row : table.rows) {
      const Pieces& pieces = row.pieces = row.pieces.moved(slots);
      std::uint32_t& mask = masks.emplace_back();
      for (const int slot : slots)
        if (pieces.touched(slot)) mask |= (pieces.is_end(slot) ? 1 : 0x10001) << slot;
    }
    return masks;
  }

  Table join(Table a, Table b) {
    Table result(control_);
    std::ranges::set_union(a.scope, b.scope, std::back_inserter(result.scope), std::greater());
    const int slots = static_cast<int>(result.scope.size());
    if (slots > kMostSlots) throw std::length_error("a bag is beyond its limit");
    const auto left = widen(a, result.scope), right = widen(b, result.scope);
    ChargedVector<Pair> pairs(control_);
    std::uint64_t terms = 0;
    for (std::uint32_t i = 0; i < a.rows.size(); ++i) {
      const std::size_t before = pairs.size();
      for (std::uint32_t j = 0; j < b.rows.size(); ++j) {
        if (std::rotl(left[i], 16) & right[j]) continue;
        const Row &x = a.rows[i], &y = b.rows[j];
        if (x.low + y.low > problem_.max_length) continue;
        if (const auto pieces = x.pieces.joined(y.pieces, slots, problem_.rules)) {
          const std::int64_t high = std::min(x.high + y.high, problem_.max_length);
          pairs.push_back({row_for(result, *pieces, x.low + y.low, high), i, j});
          terms += x.terms() * y.terms();
        }
      }
      control_.spend(b.rows.size() + 80 * (pairs.size() - before));
    }
    result.allocate(a.bits() + b.bits());
    a.resize(result.limbs), b.resize(result.limbs);
    control_.spend(terms * result.limbs * result.limbs / 2);
    multiply(pairs, a, b, result, terms > kFewTerms ? team_.size() : 1);
    return result;
  }

  // Each thread has its own rows of the result.
  void multiply(std::span<const Pair> pairs, Table& a, Table& b, Table& result, int threads) {
    static constexpr decltype(&add_product<0>) kByLimbs[] = {
        add_product<0>, add_product<1>, add_product<2>, add_product<3>, add_product<4>};
    const auto add = kByLimbs[result.limbs < std::size(kByLimbs) ? result.limbs : 0];
    const auto work = [&](int thread) {
      for (const auto& [row, i, j] : pairs)
        if (static_cast<int>(row % threads) == thread)
          control_.poll(), add(result, result.rows[row], a, a.rows[i], b, b.rows[j]);
    };
    threads > 1 ? team_.run(work) : work(0);
  }

  template <std::size_t kLimbs>
  static void add_product(Table& result, const Row& row, Table& a, const Row& x, Table& b,
                          const Row& y) {
    const std::size_t limbs = kLimbs ? kLimbs : result.limbs;
    for (std::int64_t j = y.low; j <= std::min(y.high, row.high - x.low); ++j) {
      const Word *const factor = b.coefficient(y, j), *term = a.coefficient(x, x.low);
      Word* sum = result.coefficient(row, x.low + j);
      for (std::int64_t i = x.low; i <= std::min(x.high, row.high - j); ++i)
        limbs::add_product(sum, term, factor, limbs), sum += limbs, term += limbs;
    }
  }

  bool may_leave(int vertex, const Pieces& pieces, int slot) const {
    const auto& ends = problem_.ends;
    if (ends && (vertex == ends->first || vertex == ends->second))
      return pieces.is_end(slot) &&
             (!problem_.rules.directed || pieces.is_head(slot) == (vertex == ends->second));
    if (pieces.is_end(slot)) return !ends && !problem_.rules.cycles;
    return pieces.touched(slot) || !required_[vertex];
  }

  Table without(int vertex, Table table) {
    Table result(control_);
    result.scope.assign(table.scope.begin(), table.scope.end() - 1);
    const int slot = static_cast<int>(result.scope.size());
    std::vector<std::pair<std::uint32_t, const Row*>> moves;
    for (const Row& row : table.rows)
      if (may_leave(vertex, row.pieces, slot))
        if (const auto pieces = row.pieces.without(slot))
          moves.emplace_back(row_for(result, *pieces, row.low, row.high), &row);
    result.allocate(table.bits());
    table.resize(result.limbs);
    for (const auto& [to, row] : moves)
      limbs::add_each(result.coefficient(result.rows[to], row->low),
                      table.coefficient(*row, row->low), row->terms() * result.limbs, result.limbs);
    control_.spend(500 + 50 * table.rows.size() + table.words.size());
    return result;
  }

  static constexpr std::uint64_t kFewTerms = 50'000;

  const Problem& problem_;
  Control& control_;
  std::vector<char> required_;
  std::vector<std::vector<Table>> buckets_;  // By vertex, and one for tables without any.
  HashIndex index_;
  Team team_;
};

}  // namespace symcount::path_tree
