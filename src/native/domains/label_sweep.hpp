// The label sweep as a spec for the layered engine; `symcount.engines.labelling.domains` has the
// idea. A layer gives away one label, and a key has a bit for each element that has a label.
#pragma once

#include "layered/engine.hpp"

namespace symcount::domains {

// Each element has at least one allowed label, and there are no fewer labels than elements.
struct Problem {
  std::size_t labels;
  std::vector<Integer> allowed;  // For each element, a bit for each label.
  std::vector<std::pair<std::size_t, std::size_t>> arcs;
};

template <std::size_t kWords>
class LabelSweep {
 public:
  static constexpr std::size_t kKeyWords = kWords;

  LabelSweep(const Problem& problem, Control& control)
      : size_(problem.allowed.size()),
        labels_(problem.labels),
        words_(size_ / 64 + 1),
        takers_(control),
        due_(control),
        below_(control) {
    takers_.assign(labels_ * words(), 0);
    due_.assign(labels_ * words(), 0);
    below_.assign(size_ * words(), 0);
    for (const auto& [low, high] : problem.arcs) insert(below_, high, low);
    for (std::size_t element = 0; element < size_; ++element) {
      control.poll();
      const auto allowed = problem.allowed[element].words();
      std::size_t label = 0;
      for (std::size_t i = 0; i < allowed.size(); ++i)
        for (Word rest = allowed[i]; rest; rest &= rest - 1) {
          label = 64 * i + std::countr_zero(rest);
          insert(takers_, label, element);
        }
      insert(due_, label, element);
    }
  }

  std::vector<Word> start() const { return std::vector<Word>(words()); }
  std::size_t layers() const { return labels_; }

  // Room for one key, padded so that threads do not share a cache line.
  std::vector<Word> scratch() const { return std::vector<Word>(words() + 8); }

  layered::Step step(std::size_t label) const {
    const std::size_t takers = count(&takers_[label * words()]);
    const std::size_t bits = std::bit_width(takers);
    return {bits, bits + 1};
  }

  // Choice `element * labels + label` gives an element a label. Move 0 gives it to none.
  std::size_t choices() const { return size_ * labels_; }
  std::vector<Choices> moves(std::size_t label) const {
    std::vector<Choices> moves(1);
    for (std::size_t element = 0; element < size_; ++element)
      moves.push_back({static_cast<int>(element * labels_ + label)});
    return moves;
  }

  void expand(std::size_t label, const Word* key, std::vector<Word>& next, auto& emit) const {
    const Word* due = &due_[label * words()];
    std::size_t urgent = 0;
    for (std::size_t i = 0; i < words(); ++i) urgent += std::popcount(due[i] & ~key[i]);
    if (urgent > 1) return;
    if (!urgent && size_ - count(key) < labels_ - label) emit(key);

    const Word* takers = urgent ? due : &takers_[label * words()];
    std::copy_n(key, words(), next.data());
    for (std::size_t i = 0; i < words(); ++i)
      for (Word rest = takers[i] & ~key[i]; rest; rest &= rest - 1) {
        const std::size_t element = 64 * i + std::countr_zero(rest);
        if (!ready(element, key)) continue;
        emit.choose(element + 1);
        next[i] |= rest & -rest;
        emit(next.data());
        next[i] = key[i];
      }
  }

 private:
  using Sets = ChargedVector<Word>;  // Sets of elements, one after another.

  std::size_t words() const { return kWords ? kWords : words_; }

  void insert(Sets& sets, std::size_t set, std::size_t element) const {
    sets[set * words() + element / 64] |= Word{1} << element % 64;
  }

  std::size_t count(const Word* set) const {
    std::size_t members = 0;
    for (std::size_t i = 0; i < words(); ++i) members += std::popcount(set[i]);
    return members;
  }

  bool ready(std::size_t element, const Word* key) const {
    for (std::size_t i = 0; i < words(); ++i)
      if (below_[element * words() + i] & ~key[i]) return false;
    return true;
  }

  std::size_t size_, labels_, words_;
  Sets takers_;  // By label: the elements that may take it.
  Sets due_;     // By label: the elements that may take no later one.
  Sets below_;   // By element: those that must have a label first.
};

inline layered::Outcome run(const Problem& problem, Control& control) {
  if (problem.allowed.size() < 64) return layered::run(LabelSweep<1>(problem, control), control);
  return layered::run(LabelSweep<0>(problem, control), control);
}

inline layered::Maker maker(const Problem& problem) {
  if (problem.allowed.size() < 64)
    return layered::maker([problem](Control& own) { return LabelSweep<1>(problem, own); });
  return layered::maker([problem](Control& own) { return LabelSweep<0>(problem, own); });
}

}  // namespace symcount::domains
