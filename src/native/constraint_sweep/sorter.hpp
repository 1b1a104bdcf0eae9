// Finds, for each layer, the interchangeable lanes whose bits may be sorted.
//
// Idea: swapping two lanes maps the network onto itself. If the sweep has come equally far in both,
// it also maps the rest of the sweep onto itself, so states that differ by that swap have the same
// count. This needs each field that the swap changes to belong to one lane, and to mean the same
// in both.
#pragma once

#include <cmath>
#include <set>

#include "constraint_sweep/script.hpp"

namespace symcount::constraint_sweep {

// As `symcount.structures.network` describes them.
struct Lanes {
  std::vector<std::vector<int>> variables;
  std::vector<std::vector<std::pair<int, int>>> choices;
  std::vector<std::vector<int>> constraints;
  std::vector<int> entangled, pinned;
};

class Sorter {
 public:
  // Where a constraint keeps its state. Those of one meaning number their states alike.
  struct State {
    const Held* held;
    std::intptr_t meaning;
  };

  void enter(const Lanes& lanes, const std::vector<Held>& masks, auto state_of) {
    const int symmetry = static_cast<int>(classes_.size());
    Class& own = classes_.emplace_back(Class{lanes.pinned.size()});
    for (int lane = 0; lane < std::ssize(lanes.variables); ++lane) {
      int role = 0;
      for (const int variable : lanes.variables[lane]) {
        places_[variable].push_back({symmetry, lane, role});
        members_[&masks.at(variable)].push_back({{symmetry, lane, role++}});
      }
      own.done.emplace_back(role / 64 + 1);
      for (const auto& [variable, value] : lanes.choices.at(lane))
        members_[&masks.at(variable)].push_back({{symmetry, lane, role++}, 0, value});
      for (const int constraint : lanes.constraints.at(lane)) {
        const State state = state_of(constraint);
        members_[state.held].push_back({{symmetry, lane, role++}, state.meaning});
      }
    }
    for (const int constraint : lanes.entangled)
      members_[state_of(constraint).held].push_back({{symmetry, kNoLane, 0}});
    for (const int variable : lanes.pinned) places_[variable].push_back({symmetry, kNoLane, 0});
  }

  void notice(const Held& held) {
    if (members_.contains(&held)) live_.insert(&held);
  }

  // For the layer of a variable. Returns an estimate of the bits by which that shrinks the states.
  double write(int variable, Layer& layer) {
    if (classes_.empty()) return 0;
    for (const auto& [symmetry, lane, role] : places_[variable])
      if (lane == kNoLane)
        --classes_[symmetry].unpinned;
      else
        classes_[symmetry].done[lane][role / 64] |= Word{1} << role % 64;
    double saved = 0;
    for (auto& [symmetry, lanes] : cells())
      if (!classes_[symmetry].unpinned && !lanes.contains(kNoLane))
        saved = std::max(saved, write(symmetry, lanes, layer));
    return saved;
  }

 private:
  static constexpr int kNoLane = -1, kWhole = -1;

  struct Place {
    int symmetry, lane, role;
  };
  struct Member {
    Place place;
    std::intptr_t meaning = 0;
    int bit = kWhole;
  };
  struct Class {
    std::size_t unpinned;
    std::vector<std::vector<Word>> done = {};  // By lane, a bit for each variable with a value.
  };
  struct Cell {
    int role;
    std::intptr_t meaning;
    Held held;
  };
  using Cells = std::vector<Cell>;

  // By symmetry and lane, the fields that are in use.
  std::map<int, std::map<int, Cells>> cells() {
    std::erase_if(live_, [](const Held* held) { return !held->field.mask; });
    std::map<int, std::map<int, Cells>> found;
    for (const Held* held : live_)
      for (const auto& [place, meaning, bit] : members_[held]) {
        const double share = held->bits / std::popcount(held->field.mask);
        found[place.symmetry][place.lane].push_back(
            {place.role, meaning, bit == kWhole ? *held : Held{held->field.bit(bit), share}});
      }
    return found;
  }

  double write(int symmetry, std::map<int, Cells>& lanes, Layer& layer) const {
    std::map<std::vector<Word>, std::vector<int>> alike;
    for (auto& [lane, cells] : lanes) {
      std::ranges::sort(cells, {}, &Cell::role);
      std::vector<Word> shape = classes_[symmetry].done[lane];
      for (const auto& [role, meaning, held] : cells)
        shape.insert(shape.end(), {Word(role), Word(meaning), held.field.mask});
      alike[std::move(shape)].push_back(lane);
    }
    double saved = 0;
    for (const auto& [shape, group] : alike)
      for (std::size_t first = 0; first + 1 < group.size(); first += Sorting::kMostLanes) {
        const std::size_t size = std::min(Sorting::kMostLanes, group.size() - first);
        saved += write({symmetry, {&group[first], &group[first] + size}}, lanes, layer);
      }
    return saved;
  }

  static double write(Sorting sorting, const std::map<int, Cells>& by_lane, Layer& layer) {
    std::vector<const Cells*> lanes;
    for (const int lane : sorting.lanes) lanes.push_back(&by_lane.at(lane));
    double bits = 0;
    for (std::size_t k = 0; k < lanes[0]->size(); ++k) {
      std::vector<Field> fields;
      for (const Cells* cells : lanes) fields.push_back((*cells)[k].held.field);
      sorting.add(std::move(fields));
      bits += (*lanes[0])[k].held.bits;
    }
    if (!sorting.pack()) return 0;
    layer.sortings.push_back(std::move(sorting));
    double saved = 0;  // Tuples over multisets.
    for (double k = 1; k < std::ssize(lanes); ++k)
      saved += std::log2((k + 1) / (1 + k / std::exp2(bits)));
    return saved;
  }

  std::vector<Class> classes_;
  std::unordered_map<int, std::vector<Place>> places_;  // By variable.
  std::unordered_map<const Held*, std::vector<Member>> members_;
  std::set<const Held*> live_;
};

}  // namespace symcount::constraint_sweep
