#include "meanings/gadget.hpp"

#include <unordered_map>

#include "meanings/definitions.hpp"
#include "meanings/elimination.hpp"

namespace symcount::meanings {
namespace {

Lists renamed(const Lists& clauses, const std::vector<int>& names) {
  std::vector<int> flat = clauses.flat();
  for (int& literal : flat) literal = literal < 0 ? -names[-literal] : names[literal];
  return Lists(flat);
}

// False if it has a leaf kMany.
bool unfold(Id root, const std::vector<int>& variable_at, const Diagrams& diagrams,
            Meaning& meaning) {
  std::vector<Id> nodes{kNone, root};
  for (;;) {
    int level = INT_MAX;
    for (const Id id : nodes) level = std::min(level, diagrams[id].level);
    if (level == INT_MAX) return nodes.size() == 2 && nodes[1] != kMany;
    meaning.inputs.push_back(variable_at[level]);
    std::unordered_map<Id, int> number{{kNone, 0}};
    std::vector<Id> below{kNone};
    std::vector<int>& children = meaning.levels.emplace_back();
    for (const Id id : nodes)
      for (const bool value : {false, true}) {
        const auto [entry, is_new] =
            number.try_emplace(diagrams.side(id, level, value), below.size());
        if (is_new) below.push_back(entry->first);
        children.push_back(entry->second);
      }
    nodes = std::move(below);
  }
}

}  // namespace

std::optional<Meaning> meaning_of(const Lists& clauses, int inputs, int variables, bool projected,
                                  std::int64_t& patience, Control& control) try {
  Diagrams diagrams(patience, control);
  Residual gadget(clauses, inputs, variables, diagrams);
  if (projected) substitute_least_model(gadget);
  substitute_gates(gadget);
  if (projected) substitute_least_model(gadget);
  const Id root = eliminate(gadget, projected);
  Meaning meaning;
  meaning.none = root == kNone;
  if (!unfold(root, gadget.input_at, diagrams, meaning)) return {};
  const int most = std::max(clauses.size(), std::min(inputs * inputs / 4, 2'000));
  if (Lists found; diagrams.as_clauses(root, most, found))
    meaning.clauses = renamed(found, gadget.input_at);
  return meaning;
} catch (const TooLarge&) {
  return {};
}

}  // namespace symcount::meanings
