// Turns a path through the layers of a sorting sweep into the solution that it stands for.
//
// Idea: where a state's lanes were sorted, all later choices were made for the permuted network. We
// take the path again, and keep track of which choice each has become.
#pragma once

#include "constraint_sweep/sorter.hpp"
#include "constraint_sweep/spec.hpp"

namespace symcount::constraint_sweep {

class Unsorter {
 public:
  // `lanes` has, by symmetry and lane, the choices that a swap exchanges.
  Unsorter(Script script, std::vector<std::vector<Choices>> lanes, Control& control)
      : script_(std::move(script)),
        lanes_(std::move(lanes)),
        spec_(script_, INFINITY, control),
        scratch_(spec_.scratch()) {
    for (Layer& layer : script_.layers) sortings_.push_back(std::exchange(layer.sortings, {}));
  }

  Choices solution(Choices path) {
    std::ranges::sort(path);
    meanings_.resize(script_.choices);
    std::iota(meanings_.begin(), meanings_.end(), 0);
    Choices made;
    std::vector<Word> key = spec_.start();
    for (std::size_t k = 0; k < script_.layers.size(); ++k) {
      const int first = script_.layers[k].first_choice;
      const int choice = *std::ranges::lower_bound(path, first);
      made.push_back(meanings_[choice]);
      Follower follower{choice - first, key};
      spec_.expand(k, key.data(), scratch_, follower);
      key = std::move(follower.next);
      for (const Sorting& sorting : sortings_[k]) permute(sorting, key.data());
    }
    return made;
  }

 private:
  // An `emit` that keeps the successor by one value.
  struct Follower {
    void choose(int value) { chosen = value == wanted; }
    void operator()(const Word* key, const Integer& = 1) {
      if (chosen) std::copy_n(key, next.size(), next.begin());
    }

    int wanted;
    std::vector<Word> next;
    bool chosen = false;
  };

  void permute(const Sorting& sorting, Word* key) {
    const std::vector<std::size_t> origins = sorting.origins(key);
    const std::vector<Choices>& lanes = lanes_[sorting.symmetry];
    moved_.clear();
    for (std::size_t place = 0; place < origins.size(); ++place) {
      if (origins[place] == place) continue;
      const Choices &to = lanes[sorting.lanes[place]], &from = lanes[sorting.lanes[origins[place]]];
      for (std::size_t role = 0; role < to.size(); ++role)
        moved_.emplace_back(to[role], meanings_[from[role]]);
    }
    for (const auto& [choice, meaning] : moved_) meanings_[choice] = meaning;
    sorting.apply(key);
  }

  Script script_;  // Without its sortings.
  std::vector<std::vector<Sorting>> sortings_;
  const std::vector<std::vector<Choices>> lanes_;
  const Spec<0> spec_;
  Spec<0>::Scratch scratch_;
  std::vector<int> meanings_;
  std::vector<std::pair<int, int>> moved_;
};

}  // namespace symcount::constraint_sweep
