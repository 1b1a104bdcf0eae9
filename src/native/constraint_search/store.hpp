// The state of one thread's search: domains as bit sets, and the constraints that wait to run.
//
// Idea: all that backtracking restores is one array of words, the cells. Sets of constraints are
// bit sets too, so a change to a domain wakes up to 64 constraints with one OR.
#pragma once

#include <bit>
#include <span>

#include "support/control.hpp"
#include "support/integer.hpp"

namespace symcount::constraint_search {

constexpr Word bit(int index) { return Word{1} << (index & 63); }
constexpr int words_for(std::size_t bits) { return static_cast<int>((bits + 63) / 64); }
constexpr int lowest(Word bits) { return std::countr_zero(bits); }
constexpr int highest(Word bits) { return 63 ^ std::countl_zero(bits); }
constexpr bool several(Word bits) { return bits & (bits - 1); }

// Without a call, even where the compiler may not assume an instruction for it.
constexpr int ones(Word bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

// The members of `low..high` in one word of a bit set.
constexpr Word range_in(int word, int low, int high) {
  low -= 64 * word, high -= 64 * word;
  if (low > 63 || high < 0) return 0;
  return ~Word{0} << std::max(low, 0) & ~Word{0} >> (63 - std::min(high, 63));
}

// One word of a sparse bit set.
struct Piece {
  int word;
  Word bits;
};

// Adds a member to a sparse bit set. Rising members share their pieces.
inline void append(auto& pieces, int member) {
  if (pieces.empty() || pieces.back().word != member / 64) pieces.push_back({member / 64, 0});
  pieces.back().bits |= bit(member);
}

// Lists that lie one after another.
template <class T>
class Lists {
 public:
  void add(std::span<const T> list) {
    members_.insert(members_.end(), list.begin(), list.end());
    starts_.push_back(members_.size());
  }
  std::span<const T> operator[](std::size_t list) const {
    return {members_.data() + starts_[list], members_.data() + starts_[list + 1]};
  }

 private:
  std::vector<T> members_;
  std::vector<std::size_t> starts_{0};
};

// Cell `v` is the domain of a variable `v` of up to 64 values. For a wide variable it is the size.
struct Variable {
  bool wide() const { return words > 1; }

  int values;
  int first, words;  // The cells of its domain.
};

// What all threads' stores have in common.
struct Layout {
  // Adds cells that start as a set of so many members, and tells the first.
  int add_set(int members) {
    const int first = cells.size();
    for (int word = 0; word < words_for(members); ++word)
      cells.push_back(range_in(word, 0, members - 1));
    return first;
  }
  int add_cells(std::size_t count) {
    cells.resize(cells.size() + count);
    return cells.size() - count;
  }

  std::vector<Variable> variables;
  std::vector<Word> cells;
  Lists<Piece> watchers;     // By variable, the constraints on it,
  Lists<Piece> alert;        // and those of them that every removal wakes.
  int constraint_words = 0;  // Of a set of constraints.
  int active = 0;            // The first cell of the constraints that may yet be violated.
  std::size_t scratch = 0;   // The most words that a constraint needs while it runs.
};

class Store {
 public:
  struct Removal {
    int cell;
    unsigned variable : 31, fixes : 1;
    Word bits;
  };
  struct Mark {
    std::size_t removals, saves;
  };

  Store(const Layout& layout, Control& control)
      : layout(layout),
        cells_(layout.cells.begin(), layout.cells.end(), control),
        pending_(layout.constraint_words),
        busy_(words_for(layout.constraint_words)),
        scratch_(layout.scratch),
        removals_(control),
        saves_(control) {}

  Word operator[](int cell) const { return cells_[cell]; }
  const Variable& variable(int v) const { return layout.variables[v]; }
  std::span<const Word> domain(int v) const {
    return {&cells_[variable(v).first], static_cast<std::size_t>(variable(v).words)};
  }
  int size(int v) const { return variable(v).wide() ? cells_[v] : ones(cells_[v]); }
  bool fixed(int v) const { return variable(v).wide() ? cells_[v] == 1 : !several(cells_[v]); }
  bool has(int v, int value) const { return domain(v)[value / 64] & bit(value); }
  int min(int v) const {
    for (int word = 0;; ++word)
      if (const Word bits = domain(v)[word]) return 64 * word + lowest(bits);
  }
  int max(int v) const {
    for (int word = variable(v).words - 1;; --word)
      if (const Word bits = domain(v)[word]) return 64 * word + highest(bits);
  }
  // The visitor may remove the value that it is given.
  void for_each_value(int v, auto&& visit) const {
    for (int word = 0; word < variable(v).words; ++word)
      for (Word bits = domain(v)[word]; bits; bits &= bits - 1) visit(64 * word + lowest(bits));
  }

  // Takes values out of one cell of a domain. Like the next three, false if none would be left.
  [[gnu::always_inline]] bool remove(int v, int cell, Word bits) {
    bits &= cells_[cell];
    return !bits || remove_present(v, cell, bits);
  }
  // For a variable that is not wide.
  bool keep(int v, Word bits) { return remove(v, v, ~bits); }
  bool keep(int v, const Word* set) {
    for (int word = 0; word < variable(v).words; ++word)
      if (!remove(v, variable(v).first + word, ~set[word])) return false;
    return true;
  }
  bool keep(int v, int low, int high) {
    for (int word = 0; word < variable(v).words; ++word)
      if (!remove(v, variable(v).first + word, ~range_in(word, low, high))) return false;
    return true;
  }

  // For a cell that is no domain.
  void set(int cell, Word value) {
    saves_.push({cell, cells_[cell]});
    cells_[cell] = value;
  }
  // A cell that backtracking leaves as it is.
  Word& hint(int cell) { return cells_[cell]; }
  Word* scratch() { return scratch_.data(); }

  Mark mark() const { return {removals_.size, saves_.size}; }
  void undo(Mark mark) {
    for (std::size_t at = removals_.size; at-- > mark.removals;)
      cells_[removals_[at].cell] |= removals_[at].bits;
    for (std::size_t at = saves_.size; at-- > mark.saves;)
      cells_[saves_[at].word] = saves_[at].bits;
    removals_.size = seen_ = mark.removals, saves_.size = mark.saves;
  }

  const Layout& layout;
  std::uint64_t work = 0;  // So far, in about nanoseconds.

 protected:
  template <class T>
  struct Trail {
    explicit Trail(Control& control) : entries(control) {}
    const T& operator[](std::size_t at) const { return entries[at]; }
    void push(T entry) {
      if (size == room) [[unlikely]]
        grow();
      entries[size++] = entry;
    }
    [[gnu::noinline]] void grow() { entries.resize(room = 2 * room + 64); }

    ChargedVector<T> entries;
    std::size_t size = 0, room = 0;
  };

  [[gnu::always_inline]] bool remove_present(int v, int cell, Word bits) {
    const Word left = cells_[cell] ^ bits;
    bool fixes = !several(left);
    if (cell != v) {
      const Word size = cells_[v] - ones(bits);
      if (!size) return false;
      set(v, size), fixes = size == 1;
    } else if (!left) {
      return false;
    }
    cells_[cell] = left;
    removals_.push({cell, static_cast<unsigned>(v), fixes, bits});
    for (const auto [word, watchers] : (fixes ? layout.watchers : layout.alert)[v]) {
      const Word woken = watchers & cells_[layout.active + word];
      pending_[word] |= woken;
      busy_[word >> 6] |= Word{woken != 0} << (word & 63);
    }
    work += 12;
    return true;
  }

  ChargedVector<Word> cells_;
  std::vector<Word> pending_, busy_;  // Constraints to run, and the words that may hold some.
  std::vector<Word> scratch_;
  Trail<Removal> removals_;
  Trail<Piece> saves_;
  std::size_t seen_ = 0;  // So many removals have reached the groups.
};

}  // namespace symcount::constraint_search
