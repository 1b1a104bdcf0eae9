// Algorithms DXZ, DXD and DynDXD: compile all exact covers into a diagram.
//
// Idea: search as DLX does, but return a node for each submatrix and remember it. DXD also splits
// the submatrix into components, whose nodes are built in parallel and joined. DynDXD differs only
// in how it finds them. Forced options are taken first, without a split or a look-up.
// At the top of the search, and for as long as there are any, DXD and DynDXD branch on cut items,
// which split a component at once.
// Cost: for each distinct submatrix, a few passes over it.
// Source: Nishino, Yasuda, Minato and Nagata, "Dancing with decision diagrams: a combined approach
// to exact cover"; Fang, Luo, Li, Huang and Guan, "A parallel approach to counting exact covers
// based on decomposability property".
#pragma once

#include "dancing/diagram.hpp"
#include "dancing/part.hpp"
#include "support/cut_vertices.hpp"
#include "support/memo.hpp"
#include "support/meter.hpp"
#include "support/team.hpp"

namespace symcount::dancing {

// The splitter of DXZ, which keeps the matrix in one part. `Flood` and `Forest` are the others.
struct Whole {
  Whole(const Links&, Meter&) {}

  // What is left of a part that has lost the `removed` options. Each component holds a seed.
  std::vector<Part> split(const Links& links, std::span<const int> /*removed*/,
                          std::span<const int> /*seeds*/, Meter&) {
    std::vector<Part> parts;
    if (!links.solved()) parts.push_back(part_of(links, kNone));
    return parts;
  }

  // Takes back the last split.
  void restore(const Links&) {}

  Part part_of(const Links& links, int /*item*/) {
    return describe(links, links.live(), 0, links.items() / 64);
  }
};

template <class Splitter>
class Compiler {
 public:
  Compiler(const Problem& problem, Control& control, Diagram& diagram, Memo& memo, Team& team)
      : diagram_(diagram),
        memo_(memo),
        team_(team.size() > 1 ? &team : nullptr),
        meter_(control),
        links_(problem),
        splitter_(links_, meter_),
        cuts_(links_.items(), links_.options()),
        seeded_(problem.items) {}

  // The covers of what is left of a part that was whole when `since` options were out. Without
  // `since`, those of the entire matrix.
  Node compile(std::optional<std::size_t> since = std::nullopt) {
    const auto before = links_.mark();
    const std::vector<int> forced = take_forced();
    Node node = links_.stuck() ? kBottom : decompose(since);
    for (auto option = forced.rbegin(); option != forced.rend(); ++option)
      node = diagram_.decision(*option, kBottom, node);
    links_.undo(before);
    return node;
  }

 private:
  // A longer key is computed again after the search below it, or deep searches would hold
  // quadratic memory.
  static constexpr std::size_t kLongestHeldKey = 88;
  static constexpr int kFewestItemsToCut = 32;
  // Each thread copies the matrix, which pays only for so many items, and such a share of all.
  static constexpr int kFewestSharedItems = 24, kSmallestSharedFraction = 32;

  std::vector<int> take_forced() {
    std::vector<int> forced;
    for (int item; !links_.stuck() && (item = links_.forced_item()) != kNone;) {
      links_.cover(item);
      forced.push_back(links_.removed().back());
      links_.commit(forced.back(), item);
      meter_.spend(kWorkPerStep);
    }
    return forced;
  }

  std::span<const int> removed_since(std::optional<std::size_t> since) const {
    return std::span(links_.removed()).subspan(since.value_or(0));
  }

  // Live items, at least one in each new component: the part was connected, so each of its
  // components touches a removed option.
  std::span<const int> seeds(std::optional<std::size_t> since) {
    seeds_.clear();
    seeded_.clear();
    const auto sow = [&](int item) {
      if (links_.size(item) && seeded_.insert(item)) seeds_.push_back(item);
    };
    if (since) {
      for (const int option : removed_since(since))
        for (const int cell : links_.cells_of(option)) sow(links_.item_at(cell));
    } else {
      for (int item = 0; item < links_.primary(); ++item) sow(item);
    }
    return seeds_;
  }

  Node decompose(std::optional<std::size_t> since) {
    std::vector<Node> factors;
    std::vector<Part> unsolved;
    for (Part& part : splitter_.split(links_, removed_since(since), seeds(since), meter_)) {
      meter_.spend(kWorkPerStep * part.size);
      if (const auto node = memo_.find(Memo::Key(part.key))) {
        factors.push_back(static_cast<Node>(node->word(0)));
      } else {
        if (part.key.size() > kLongestHeldKey) part.key = std::vector<Word>();
        unsolved.push_back(std::move(part));
      }
    }
    if (std::ranges::find(factors, kBottom) == factors.end()) {
      std::ranges::sort(unsolved, {}, [](const Part& p) { return std::pair(p.size, p.item); });
      worth_sharing(unsolved) ? solve_together(unsolved, factors) : solve(unsolved, factors);
    }
    splitter_.restore(links_);
    return diagram_.decomposable(std::move(factors));
  }

  // The parts come smallest first.
  bool worth_sharing(std::span<const Part> parts) const {
    if (!team_ || parts.size() < 2) return false;
    int items = 0;
    for (const Part& part : parts.first(parts.size() - 1)) items += part.size;
    return items >= std::max(kFewestSharedItems, links_.items() / kSmallestSharedFraction);
  }

  void solve(std::span<const Part> parts, std::vector<Node>& factors) {
    for (const Part& part : parts)
      if (factors.emplace_back(branch(part)) == kBottom) return;
  }

  void solve_together(std::span<const Part> parts, std::vector<Node>& factors) {
    std::vector<std::unique_ptr<Compiler>> copies(team_->size());
    std::atomic<bool> hopeless{false};
    const std::size_t first = factors.size();
    factors.resize(first + parts.size(), kBottom);
    team_->for_each(parts.size(), [&](std::size_t index, int worker) {
      if (hopeless) return;
      if (!copies[worker]) {
        copies[worker] = std::make_unique<Compiler>(*this);
        copies[worker]->team_ = nullptr;
      }
      factors[first + index] = copies[worker]->branch(parts[index]);
      if (factors[first + index] == kBottom) hopeless = true;
    });
  }

  // The primary item without which the largest piece is smallest, if that is under 3/4 of all.
  int cut_item(const Part& part) {
    if (part.size < kFewestItemsToCut) return kNone;
    const int items = links_.items();
    const auto neighbours = [&](int vertex, auto&& follow) {
      if (vertex < items)
        links_.for_column(vertex, [&](int cell) { follow(items + links_.option_at(cell)); });
      else
        for (const int cell : links_.cells_of(vertex - items)) follow(links_.item_at(cell));
    };
    int best = kNone, least = part.size - part.size / 4;
    cuts_.search(part.item, neighbours, [&](int item, CutVertices::Pieces pieces) {
      const int largest = pieces.largest(part.size);
      if (item < links_.primary() && largest < least) best = item, least = largest;
    });
    return best;
  }

  // A chain of decisions, one for each option of the part's item.
  Node branch(const Part& part) {
    const auto before = links_.mark();
    const int cut = seek_cuts_ ? cut_item(part) : kNone;
    const int item = cut == kNone ? part.item : cut;
    const bool sought_cuts = std::exchange(seek_cuts_, cut != kNone);
    links_.cover(item);
    const auto covered = links_.mark();
    Node node = kBottom;
    for (std::size_t k = covered.removed; k-- > before.removed;) {
      const int option = links_.removed()[k];
      links_.commit(option, item);
      meter_.spend(kWorkPerStep * (1 + links_.removed().size() - covered.removed));
      node = diagram_.decision(option, node, compile(before.removed));
      links_.undo(covered);
    }
    links_.undo(before);
    seek_cuts_ = sought_cuts;
    if (part.key.empty())
      memo_.store(Memo::Key(splitter_.part_of(links_, part.item).key), node, part.size);
    else
      memo_.store(Memo::Key(part.key), node, part.size);
    return node;
  }

  Diagram& diagram_;
  Memo& memo_;
  Team* team_;  // Null with one thread, and inside a parallel step.
  Meter meter_;
  Links links_;
  Splitter splitter_;
  CutVertices cuts_;
  bool seek_cuts_ = !std::is_same_v<Splitter, Whole>;
  Seen seeded_;
  std::vector<int> seeds_;
};

// Adds the family of all covers to the diagram.
template <class Splitter>
Node all_covers(const Problem& problem, Diagram& diagram, Control& control) {
  Memo memo(control, std::min(control.memory_left() / 4, std::size_t{1} << 30));
  Team team(control);
  return Compiler<Splitter>(problem, control, diagram, memo, team).compile();
}

}  // namespace symcount::dancing
