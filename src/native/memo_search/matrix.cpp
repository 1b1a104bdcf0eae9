#include "memo_search/matrix.hpp"

#include <numeric>

#include "support/cut_vertices.hpp"
#include "support/distances.hpp"

namespace symcount::memo_search {
namespace {

using Lists = std::vector<std::vector<int>>;

// Bisection squares the number of ways to cross a cut, so it pays only up to this width.
constexpr std::size_t kThinWidth = 6;

// The items breadth first, each component from a far end, and the greatest distance met.
std::pair<std::vector<int>, int> breadth_first_order(const Problem& problem, const Lists& holders) {
  std::vector<int> order(problem.items);
  std::iota(order.rbegin(), order.rend(), 0);
  int diameter = 0;
  for (int pass = 0; pass < 3; ++pass) {
    const std::vector<int> roots(order.rbegin(), order.rend());
    std::vector<int> distance(problem.items, kUnreached);
    std::vector<bool> crossed(problem.options.size());
    const auto neighbours = [&](int item, auto&& reach) {
      for (const int option : holders[item]) {
        if (crossed[option]) continue;
        crossed[option] = true;
        for (const int other : problem.options[option]) reach(other);
      }
    };
    order.clear();
    for (const int root : roots) {
      if (distance[root] != kUnreached) continue;
      for (const int item : breadth_first({root}, distance, neighbours)) order.push_back(item);
      diameter = std::max(diameter, distance[order.back()]);
    }
  }
  return {order, diameter};
}

// For each item, how many others its removal cuts off from the largest part that remains.
std::vector<int> items_cut_off(const Problem& problem, const Lists& holders) {
  const int items = problem.items;
  const auto neighbours = [&](int vertex, auto&& follow) {
    if (vertex < items)
      for (const int option : holders[vertex]) follow(items + option);
    else
      for (const int item : problem.options[vertex - items]) follow(item);
  };
  CutVertices cuts(items, static_cast<int>(problem.options.size()));
  std::vector<int> result(items, -1);
  for (int root = 0; root < items; ++root) {
    if (result[root] >= 0) continue;
    std::vector<std::pair<int, CutVertices::Pieces>> found;
    const int size = cuts.search(root, neighbours,
                                 [&](int item, auto pieces) { found.emplace_back(item, pieces); });
    for (const auto& [item, pieces] : found) result[item] = size - 1 - pieces.largest(size);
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
  const std::vector<int> cuts_off = items_cut_off(problem, holders);
  const auto [order, diameter] = breadth_first_order(problem, holders);
  std::vector<int> first(problem.items);
  for (const int item : order) {
    auto& palette = palettes[item];
    std::ranges::sort(palette);
    palette.erase(std::unique(palette.begin(), palette.end()), palette.end());
    first[item] = literals.size();
    const int last = first[item] + palette.size() - 1;
    primary.resize(last / 64 + 1);
    colourable.resize(last / 64 + 1);
    if (item < problem.primary) primary[last >> 6] |= bit(last);
    for (const int colour : palette) {
      if (palette.size() > 1) colourable[literals.size() >> 6] |= bit(literals.size());
      literals.push_back({{}, first[item], last, colour != 0, cuts_off[item]});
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
      options.back().origins.push_back(option);
      continue;
    }
    options.push_back({{}, problem.weights[option], {option}});
    for (const int literal : row) {
      append(options.back().literals, literal);
      append(literals[literal].holders, options.size() - 1);
    }
  }
}

}  // namespace symcount::memo_search
