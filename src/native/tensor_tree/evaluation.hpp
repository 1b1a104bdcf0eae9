// The permanent along a tree: a table for each node, from the leaves up.
//
// The largest cell of a source and the weights of the terms bound the sums of a join before it
// makes them. A join takes the fastest kind of cell that holds this bound, and residues if none
// does.
#pragma once

#include <optional>

#include "support/vector_path.hpp"
#include "tensor_tree/arithmetic.hpp"
#include "tensor_tree/blocks.hpp"
#include "tensor_tree/tiles.hpp"

namespace symcount::tensor_tree {

constexpr Word kMaxCells = Word{1} << 26;  // So many products of two `Long` cells fit 127 bits.
constexpr std::int64_t kMaxEntry = std::int64_t{1} << 49;

struct Value {
  Integer number;
  bool exact;  // Otherwise it is congruent to the permanent.
};

// For one thread.
class Evaluator {
 public:
  Evaluator(const Graph& graph, std::span<const std::int64_t> weights, std::int64_t modulus,
            const std::string& path, Control& control)
      : graph_(graph),
        weights_(weights),
        modular_(modulus),
        path_(path),
        control_(control),
        blocks_(control),
        scratch_(control, control) {}

  Value permanent(const Tree& tree) {
    const Layout layout(graph_, tree);
    exact_ = true;
    if (layout.hopeless()) return {0, true};
    if (layout.root().entry != kJoin) return {weights_[layout.root().entry], true};
    // The last join multiplies its cells with those of the root's other child, and stores none.
    const auto [light, heavy] = layout.by_leaves(layout.root());
    const bool fused = layout[heavy].entry == kJoin;
    Table other = fused ? table(layout, layout[light]) : single(1, 0, 0);
    const SignedWide sum = join(layout, fused ? layout[heavy] : layout.root(), other);
    const Word words[] = {static_cast<Word>(sum), static_cast<Word>(sum >> 64)};
    return {Integer::from_words(words), exact_};
  }

 private:
  static constexpr std::size_t kTileBytes = 3 << 16;

  struct Table {
    Blocks::Handle block;
    Word size = 0;
    double largest = 0;
    bool is_short = true;

    template <class Cell>
    std::span<Cell> cells() const {
      return {static_cast<Cell*>(block->data), size};
    }
  };

  Table table(const Layout& layout, const Node& node) {
    if (node.entry != kJoin) {
      // With both lines open, there is also the pattern that leaves the entry out.
      const bool both = node.width() == 2;
      return single(weights_[node.entry], both && node.lines[0] < graph_.rows, both);
    }
    Table result;
    join(layout, node, result);
    return result;
  }

  // A weight at this place, and perhaps a 1 at the other.
  Table single(std::int64_t weight, bool place, bool with_one) {
    const double largest = std::max(1.0, std::abs(static_cast<double>(weight)));
    if (largest > kMaxEntry) throw std::invalid_argument("an entry is too large");
    const Table table{blocks_.take(2 * sizeof(double)), 1u + with_one, largest,
                      Short::holds(largest)};
    const auto write = [&]<class Cell>(std::span<Cell> cells) {
      std::ranges::fill(cells, 1);
      cells[place] = static_cast<Cell>(weight);
    };
    table.is_short ? write(table.cells<Short::Cell>()) : write(table.cells<double>());
    return table;
  }

  // Fills an empty target. Returns the sum of the products with one that is full already.
  SignedWide join(const Layout& layout, const Node& node, Table& target) {
    if (node.cells() > kMaxCells) throw std::invalid_argument("a table is too large");
    Table source = table(layout, layout[node.source]), factor = table(layout, layout[node.factor]);
    const Join join(layout, node, graph_.rows);
    if (source.is_short && factor.is_short && target.is_short)
      if (const auto sum = attempt(Short{}, join, source, factor, target)) return *sum;
    for (Table* table : {&source, &factor, &target}) lengthen(*table);
    if (const auto sum = attempt(Long{}, join, source, factor, target)) return *sum;
    exact_ = false;
    for (double& weight : factor.cells<double>()) weight = modular_.settled(weight);
    return *attempt(modular_, join, source, factor, target);
  }

  void lengthen(Table& table) {
    if (!table.block || !table.is_short) return;
    const Table old = table;
    table = {blocks_.take(old.size * sizeof(double)), old.size, old.largest, false};
    std::ranges::copy(old.cells<Short::Cell>(), table.cells<double>().begin());
  }

  template <class Arithmetic, class Cell = typename Arithmetic::Cell>
  std::optional<SignedWide> attempt(const Arithmetic& arithmetic, const Join& join,
                                    const Table& source, const Table& factor, Table& target) {
    const bool opposite = target.block != nullptr;
    const Word size = join.result().cells();
    Table result{opposite ? target.block : blocks_.take(size * sizeof(Cell)), size, 0,
                 std::is_same_v<Cell, Short::Cell>};
    auto& scratch = std::get<Scratch<Cell>>(scratch_);
    const LowRanks low(join);
    const auto sum = compiled_for<Tile<Arithmetic>>(path_);
    Cell* const start = result.cells<Cell>().data() + (opposite ? size - 1 : 0);
    const Tile<Arithmetic> tile{arithmetic, join,     low,    source.cells<Cell>().data(),
                                start,      opposite, scratch};
    SignedWide product = 0;
    for (auto [ones, last] = join.sectors(); ones <= last; ++ones) {
      Sector<Cell>& sector = scratch.sector;
      join.fill(sector, ones, factor.cells<Cell>().data(), control_);
      if (!arithmetic.holds(source.largest * sector.gain())) return std::nullopt;
      const std::size_t rows = sector.inputs.size() + sector.outputs.size() / 2 + 1;
      const Word length = std::clamp<Word>(kTileBytes / 256 / rows, 1, 32) * tile.kBlock;
      const Word lanes = binomial(join.lanes(), ones);
      for (Word first = 0; first < lanes; first += length) {
        const Word end = std::min(lanes, first + length);
        control_.spend((end - first + 16) * (2 * rows + sector.terms.size() / 8));
        const auto part = sum(tile, first, end);
        result.largest = std::max<double>(result.largest, part.largest);
        product += part.product;
      }
    }
    if (!opposite) target = std::move(result);
    return product;
  }

  const Graph& graph_;
  std::span<const std::int64_t> weights_;
  const Modular modular_;
  const std::string path_;
  Control& control_;
  Blocks blocks_;
  std::tuple<Scratch<Short::Cell>, Scratch<double>> scratch_;
  bool exact_ = true;
};

}  // namespace symcount::tensor_tree
