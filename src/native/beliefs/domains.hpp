// The values that variables still have, as sparse sets with a trail.
#pragma once

#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace symcount::beliefs {

// A choice is a value of a variable. Choices are numbered through all variables.
class Domains {
 public:
  explicit Domains(const std::vector<int>& sizes) : sizes_(sizes) {
    for (const int size : sizes) {
      starts_.push_back(starts_.back() + size);
      for (int value = 0; value < size; ++value) values_.push_back(value);
    }
    places_ = values_;
  }

  int variables() const { return static_cast<int>(sizes_.size()); }
  int choices() const { return starts_.back(); }
  int choice(int v, int value) const { return starts_[v] + value; }
  int initial_size(int v) const { return starts_[v + 1] - starts_[v]; }

  int size(int v) const { return sizes_[v]; }
  bool has(int v, int value) const { return places_[choice(v, value)] < sizes_[v]; }
  // In no particular order.
  std::span<const int> values(int v) const {
    return {values_.data() + starts_[v], static_cast<std::size_t>(sizes_[v])};
  }

  // Removes the values that fail the test. False if none is left.
  bool keep_if(int v, auto&& passes) {
    int* const values = values_.data() + starts_[v];
    int size = sizes_[v];
    for (int place = size; place-- > 0;) {
      if (passes(values[place])) continue;
      std::swap(values[place], values[--size]);
      places_[choice(v, values[place])] = place;
      places_[choice(v, values[size])] = size;
    }
    if (size < sizes_[v]) trail_.emplace_back(v, std::exchange(sizes_[v], size));
    return size > 0;
  }

  // The number of changes so far, and the variable of one of them.
  std::size_t changes() const { return trail_.size(); }
  int changed(std::size_t change) const { return trail_[change].first; }

  void undo_to(std::size_t changes) {
    for (; trail_.size() > changes; trail_.pop_back())
      sizes_[trail_.back().first] = trail_.back().second;
  }

 private:
  std::vector<int> sizes_, starts_{0};
  std::vector<int> values_, places_;        // Inverse permutations, variable by variable.
  std::vector<std::pair<int, int>> trail_;  // A variable and its earlier size.
};

}  // namespace symcount::beliefs
