// The covers of a search that keeps only the top of its tree: the tasks, each with its sum.
//
// Idea: subproblems seldom recur here, so a circuit would be as large as the list of all covers.
// Each question searches again instead. Marginals take one more search. A sample picks a task by
// its sum, and goes down from there by counting the children of each node. Samples that meet in a
// node share those counts. A listing walks through the tasks that have covers.
//
// Cost: no memory for the covers. A sample takes about two counts of its task.
#pragma once

#include "bitset/tasks.hpp"
#include "bitset/walk.hpp"
#include "support/compiled.hpp"
#include "support/hash.hpp"
#include "support/random.hpp"

namespace symcount::bitset {

template <class Cpu, class Sum>
class Tree final : public Compiled {
 public:
  // No weights means all 1. The samples depend on the number of tasks, but not on the threads.
  Tree(const Problem& problem, std::span<const Integer> weights, std::size_t wanted_tasks,
       Control& control)
      : primary_(problem.primary),
        items_(problem.items),
        starts_(problem.starts.begin(), problem.starts.end()),
        entry_items_(problem.entry_items.begin(), problem.entry_items.end()),
        entry_colours_(problem.entry_colours.begin(), problem.entry_colours.end()),
        weights_(weights.begin(), weights.end()) {
    const Table table = table_for(control);
    const Taken root;
    for (Task& task : split_on<Cpu>(table, {&root, 1}, wanted_tasks, control))
      tops_.push_back(std::move(task.taken));
    sums_ = sums_without(table, {}, control);
  }

  std::size_t bytes() const override {
    std::size_t bytes = (starts_.size() + 2 * entry_items_.size()) * sizeof(int);
    for (const Taken& top : tops_) bytes += sizeof(Taken) + top.size() * sizeof(int);
    return bytes + (weights_.size() + sums_.size()) * sizeof(Integer);
  }

  Integer count() const override { return total(sums_); }

  Integer count_without(const Choices& barred, Control& control) const override {
    return total(sums_without(table_for(control), barred, control));
  }

  std::vector<Integer> through(Control& control) const override {
    const Table table = table_for(control);
    Searches<Cpu, Shares<Sum>> searches(Shares<Sum>(weights_, table.options()), control);
    searches.for_each(tops_.size(), [&](std::size_t task, auto& search) {
      search.tally().start(weight_of(tops_[task], weights_));
      search.count(table, state_after(table, tops_[task]).data());
    });
    std::vector<Integer> through(table.options());
    for (auto& search : searches.all())
      for (int option = 0; option < table.options(); ++option)
        through[option] += search.tally().through()[option];
    for (std::size_t task = 0; task < tops_.size(); ++task)
      for (const int option : tops_[task]) through[option] += sums_[task];
    return through;
  }

  std::vector<Choices> samples(std::size_t count, Word seed, Control& control) const override {
    const Table table = table_for(control);
    control.charge(count * (sizeof(Choices) + 2 * sizeof(Choices*)));
    std::vector<Choices> found(count);
    Group all;
    for (Choices& made : found) all.push_back(&made);
    Random random(seed);
    const std::vector<Group> groups = deal(all, sums_, random, control);
    Searches<Cpu, Total<Sum>> searches(Total<Sum>(weights_), control);
    searches.for_each(tops_.size(), [&](std::size_t task, auto& search) {
      if (groups[task].empty()) return;
      Random own(mix(mix(seed, 0), task + 1));
      complete(table, {tops_[task], groups[task]}, search, own, control);
    });
    return found;
  }

  // A bookmark is a task, and then the options that a cover takes below it.
  Page page(const std::vector<int>& bookmark, std::size_t size, Control& control) const override {
    const Table table = table_for(control);
    Page page{{}, bookmark};
    const std::size_t first = bookmark.empty() ? 0 : bookmark[0];
    for (std::size_t task = first; task < tops_.size() && page.solutions.size() < size; ++task) {
      if (!sums_[task]) continue;
      const Taken& top = tops_[task];
      Walk walk(table, state_after(table, top), control);
      if (task == first && !bookmark.empty()) walk.resume(std::span(bookmark).subspan(1));
      while (page.solutions.size() < size && Cpu::call([&] { return walk.advance(); })) {
        if (!weight_of(walk.path(), weights_)) continue;
        Choices& made = page.solutions.emplace_back(top);
        made.insert(made.end(), walk.path().begin(), walk.path().end());
        page.bookmark.assign(1, static_cast<int>(task));
        page.bookmark.insert(page.bookmark.end(), walk.path().begin(), walk.path().end());
      }
    }
    return page;
  }

 private:
  using Group = std::vector<Choices*>;  // Samples that have taken the same options so far.
  struct Node {
    Taken taken;
    Group group;
  };

  // A table belongs to one call, whose memory it charges.
  Table table_for(Control& control) const {
    return {{primary_, items_, starts_, entry_items_, entry_colours_}, control};
  }

  static Integer total(const std::vector<Integer>& sums) {
    return std::accumulate(sums.begin(), sums.end(), Integer());
  }

  // For each task, with the weight of its top.
  std::vector<Integer> sums_without(const Table& table, const Choices& barred,
                                    Control& control) const {
    std::vector<bool> is_barred(table.options());
    for (const int option : barred) is_barred.at(option) = true;
    std::vector<Integer> sums(tops_.size());
    Searches<Cpu, Total<Sum>> searches(Total<Sum>(weights_), control);
    searches.for_each(tops_.size(), [&](std::size_t task, auto& search) {
      const Taken& top = tops_[task];
      if (std::ranges::any_of(top, [&](int option) { return is_barred[option]; })) return;
      std::vector<Word> state = state_after(table, top);
      for (const int option : barred) erase(state.data(), option);
      sums[task] = weight_of(top, weights_) * search.count(table, state.data());
    });
    return sums;
  }

  // Each sample goes to one side, with a chance in proportion to that side's sum.
  static std::vector<Group> deal(const Group& group, std::vector<Integer> sums, Random& random,
                                 Control& control) {
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    std::vector<Group> sides(sums.size());
    for (Choices* made : group) {
      control.poll();
      const Integer rank = random.below(sums.back());
      sides[std::upper_bound(sums.begin(), sums.end(), rank) - sums.begin()].push_back(made);
    }
    return sides;
  }

  // Writes a cover below the node into each of its samples.
  void complete(const Table& table, Node top, Search<Cpu, Total<Sum>>& search, Random& random,
                Control& control) const {
    for (std::vector<Node> waiting{std::move(top)}; !waiting.empty();) {
      const Node node = std::move(waiting.back());
      waiting.pop_back();
      const std::vector<Word> state = state_after(table, node.taken);
      if (!table.open_items(state.data())) {
        control.charge(node.group.size() * node.taken.size() * sizeof(int));
        for (Choices* made : node.group) *made = node.taken;
        continue;
      }
      const Choice choice = Cpu::call([&] { return table.choose(state.data()); });
      std::vector<Word> next = state;
      std::vector<int> options;
      std::vector<Integer> sums;
      table.for_each_option(state.data(), choice.item, [&](int option) {
        table.take(state.data(), option, next.data());
        options.push_back(option);
        sums.push_back(choice.options == 1
                           ? Integer(1)
                           : weight_of({&option, 1}, weights_) * search.count(table, next.data()));
      });
      std::vector<Group> sides = deal(node.group, std::move(sums), random, control);
      for (std::size_t side = 0; side < sides.size(); ++side) {
        if (sides[side].empty()) continue;
        waiting.push_back({node.taken, std::move(sides[side])});
        waiting.back().taken.push_back(options[side]);
      }
    }
  }

  int primary_, items_;
  std::vector<int> starts_, entry_items_, entry_colours_;
  std::vector<Integer> weights_;
  std::vector<Taken> tops_;  // The options that each task has taken.
  std::vector<Integer> sums_;
};

}  // namespace symcount::bitset
