// Three orders are tried. The numbering often follows the shape of a formula, a breadth-first
// search finds a band or a strip under any numbering, and least degree first finds a tree.
// Source: George and Liu, "Computer Solution of Large Sparse Positive Definite Systems".
#include "buckets/decomposition.hpp"

#include <cmath>
#include <queue>

namespace symcount::buckets {
namespace {

// For each variable, those that share a clause with it.
using Graph = std::vector<std::vector<int>>;

// Takes repeated and eliminated variables out of lists.
class Sieve {
 public:
  explicit Sieve(std::size_t size) : seen_(size) {}

  void eliminate(int v) { seen_[v] = kEliminated; }
  bool is_eliminated(int v) const { return seen_[v] == kEliminated; }

  void clean(std::vector<int>& list, int owner) {
    seen_[owner] = std::max(seen_[owner], ++stamp_);
    std::erase_if(list, [&](int v) { return seen_[v] >= stamp_ || (seen_[v] = stamp_, false); });
  }

 private:
  static constexpr std::uint64_t kEliminated = UINT64_MAX;

  std::vector<std::uint64_t> seen_;
  std::uint64_t stamp_ = 0;
};

// Nothing if it has more edges than a graph of this width can have.
std::optional<Graph> primal_graph(const Lists& clauses, int variables, int widest,
                                  Control& control) {
  const Index holding = occurrences(clauses, variables);
  Graph graph(variables + 1);
  Sieve sieve(graph.size());
  std::vector<int> linked;
  std::int64_t room = std::int64_t{2} * widest * variables;
  for (int v = 1; v <= variables; ++v) {
    control.poll();
    linked.clear();
    for (int literal : {v, -v})
      for (int c : holding[slot(literal)])
        for (int other : clauses[c]) linked.push_back(std::abs(other));
    sieve.clean(linked, v);
    if ((room -= std::ssize(linked)) < 0) return {};
    graph[v] = linked;
  }
  return graph;
}

std::vector<int> by_number(const Graph& graph, int, Control&) {
  std::vector<int> order(graph.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  return order;
}

// Reverse Cuthill-McKee. Each component is searched twice, the second time from a far end.
std::vector<int> by_distance(const Graph& graph, int, Control& control) {
  std::vector<int> order, visits(graph.size());
  const auto degree = [&](int v) { return std::pair(graph[v].size(), v); };
  const auto search = [&](int first) {
    const int visit = ++visits[first];
    order.push_back(first);
    for (std::size_t i = order.size() - 1; i < order.size(); ++i) {
      control.poll();
      const auto known = std::ssize(order);
      for (int v : graph[order[i]])
        if (std::exchange(visits[v], visit) != visit) order.push_back(v);
      std::ranges::sort(order.begin() + known, order.end(), {}, degree);
    }
  };
  for (int v = 1; v < std::ssize(graph); ++v) {
    if (visits[v]) continue;
    const std::size_t before = order.size();
    search(v);
    const int farthest = order.back();
    order.resize(before);
    search(farthest);
  }
  std::ranges::reverse(order);
  return order;
}

// Stops short where it gets too wide. A long list of neighbours is cleaned only now and then.
std::vector<int> by_degree(const Graph& given, int widest, Control& control) {
  Graph graph = given;
  Sieve sieve(graph.size());
  std::vector<int> order, degree(graph.size()), changes(graph.size());
  std::vector<std::queue<int>> waiting(widest + 1);
  const auto file = [&](int v) {
    sieve.clean(graph[v], v);
    changes[v] = 0;
    degree[v] = static_cast<int>(graph[v].size());
    if (degree[v] <= widest) waiting[degree[v]].push(v);
  };
  for (int v = 1; v < std::ssize(graph); ++v) file(v);
  for (;;) {
    control.poll();
    const auto least = std::ranges::find_if(waiting, [](auto& queue) { return !queue.empty(); });
    if (least == waiting.end()) return order;
    const int v = least->front();
    least->pop();
    if (sieve.is_eliminated(v) || degree[v] != least - waiting.begin()) continue;
    order.push_back(v);
    sieve.eliminate(v);
    std::vector<int> neighbours = std::move(graph[v]);
    sieve.clean(neighbours, v);
    for (int u : neighbours) {
      graph[u].insert(graph[u].end(), neighbours.begin(), neighbours.end());
      if (++changes[u] * 2 * widest >= degree[u]) file(u);
    }
  }
}

std::optional<Decomposition> along(std::vector<int> order, const Graph& graph, int widest,
                                   Control& control) {
  if (order.size() + 1 < graph.size()) return {};
  Decomposition tree{std::move(order), std::vector<int>(graph.size()), {}};
  for (int place = 0; int v : tree.order) tree.place[v] = place++;
  Graph inherited(graph.size());
  Sieve sieve(graph.size());
  for (int v : tree.order) {
    control.poll();
    std::vector<int> separator = std::move(inherited[v]);
    separator.insert(separator.end(), graph[v].begin(), graph[v].end());
    sieve.eliminate(v);
    sieve.clean(separator, v);
    tree.width = std::max(tree.width, static_cast<int>(separator.size()));
    if (tree.width > widest) return {};
    tree.cost += std::exp2(separator.size() + 1);
    std::ranges::sort(separator, {}, [&](int u) { return tree.place[u]; });
    tree.separators.add(separator);
    if (separator.empty()) continue;
    std::vector<int>& parent = inherited[separator[0]];
    parent.insert(parent.end(), separator.begin(), separator.end());
  }
  return tree;
}

}  // namespace

std::optional<Decomposition> decompose(const Lists& clauses, int variables, int widest,
                                       Control& control) {
  const auto graph = primal_graph(clauses, variables, widest, control);
  if (!graph) return {};
  std::optional<Decomposition> best;
  for (const auto order : {by_number, by_distance, by_degree}) {
    auto tree = along(order(*graph, widest, control), *graph, widest, control);
    if (tree && (!best || tree->cost < best->cost)) best = std::move(tree);
  }
  return best;
}

}  // namespace symcount::buckets
