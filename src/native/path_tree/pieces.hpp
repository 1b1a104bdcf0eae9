// The pieces of path in some part of a graph, as the vertices of a bag see them.
#pragma once

#include <array>
#include <bit>
#include <optional>

#include "support/limbs.hpp"

namespace symcount::path_tree {

inline constexpr int kMostSlots = 15;

struct Rules {
  bool directed, cycles;
};

// A slot is untouched, inside a piece, or an end of one. An end names the slot of the other end.
class Pieces {
 public:
  static constexpr int kOutside = kMostSlots;  // The other end is one of the whole path.

  bool touched(int slot) const { return codes_[slot] != kUntouched; }
  bool is_end(int slot) const { return codes_[slot] > kInside; }
  int mate(int slot) const { return codes_[slot] / 2 - 1; }
  bool is_head(int slot) const { return codes_[slot] % 2; }
  bool whole() const { return codes_[kOutside]; }  // Whether the solution is complete.
  std::array<Word, 2> key() const { return std::bit_cast<std::array<Word, 2>>(codes_); }

  static Pieces edge(int tail, int head, Rules rules) {
    Pieces pieces;
    pieces.set_end(tail, head, false), pieces.set_end(head, tail, rules.directed);
    return pieces;
  }

  // In other slots, one for each of its own.
  Pieces moved(std::span<const int> slots) const {
    Pieces found;
    found.codes_[kOutside] = codes_[kOutside];
    for (int slot = 0; slot < std::ssize(slots); ++slot)
      if (is_end(slot) && mate(slot) != kOutside)
        found.set_end(slots[slot], slots[mate(slot)], is_head(slot));
      else
        found.codes_[slots[slot]] = codes_[slot];
    return found;
  }

  // With the pieces of another part, which touch no slot that is inside one here, and vice versa.
  std::optional<Pieces> joined(const Pieces& other, int slots, Rules rules) const {
    if (whole() || other.whole()) {
      const Pieces& rest = whole() ? other : *this;
      return rest.key() == Pieces().key() ? std::optional(whole() ? *this : other) : std::nullopt;
    }
    Pieces found = *this;
    for (int slot = 0; slot < slots; ++slot)
      if (other.codes_[slot] == kInside)
        found.codes_[slot] = kInside;
      else if (other.is_end(slot) && other.mate(slot) > slot &&
               !found.add(slot, other.mate(slot), other.is_head(slot), rules))
        return {};
    return found.if_sound(slots);
  }

  // Without its last slot. If that is an end, it becomes one of the whole path.
  std::optional<Pieces> without(int slot) const {
    Pieces found = *this;
    found.codes_[slot] = kUntouched;
    if (is_end(slot) && mate(slot) == kOutside)
      found.codes_[kOutside] = true;
    else if (is_end(slot))
      found.set_end(mate(slot), kOutside, is_head(mate(slot)));
    return found.if_sound(slot);
  }

 private:
  static constexpr std::uint8_t kUntouched = 0, kInside = 1;

  void set_end(int slot, int mate, bool head) {
    codes_[slot] = static_cast<std::uint8_t>(2 * (mate + 1) + head);
  }

  // Adds a piece from slot a to b, which may be outside. False if it does not fit.
  bool add(int a, int b, bool a_is_head, Rules rules) {
    if (whole()) return false;
    const bool heads[] = {a_is_head, rules.directed && !a_is_head};
    const bool closes = b != kOutside && is_end(a) && mate(a) == b;
    int ends[] = {a, b};
    for (const int side : {0, 1}) {
      const int slot = ends[side];
      if (slot == kOutside || !is_end(slot)) continue;
      if (rules.directed && is_head(slot) == heads[side]) return false;
      ends[side] = mate(slot), codes_[slot] = kInside;
    }
    if (closes || (ends[0] == kOutside && ends[1] == kOutside))
      return (codes_[kOutside] = true) && closes == rules.cycles;
    for (const int side : {0, 1})
      if (ends[side] != kOutside) set_end(ends[side], ends[1 - side], heads[side]);
    return true;
  }

  // A path has two ends, and a complete solution no other pieces.
  std::optional<Pieces> if_sound(int slots) const {
    int ends = 0, outside = 0;
    for (int slot = 0; slot < slots; ++slot)
      if (is_end(slot)) ++ends, outside += mate(slot) == kOutside;
    return outside > 2 || (whole() && ends) ? std::nullopt : std::optional(*this);
  }

  std::array<std::uint8_t, kMostSlots + 1> codes_{};
};

}  // namespace symcount::path_tree
