#include "meanings/gadget.hpp"

#include <unordered_map>

#include "meanings/definitions.hpp"
#include "meanings/elimination.hpp"

namespace symcount::meanings {
namespace {

bool repeats_a_variable(const Lists& clauses, int variables) {
  std::vector<int> last(variables + 1, -1);
  for (int c = 0; c < clauses.size(); ++c)
    for (const int literal : clauses[c])
      if (std::exchange(last[std::abs(literal)], c) == c) return true;
  return false;
}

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

std::optional<Meaning> read(const Lists& clauses, int inputs, int variables, bool projected,
                            bool gates_first, Diagrams& diagrams) {
  Residual gadget(clauses, inputs, variables, diagrams);
  if (gates_first) substitute_gates(gadget);
  if (projected) substitute_least_model(gadget);
  substitute_gates(gadget);
  const Id root = eliminate(gadget, projected);
  Meaning meaning;
  meaning.none = root == kNone;
  if (!unfold(root, gadget.input_at, diagrams, meaning)) return {};
  const int most = std::max(clauses.size(), std::min(inputs * inputs / 4, 2'000));
  if (const auto found = diagrams.as_clauses(root, most))
    meaning.clauses = renamed(*found, gadget.input_at);
  return meaning;
}

}  // namespace

// Gates can pass for Horn clauses too, at a high cost. So both ways get a short try, and a long
// one.
std::optional<Meaning> meaning_of(const Lists& clauses, int inputs, int variables, bool projected,
                                  std::int64_t& patience, Control& control) {
  if (repeats_a_variable(clauses, variables)) return {};
  const std::int64_t all = patience;
  for (const auto& [gates_first, share] :
       {std::pair(false, 16), {true, 16}, {true, 2}, {false, 3}}) {
    std::int64_t left = all / share;
    try {
      Diagrams diagrams(left, control);
      return read(clauses, inputs, variables, projected, gates_first, diagrams);
    } catch (const TooLarge&) {
      patience -= all / share;
    }
  }
  return {};
}

}  // namespace symcount::meanings
