// Finds the entries that are in some matching, by alternating cycles.
//
// Idea: keep one matching of all rows and all required columns. In the graph on the columns, a
// taken one leads to the others that its row could take, a free one leads to a hub, and the hub to
// the taken ones that are not required. A row can move to a column just if that lies in the same
// strong component as its own. This is Régin's filter for AllDifferent.
//
// Cost: linear in the entries, and that again for each row that has lost its column.
#pragma once

#include "beliefs/matching.hpp"

namespace symcount::beliefs {

class Alternation {
 public:
  // False if there is no matching. The rows and columns are the same from call to call.
  bool solve(const Matching& matching) {
    matching_ = &matching;
    const int rows = static_cast<int>(matching.rows.size());
    columns_ = static_cast<int>(matching.required.size());
    hub_ = columns_ + rows;
    taken_.resize(rows, kNone);
    owner_.assign(hub_ + 1, kNone);
    for (int row = 0; row < rows; ++row) {
      const auto is_taken = [&](const Entry& entry) { return node(row, entry) == taken_[row]; };
      if (std::ranges::any_of(matching.rows[row], is_taken))
        owner_[taken_[row]] = row;
      else
        taken_[row] = kNone;
    }
    for (int row = 0; row < rows; ++row)
      if (taken_[row] == kNone && !place(row)) return false;
    for (int column = 0; column < columns_; ++column)
      if (matching.required[column] && owner_[column] == kNone && !fill(column)) return false;
    rank_.assign(hub_ + 1, 0);
    visited_ = 0;
    for (const int column : taken_)
      if (!rank_[column]) connect(column);
    return true;
  }

  bool supports(int row, const Entry& entry) const {
    return rank_[node(row, entry)] == rank_[taken_[row]];
  }

 private:
  static constexpr int kNone = -1, kStart = -2;

  // The entries without a column take one that is their row's alone.
  int node(int row, const Entry& entry) const {
    return entry.column == kNoColumn ? columns_ + row : entry.column;
  }

  void for_successors(int from, auto&& visit) const {
    if (from == hub_) {
      for (const int column : taken_)
        if (column >= columns_ || !matching_->required[column]) visit(column);
    } else if (const int row = owner_[from]; row != kNone) {
      for (const Entry& entry : matching_->rows[row]) visit(node(row, entry));
    } else {
      visit(hub_);
    }
  }

  bool place(int row) {
    queue_.clear();
    for (const Entry& entry : matching_->rows[row]) queue_.push_back(node(row, entry));
    const int freed = shift([&](int column) { return owner_[column] == kNone; });
    if (freed != kNone) owner_[taken_[row] = freed] = row;
    return freed != kNone;
  }

  bool fill(int required) {
    queue_.clear();
    for_successors(hub_, [&](int column) { queue_.push_back(column); });
    return shift([&](int column) { return column == required; }) != kNone;
  }

  // Moves the rows along a path from a column in the queue to a goal, which is a free column.
  // Returns the column that the path starts at, which is then free.
  int shift(auto&& is_goal) {
    parent_.assign(hub_, kNone);
    for (const int column : queue_) parent_[column] = kStart;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      int column = queue_[next];
      if (is_goal(column)) {
        for (; parent_[column] != kStart; column = parent_[column])
          taken_[owner_[column] = owner_[parent_[column]]] = column;
        owner_[column] = kNone;
        return column;
      }
      if (owner_[column] == kNone) continue;
      for_successors(column, [&](int to) {
        if (parent_[to] != kNone) return;
        parent_[to] = column;
        queue_.push_back(to);
      });
    }
    return kNone;
  }

  // Tarjan's search. A finished component has one rank, above those of all unfinished nodes.
  void connect(int from) {
    const int own = rank_[from] = ++visited_;
    const std::size_t height = stack_.size();
    stack_.push_back(from);
    int lowest = own;
    for_successors(from, [&](int to) {
      if (!rank_[to]) connect(to);
      lowest = std::min(lowest, rank_[to]);
    });
    rank_[from] = lowest;
    if (lowest < own) return;
    for (; stack_.size() > height; stack_.pop_back()) rank_[stack_.back()] = hub_ + 1 + own;
  }

  const Matching* matching_ = nullptr;
  int columns_ = 0, hub_ = 0, visited_ = 0;
  std::vector<int> taken_;                  // By row.
  std::vector<int> owner_, parent_, rank_;  // By node.
  std::vector<int> queue_, stack_;
};

}  // namespace symcount::beliefs
