// Renames a gadget by a few rounds of colour refinement and a breadth-first walk. This is not a
// full canonical form: where it tells two like gadgets apart, both are weighed.
#include <unordered_map>

#include "lifting/gadget.hpp"

namespace symcount {
namespace {

Word mix(Word x) {
  x = (x ^ x >> 31) * 0x9e3779b97f4a7c15 + 1;
  return (x ^ x >> 29) * 0xbf58476d1ce4e5b9;
}

struct Colours {
  std::vector<Word> literal, clause;
};

Colours refine(const Gadget& gadget) {
  const Lists& clauses = gadget.clauses;
  Colours colours{std::vector<Word>(gadget.roles.weight.size()), std::vector<Word>(clauses.size())};
  for (int member : gadget.members) colours.literal[slot(member)] = 1;
  for (int round = 0; round < 3; ++round) {
    std::vector<Word> next(colours.literal.size());
    for (int c = 0; c < clauses.size(); ++c) {
      Word sum = 0;
      for (int literal : clauses[c]) sum += mix(colours.literal[slot(literal)]);
      colours.clause[c] = mix(sum);
      for (int literal : clauses[c]) next[slot(literal)] += colours.clause[c];
    }
    for (std::size_t s = 0; s < next.size(); ++s)
      colours.literal[s] = mix(colours.literal[s] + next[s]) + next[s ^ 1];
  }
  return colours;
}

int rarest_member(const Gadget& gadget, const Colours& colours) {
  std::unordered_map<Word, int> times;
  for (int member : gadget.members) ++times[colours.literal[slot(member)]];
  return std::ranges::min(gadget.members, {}, [&](int member) {
    const Word colour = colours.literal[slot(member)];
    return std::pair(times[colour], colour);
  });
}

}  // namespace

Gadget canonical(const Gadget& gadget, std::vector<int>& order) {
  const Colours colours = refine(gadget);
  const Index holding = occurrences(gadget.clauses, gadget.roles.variables());
  Gadget result;
  result.roles.values = gadget.roles.values;
  std::vector<int> name(colours.literal.size()), met;
  const auto rename = [&](int literal) {
    if (!name[slot(literal)]) {
      met.push_back(literal);
      name[slot(-literal)] = -(name[slot(literal)] = static_cast<int>(met.size()));
      result.roles.counted.push_back(gadget.roles.counted[std::abs(literal)]);
      for (int side : {literal, -literal})
        result.roles.weight.push_back(gadget.roles.weight[slot(side)]);
    }
    return name[slot(literal)];
  };
  const auto sort_by = [](std::vector<int>& list, auto colour) {
    std::ranges::sort(list, {}, [&](int x) { return std::pair(colour(x), std::abs(x)); });
  };

  rename(rarest_member(gadget, colours));
  std::vector<char> copied(gadget.clauses.size());
  std::vector<int> around, clause;
  for (std::size_t i = 0; i < met.size(); ++i)
    for (int side : {met[i], -met[i]}) {
      around.assign(holding[slot(side)].begin(), holding[slot(side)].end());
      sort_by(around, [&](int c) { return colours.clause[c]; });
      for (int c : around) {
        if (std::exchange(copied[c], true)) continue;
        clause.assign(gadget.clauses[c].begin(), gadget.clauses[c].end());
        sort_by(clause, [&](int literal) { return colours.literal[slot(literal)]; });
        for (int& literal : clause) literal = rename(literal);
        result.clauses.add(clause);
      }
    }
  order.resize(gadget.members.size());
  std::iota(order.begin(), order.end(), 0);
  sort_by(order, [&](int position) { return name[slot(gadget.members[position])]; });
  for (int position : order) result.members.push_back(name[slot(gadget.members[position])]);
  return result;
}

}  // namespace symcount
