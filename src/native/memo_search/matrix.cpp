#include "memo_search/matrix.hpp"

#include <numeric>

namespace symcount::memo_search {
namespace {

using Lists = std::vector<std::vector<int>>;

// Bisection squares the number of ways to cross a cut, so it pays only up to this width.
constexpr std::size_t kThinWidth = 6;

// Appends the items that `root` reaches, nearest first, and returns the greatest distance.
int spread(int root, const Lists& options, const Lists& holders, std::vector<int>& distance,
           std::vector<bool>& crossed, std::vector<int>& order) {
  distance[root] = 0;
  order.push_back(root);
  for (std::size_t next = order.size() - 1; next < order.size(); ++next)
    for (const int option : holders[order[next]]) {
      if (crossed[option]) continue;
      crossed[option] = true;
      for (const int item : options[option])
        if (distance[item] < 0) {
          distance[item] = distance[order[next]] + 1;
          order.push_back(item);
        }
    }
  return distance[order.back()];
}

// The items breadth first, each component from a far end, and the greatest distance met.
std::pair<std::vector<int>, int> breadth_first(const Problem& problem, const Lists& holders) {
  std::vector<int> order(problem.items);
  std::iota(order.rbegin(), order.rend(), 0);
  int diameter = 0;
  for (int pass = 0; pass < 3; ++pass) {
    const std::vector<int> roots(order.rbegin(), order.rend());
    std::vector<int> distance(problem.items, -1);
    std::vector<bool> crossed(problem.options.size());
    order.clear();
    for (const int root : roots)
      if (distance[root] < 0)
        diameter =
            std::max(diameter, spread(root, problem.options, holders, distance, crossed, order));
  }
  return {order, diameter};
}

// For each item, how many others its removal cuts off from the largest part that remains, by
// Hopcroft and Tarjan's low points in the graph of items and options.
std::vector<int> severed(const Problem& problem, const Lists& holders) {
  struct Node {
    int time = 0, low = 0, parent = -1, items = 0, apart = 0, largest = 0;
    std::size_t next = 0;
  };
  const int items = problem.items;
  std::vector<Node> nodes(items + problem.options.size());
  std::vector<int> result(items), found;
  int clock = 0;
  const auto enter = [&](int node, int parent) {
    ++clock;
    nodes[node] = {.time = clock, .low = clock, .parent = parent, .items = node < items};
    if (node < items) found.push_back(node);
    return node;
  };
  for (int root = 0; root < items; ++root, found.clear()) {
    for (int at = nodes[root].time ? -1 : enter(root, -1); at >= 0;) {
      Node& node = nodes[at];
      const auto& neighbours = at < items ? holders[at] : problem.options[at - items];
      if (node.next < neighbours.size()) {
        const int to = neighbours[node.next++] + (at < items ? items : 0);
        if (nodes[to].time)
          node.low = std::min(node.low, nodes[to].time);
        else
          at = enter(to, at);
      } else if ((at = node.parent) >= 0) {
        Node& parent = nodes[at];
        parent.low = std::min(parent.low, node.low);
        parent.items += node.items;
        if (node.low < parent.time) continue;
        parent.apart += node.items;
        parent.largest = std::max(parent.largest, node.items);
      }
    }
    const int others = static_cast<int>(found.size()) - 1;
    for (const int item : found)
      result[item] = others - std::max(nodes[item].largest, others - nodes[item].apart);
  }
  return result;
}

// Indices must come in rising order.
void append(std::vector<Block>& blocks, int index) {
  if (blocks.empty() || blocks.back().word != index >> 6) blocks.push_back({index >> 6, 0});
  blocks.back().mask |= bit(index);
}

// The colour of each item of each option, or 0.
Lists colours_by_place(const Problem& problem) {
  Lists colours;
  for (const auto& option : problem.options) colours.emplace_back(option.size());
  for (const auto& [option, item, colour] : problem.colours) {
    const auto& items = problem.options.at(option);
    colours[option].at(std::ranges::lower_bound(items, item) - items.begin()) = colour;
  }
  return colours;
}

}  // namespace

Matrix::Matrix(const Problem& problem) {
  const Lists colours = colours_by_place(problem);
  Lists palettes(problem.items, {0});
  for (const auto& [option, item, colour] : problem.colours) palettes[item].push_back(colour);

  Lists holders(problem.items);
  for (std::size_t option = 0; option < problem.options.size(); ++option)
    for (const int item : problem.options[option]) holders[item].push_back(option);
  const std::vector<int> severs = severed(problem, holders);
  const auto [order, diameter] = breadth_first(problem, holders);
  std::vector<int> first(problem.items);
  for (const int item : order) {
    auto& palette = palettes[item];
    std::ranges::sort(palette);
    palette.erase(std::unique(palette.begin(), palette.end()), palette.end());
    first[item] = literals.size();
    const int last = first[item] + palette.size() - 1;
    primary.resize(last / 64 + 1);
    tinted.resize(last / 64 + 1);
    if (item < problem.primary) primary[last >> 6] |= bit(last);
    for (const int colour : palette) {
      if (palette.size() > 1) tinted[literals.size() >> 6] |= bit(literals.size());
      literals.push_back({{}, first[item], last, colour != 0, severs[item]});
    }
  }

  thin = literals.size() <= kThinWidth * diameter;

  std::vector<std::pair<std::vector<int>, int>> rows;
  for (std::size_t option = 0; option < problem.options.size(); ++option) {
    std::vector<int> row = problem.options[option];
    for (std::size_t place = 0; place < row.size(); ++place) {
      const auto& palette = palettes[row[place]];
      const auto colour = std::ranges::lower_bound(palette, colours[option][place]);
      row[place] = first[row[place]] + (colour - palette.begin());
    }
    std::ranges::sort(row);
    if (problem.weights[option]) rows.emplace_back(std::move(row), option);
  }
  std::ranges::sort(rows);
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const auto& [row, option] = rows[index];
    if (index && row == rows[index - 1].first) {
      options.back().weight += problem.weights[option];
      continue;
    }
    options.push_back({{}, problem.weights[option]});
    for (const int literal : row) {
      append(options.back().literals, literal);
      append(literals[literal].holders, options.size() - 1);
    }
  }
}

}  // namespace symcount::memo_search
