#include "lifting/peel.hpp"

#include <map>

#include "lifting/gadget.hpp"

namespace symcount {
namespace {

// Clauses that hang together through variables other than members.
struct Piece {
  std::vector<Literals> clauses;
  std::vector<int> members;  // As variables.
  bool promising = false;    // It might be a group together with others.
  bool absorbed = false;
};

// What sets a gadget apart from others, under the names that it has.
using Key = std::array<std::vector<int>, 4>;

Key key_of(const Gadget& gadget) {
  return {gadget.clauses.flat(), gadget.members, gadget.roles.counted, gadget.roles.weight};
}

class Peeler {
 public:
  Peeler(Literals members, const Roles& roles, Control& control)
      : members_(members), roles_(roles), control_(control), local_(members.size()) {}

  void try_alone(Piece& piece) {
    Gadget gadget = extract(piece.clauses);
    if (gadget.members.empty()) return;
    // With so few members, any part of a formula can pass for a group.
    piece.absorbed = add_group(gadget, /*doubtful=*/gadget.members.size() <= 2);
    if (piece.absorbed) return;
    for (int member : gadget.members) piece.members.push_back(global_[std::abs(member)]);
    const bool defines_one = gadget.roles.variables() == std::ssize(gadget.members) + 1;
    piece.promising = defines_one || links_members(gadget);
  }

  void try_together(std::vector<Piece>& pieces, const Lists& plain) {
    std::ranges::stable_sort(pieces, std::greater(),
                             [](auto& piece) { return piece.members.size(); });
    const Index pieces_at(roles_.variables() + 1, [&](auto add) {
      for (int p = 0; p < std::ssize(pieces); ++p)
        if (!pieces[p].members.empty()) add(pieces[p].members[0], p);
    });
    const Index pairs_at(roles_.variables() + 1, [&](auto add) {
      for (int c = 0; c < plain.size(); ++c)
        if (plain[c].size() == 2) add(std::abs(plain[c][0]), c);
    });
    std::vector<const Piece*> host_of(roles_.variables() + 1);
    for (Piece& host : pieces) {
      if (host.absorbed || !host.promising) continue;
      for (int v : host.members) host_of[v] = &host;
      const auto inside = [&](int literal) { return host_of[std::abs(literal)] == &host; };
      std::vector<Piece*> guests;
      std::vector<Literals> clauses;
      for (int v : host.members) {
        control_.poll();
        for (int p : pieces_at[v])
          if (!pieces[p].absorbed && std::ranges::all_of(pieces[p].members, inside))
            guests.push_back(&pieces[p]);
        for (int c : pairs_at[v])
          if (inside(plain[c][1])) clauses.push_back(plain[c]);
      }
      for (Piece* guest : guests)
        clauses.insert(clauses.end(), guest->clauses.begin(), guest->clauses.end());
      if (clauses.size() == host.clauses.size()) continue;
      Gadget gadget = extract(clauses);
      const bool is_group = add_group(gadget, /*doubtful=*/true);
      for (Piece* guest : guests) {
        guest->absorbed = is_group;
        guest->promising &= guest->members.size() < host.members.size();
      }
    }
  }

  std::vector<Group> groups;

 private:
  // The gadget must be the last that was extracted.
  bool add_group(Gadget& gadget, bool doubtful) {
    // Encoders write like gadgets one after another, so most need no look of their own.
    if (Key key = key_of(gadget); key != last_key_) {
      std::optional<Group> group = as_group(gadget, doubtful);
      if (!group) return false;
      last_key_ = std::move(key);
      last_group_ = std::move(*group);
    }
    for (int& member : groups.emplace_back(last_group_).members)
      member = member > 0 ? global_[member] : -global_[-member];
    return true;
  }

  // Under the gadget's own names.
  std::optional<Group> as_group(Gadget& gadget, bool doubtful) {
    if (!orient(gadget)) return {};
    std::vector<int> order;
    const Gadget shape = canonical(gadget, order);
    auto [known, is_new] = shapes_.try_emplace(key_of(shape));
    if (is_new) known->second = weigh(shape, doubtful, control_);
    if (!known->second) return {};
    Group group{{}, *known->second};
    for (int position : order) group.members.push_back(gadget.members[position]);
    return group;
  }

  Gadget extract(const std::vector<Literals>& clauses) {
    for (int v : global_) local_[v] = 0;
    global_.assign(1, 0);
    Gadget gadget;
    gadget.roles.values = roles_.values;
    std::vector<int> renamed;
    for (Literals clause : clauses) {
      control_.poll();
      renamed.clear();
      for (int literal : clause) {
        const int v = std::abs(literal);
        if (!local_[v]) declare(v, gadget);
        renamed.push_back(literal > 0 ? local_[v] : -local_[v]);
      }
      gadget.clauses.add(renamed);
    }
    return gadget;
  }

  void declare(int v, Gadget& gadget) {
    local_[v] = static_cast<int>(global_.size());
    global_.push_back(v);
    gadget.roles.counted.push_back(roles_.counted[v]);
    for (int literal : {v, -v})
      gadget.roles.weight.push_back(members_[v] ? 0 : roles_.weight[slot(literal)]);
    if (members_[v]) gadget.members.push_back(members_[v] > 0 ? local_[v] : -local_[v]);
  }

  const Literals members_;
  const Roles& roles_;
  Control& control_;
  std::vector<int> local_, global_;
  std::map<Key, Weights> shapes_;
  Key last_key_;  // Of the last gadget that was a group.
  Group last_group_;
};

}  // namespace

Peeled peel(const Lists& clauses, Lists plain, Literals members, const Roles& roles,
            Control& control) {
  const Index linked =
      linked_clauses(clauses, roles.variables(), [&](int v) { return !members[v]; });
  for (int c : linked[0]) plain.add(clauses[c]);
  Peeler peeler(members, roles, control);
  std::vector<Piece> left;
  for (int v = 1; v <= roles.variables(); ++v) {
    if (linked[v].empty()) continue;
    Piece piece;
    for (int c : linked[v]) piece.clauses.push_back(clauses[c]);
    peeler.try_alone(piece);
    if (!piece.absorbed) left.push_back(std::move(piece));
  }
  if (std::ranges::any_of(left, &Piece::promising)) peeler.try_together(left, plain);
  Lists rest;
  for (const Piece& piece : left)
    if (!piece.absorbed)
      for (Literals clause : piece.clauses) rest.add(clause);
  return {std::move(peeler.groups), std::move(plain), std::move(rest)};
}

}  // namespace symcount
