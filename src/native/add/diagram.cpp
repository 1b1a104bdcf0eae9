#include "add/diagram.hpp"

#include <stdexcept>

#include "add/leaves.hpp"

namespace symcount::add {
namespace {

// Two ids in a word: the low and high child of a node, or the operands of an operation.
Word pack(Id first, Id second) { return first | Word{second} << 32; }
Id first(Word pair) { return static_cast<Id>(pair); }
Id second(Word pair) { return static_cast<Id>(pair >> 32); }

Table table_of(std::initializer_list<Word> words, Workers& workers) {
  Table table(words.size(), 1, workers.control);
  std::ranges::copy(words, table[0].data());
  return table;
}

Merged leaves_of(std::initializer_list<Integer> values, Workers& workers) {
  std::size_t width = 0;
  for (const Integer& value : values) width = std::max(width, value.words().size());
  Table leaves(values.size(), width, workers.control);
  for (std::size_t i = 0; i < values.size(); ++i)
    for (std::size_t k = 0; k < width; ++k) leaves[i][k] = values.begin()[i].word(k);
  return merge_equal(leaves, workers);
}

// A level whose equal nodes are not yet merged. Node i has children 2i and 2i + 1.
struct Draft {
  int variable;
  Buffer<Id> children;
};

// What is left of an operand on the way down.
struct Operand {
  std::span<const Level> levels;
  const Table& leaves;

  int top() const { return levels.empty() ? std::numeric_limits<int>::max() : levels[0].variable; }

  // Moves below the variable. Returns its nodes, or null if the operand does not test it.
  const Table* pass(int variable) {
    if (top() != variable) return nullptr;
    const Table* nodes = &levels[0].nodes;
    levels = levels.subspan(1);
    return nodes;
  }
};

Word cofactors(const Table* nodes, Id id) { return nodes ? (*nodes)[id][0] : pack(id, id); }

template <class Operation>
Word operands(Id a, Id b) {
  return Operation::zero_absorbs && (a == 0 || b == 0) ? 0 : pack(a, b);
}

// The low and high pair of operands below each pair.
template <class Operation>
Table branch(Table pairs, const Table* f, const Table* g, Workers& workers) {
  Table below(2 * pairs.size(), 1, workers.control);
  workers.for_each(pairs.size(), [&](std::size_t i) {
    const Word a = cofactors(f, first(pairs[i][0])), b = cofactors(g, second(pairs[i][0]));
    below[2 * i][0] = operands<Operation>(first(a), first(b));
    below[2 * i + 1][0] = operands<Operation>(second(a), second(b));
  });
  return below;
}

template <class Operation>
Table evaluate(Table pairs, const Table& f, const Table& g, Workers& workers) {
  const std::size_t bits = Operation::result_bits(most_bits(f, workers), most_bits(g, workers));
  Table results(pairs.size(), (bits + 63) / 64, workers.control);
  workers.for_each(pairs.size(), [&](std::size_t i) {
    workers.control.poll();  // Leaves can be very long.
    Operation::evaluate(f[first(pairs[i][0])], g[second(pairs[i][0])], results[i]);
  });
  return results;
}

// A result that grows from the leaves up.
class Reduction {
 public:
  explicit Reduction(Merged leaves)
      : leaves_(std::move(leaves.distinct)), ids_(std::move(leaves.ids)) {}

  // Adds a level of `count` nodes, where `children(i)` is a pair of nodes of the last level added.
  template <class Children>
  void add_level(int variable, std::size_t count, Children children, Workers& workers) {
    Table nodes(count, 1, workers.control);
    workers.for_each(count, [&](std::size_t i) {
      const Word pair = children(i);
      nodes[i][0] = pack(ids_[first(pair)], ids_[second(pair)]);
    });
    Merged merged = merge_equal(nodes, workers);
    levels_.push_back({variable, std::move(merged.distinct)});
    ids_ = std::move(merged.ids);
  }

  Diagram finish(Id root) && {
    std::ranges::reverse(levels_);
    return {std::move(levels_), std::move(leaves_), ids_[root]};
  }

 private:
  std::vector<Level> levels_;
  Table leaves_;
  Buffer<Id> ids_;  // What became of each node of the last level added.
};

// Applies the operation to several pairs of top nodes at once.
template <class Operation>
Reduction apply(Table pairs, Operand f, Operand g, Workers& workers) {
  std::vector<Draft> drafts;
  while (!f.levels.empty() || !g.levels.empty()) {
    const int variable = std::min(f.top(), g.top());
    const Table *f_nodes = f.pass(variable), *g_nodes = g.pass(variable);
    Merged below =
        merge_equal(branch<Operation>(std::move(pairs), f_nodes, g_nodes, workers), workers);
    drafts.push_back({variable, std::move(below.ids)});
    pairs = std::move(below.distinct);
  }
  Reduction result(
      merge_equal(evaluate<Operation>(std::move(pairs), f.leaves, g.leaves, workers), workers));
  for (; !drafts.empty(); drafts.pop_back()) {
    const Buffer<Id>& children = drafts.back().children;
    const auto node = [&](std::size_t i) { return pack(children[2 * i], children[2 * i + 1]); };
    result.add_level(drafts.back().variable, children.size() / 2, node, workers);
  }
  return result;
}

template <class Operation>
Diagram combine(const Diagram& f, const Diagram& g, Workers& workers) {
  Table roots = table_of({operands<Operation>(f.root, g.root)}, workers);
  return apply<Operation>(std::move(roots), {f.levels, f.leaves}, {g.levels, g.leaves}, workers)
      .finish(0);
}

template <class Predicate>
std::size_t count_nodes(const Table& nodes, Predicate wanted, Workers& workers) {
  std::atomic<std::size_t> total = 0;
  workers.for_chunks(nodes.size(), [&](std::size_t begin, std::size_t end) {
    std::size_t count = 0;
    for (std::size_t i = begin; i < end; ++i) count += wanted(nodes[i][0]);
    total += count;
  });
  return total;
}

}  // namespace

Diagram constant(const Integer& value, Workers& workers) {
  return Reduction(leaves_of({value}, workers)).finish(0);
}

Diagram choice(int variable, const Integer& low, const Integer& high, Workers& workers) {
  Reduction result(leaves_of({low, high}, workers));
  result.add_level(variable, 1, [](std::size_t) { return pack(0, 1); }, workers);
  return std::move(result).finish(0);
}

Diagram parity(std::vector<int> variables, Workers& workers) {
  if (variables.empty()) return constant(1, workers);
  std::ranges::sort(variables);
  Reduction result(leaves_of({1, -1}, workers));
  const auto node = [](std::size_t odd) { return odd ? pack(1, 0) : pack(0, 1); };
  for (std::size_t i = variables.size(); i-- > 0;)
    result.add_level(variables[i], i > 0 ? 2 : 1, node, workers);
  return std::move(result).finish(0);
}

Diagram sum(const Diagram& f, const Diagram& g, Workers& workers) {
  return combine<Plus>(f, g, workers);
}

Diagram product(const Diagram& f, const Diagram& g, Workers& workers) {
  return combine<Times>(f, g, workers);
}

Diagram sum_out(Diagram f, int variable, Workers& workers) {
  const auto level = std::ranges::find(f.levels, variable, &Level::variable);
  if (level == f.levels.end()) throw std::invalid_argument("the diagram lacks this variable");
  // The children of the nodes on this level are the very pairs to add.
  const Operand below{{level + 1, f.levels.end()}, f.leaves};
  Reduction result = apply<Plus>(std::move(level->nodes), below, below, workers);
  for (f.levels.erase(level, f.levels.end()); !f.levels.empty(); f.levels.pop_back()) {
    const Table& nodes = f.levels.back().nodes;
    const auto node = [&](std::size_t i) { return nodes[i][0]; };
    result.add_level(f.levels.back().variable, nodes.size(), node, workers);
  }
  return std::move(result).finish(f.root);
}

Integer value(const Diagram& f) {
  if (!f.levels.empty()) throw std::invalid_argument("the diagram still has variables");
  return Integer::from_words(f.leaves[f.root]);
}

Size size(const Diagram& f, Workers& workers) {
  const auto decides = [](Word node) { return first(node) != second(node); };
  const auto leads_to_zero = [](Word node) { return (first(node) == 0) != (second(node) == 0); };
  std::size_t inner = 0;
  bool takes_zero = f.root == 0;
  for (const Level& level : f.levels) {
    inner += count_nodes(level.nodes, decides, workers);
    takes_zero = takes_zero || count_nodes(level.nodes, leads_to_zero, workers) > 0;
  }
  const std::size_t leaves = f.leaves.size() - 1 + takes_zero;
  return {inner + leaves, leaves};
}

}  // namespace symcount::add
