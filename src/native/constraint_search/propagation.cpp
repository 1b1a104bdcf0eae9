#include "constraint_search/propagation.hpp"

namespace symcount::constraint_search {

Propagation::Propagation(const Model& model, Control& control)
    : Store(model.layout, control), model(model), meter_(control) {
  for (int word = 0; word < layout.constraint_words; ++word)
    pending_[word] = cells_[layout.active + word], busy_[word / 64] |= bit(word);
  for (int v = 0; v < model.variables(); ++v)
    if (fixed(v)) removals_.push({v, static_cast<unsigned>(v), true, 0});
  viable_ = propagate();
}

bool Propagation::decide(Decision decision) {
  const auto [item, low, high] = decision;
  bool alive = true;
  if (item < model.variables()) {
    alive = keep(item, low, high);
  } else if (const auto members = model.members[model.group(item)];
             low == high && !several(members[low].bits)) {
    alive = make(members[low]);
  } else {
    for (int k = 0; k < std::ssize(members) && alive; ++k)
      if (k < low || k > high)
        alive = remove(members[k].variable, members[k].cell, members[k].bits);
  }
  work += 40;
  book();
  if (alive ? propagate() : blame(item, item)) return true;
  for (std::size_t k = 0; k < busy_.size(); ++k)
    for (Word& words = busy_[k]; words; words &= words - 1) pending_[64 * k + lowest(words)] = 0;
  std::fill(pending_.begin() + model.first_late_word, pending_.end(), 0);
  return false;
}

int Propagation::next_option(int item, int low) const {
  if (item < model.variables()) {
    const auto words = domain(item);
    for (int word = low / 64; word < std::ssize(words); low = 64 * ++word)
      if (const Word bits = words[word] >> low % 64) return low + lowest(bits);
  } else {
    const auto members = model.members[model.group(item)];
    for (; low < std::ssize(members); ++low)
      if (cells_[members[low].cell] & members[low].bits) return low;
  }
  return -1;
}

bool Propagation::propagate() {
  if (!run_groups()) return false;
  for (int word = -1; (word = next_word(word)) >= 0; book())
    for (Word turn = pending_[word]; turn; turn &= turn - 1) {
      const Word self = turn & -turn;
      const Constraint& constraint = *model.constraints[64 * word + lowest(turn)];
      const Outcome outcome = constraint.propagate(*this);
      work += 12;
      if (outcome == Outcome::failed) return culprits_ = constraint.scope, false;
      if (outcome == Outcome::entailed)
        set(layout.active + word, cells_[layout.active + word] ^ self);
      pending_[word] ^= self;
      if (seen_ < removals_.size && !run_groups()) return false;
    }
  return true;
}

// A word with pending constraints, or -1. The quick ones are served in a circle.
int Propagation::next_word(int after) {
  for (int from = after + 1;; from = 0) {
    for (std::size_t k = from / 64; k < busy_.size(); ++k)
      for (Word words = busy_[k] & (64 * int(k) < from ? ~Word{0} << from % 64 : ~Word{0}); words;
           words &= words - 1) {
        const int word = 64 * k + lowest(words);
        if (pending_[word] && word < model.first_late_word) return word;
        busy_[k] ^= bit(word);
      }
    if (!from) break;
  }
  for (int word = model.first_late_word; word < layout.constraint_words; ++word)
    if (pending_[word]) return word;
  return -1;
}

// Which rivals are still live is hard to predict, so they are first gathered without a branch.
inline bool Propagation::remove_rivals(int v, std::span<const Model::Member> members) {
  work += 6 + members.size();
  for (std::size_t first = 0; first < members.size(); first += 64) {
    Word live = 0;
    for (std::size_t k = std::min(first + 64, members.size()); k-- > first;)
      live = 2 * live +
             (int{members[k].variable != v} & ((cells_[members[k].cell] & members[k].bits) != 0));
    for (; live; live &= live - 1) {
      const auto& [rival, cell, bits] = members[first + lowest(live)];
      if (!remove_present(rival, cell, cells_[cell] & bits)) return blame(v, rival);
    }
  }
  return true;
}

bool Propagation::run_groups() {
  while (seen_ < removals_.size) {
    const Removal removal = removals_[seen_++];
    const int v = removal.variable;
    if (removal.fixes)
      for (const int group : model.groups[model.choice(v, min(v))])
        if (!remove_rivals(v, model.members[group])) return false;
    if (!model.has_shares[v]) continue;
    const int first = model.choice(v, 64 * (removal.cell - variable(v).first));
    for (Word bits = removal.bits; bits; bits &= bits - 1)
      for (const auto [item, siblings, amount] : model.shares[first + lowest(bits)]) {
        if (siblings) {
          set(siblings, cells_[siblings] - 1);
          if (cells_[siblings]) continue;
        }
        const Word left = cells_[item] - amount;
        set(item, left);
        work += 5;
        if (static_cast<std::uint32_t>(left) == 1 &&
            !make(model.members[model.group(item)][left >> 32]))
          return blame(item, v);
      }
  }
  return true;
}

}  // namespace symcount::constraint_search
