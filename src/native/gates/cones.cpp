#include "gates/cones.hpp"

#include <iterator>
#include <map>
#include <optional>

#include "support/meter.hpp"

namespace symcount {
namespace {

using Support = std::vector<int>;
using Assertions = std::map<Support, std::vector<int>>;  // Clauses, by the inputs they depend on.

class Simulator {
 public:
  Simulator(const Lists& clauses, const Netlist& netlist, std::size_t most_inputs, Control& control)
      : clauses_(clauses),
        gates_(netlist.gates),
        most_inputs_(most_inputs),
        meter_(control),
        supports_(netlist.is_input.size()),
        gate_of_(netlist.is_input.size(), -1),
        seen_(netlist.is_input.size()),
        values_(netlist.is_input.size()) {
    for (int v = 1; v < std::ssize(supports_); ++v)
      if (netlist.is_input[v]) supports_[v] = Support{v};
    for (int g = 0; g < std::ssize(gates_); ++g) {
      const int v = std::abs(gates_[g].output);
      gate_of_[v] = g;
      supports_[v] = support(gates_[g].clauses, v);
    }
  }

  bool is_gate(int v) const { return gate_of_[v] >= 0; }

  // Empty if there are too many inputs, or if some variable is no function of the inputs.
  std::optional<Support> support(Literals clauses, int except = 0) {
    Support all, merged;
    for (int c : clauses)
      for (int literal : clauses_[c]) {
        if (std::abs(literal) == except) continue;
        const auto& own = supports_[std::abs(literal)];
        if (!own) return std::nullopt;
        meter_.spend(all.size() + own->size());
        merged.clear();
        std::ranges::set_union(all, *own, std::back_inserter(merged));
        if (merged.size() > most_inputs_) return std::nullopt;
        all.swap(merged);
      }
    return all;
  }

  std::vector<Word> table(const Support& inputs, Literals asserted) {
    const std::vector<int> cone = gates_below(asserted);
    std::vector<Word> table(table_words(inputs.size()));
    for (std::size_t word = 0; word < table.size(); ++word) {
      meter_.spend(8 * (cone.size() + asserted.size()));
      for (std::size_t i = 0; i < inputs.size(); ++i) values_[inputs[i]] = input_word(i, word);
      for (int g : cone) {
        const auto& [output, clauses] = gates_[g];
        values_[std::abs(output)] = signed_word(all_hold(clauses, -output), output);
      }
      table[word] = all_hold(asserted, 0);
    }
    return table;
  }

 private:
  // In the order in which to compute them.
  std::vector<int> gates_below(Literals asserted) {
    std::vector<int> cone;
    const auto visit = [&](Literals clauses) {
      for (int c : clauses)
        for (int literal : clauses_[c])
          if (const int v = std::abs(literal); is_gate(v) && !std::exchange(seen_[v], true))
            cone.push_back(gate_of_[v]);
    };
    visit(asserted);
    for (std::size_t next = 0; next < cone.size(); ++next) visit(gates_[cone[next]].clauses);
    for (int g : cone) seen_[std::abs(gates_[g].output)] = false;
    std::ranges::sort(cone);
    return cone;
  }

  Word all_hold(Literals clauses, int without) const {
    Word all = kAllTrue;
    for (int c : clauses) {
      Word any = 0;
      for (int literal : clauses_[c])
        if (literal != without) any |= signed_word(values_[std::abs(literal)], literal);
      all &= any;
    }
    return all;
  }

  const Lists& clauses_;
  const std::vector<Gate>& gates_;
  const std::size_t most_inputs_;
  Meter meter_;
  std::vector<std::optional<Support>> supports_;
  std::vector<int> gate_of_;
  std::vector<char> seen_;
  std::vector<Word> values_;
};

// Empty if the gadget has to stay.
std::optional<Assertions> assertions(Literals gadget, const Netlist& netlist,
                                     Simulator& simulator) {
  Assertions found;
  for (int c : gadget) {
    if (netlist.defines[c]) continue;
    const auto inputs = simulator.support({&c, 1});
    if (!inputs) return std::nullopt;
    found[*inputs].push_back(c);
  }
  return found;
}

}  // namespace

Collapsed collapse(const Lists& clauses, const Netlist& netlist, std::size_t most_inputs,
                   Control& control) {
  if (netlist.gates.empty()) return {};
  const int variables = static_cast<int>(netlist.is_input.size()) - 1;
  const Index gadgets =
      linked_clauses(clauses, variables, [&](int v) { return !netlist.is_input[v]; });
  Simulator simulator(clauses, netlist, most_inputs, control);
  Collapsed result;
  std::vector<Assertions> taken;
  std::vector<char> gone(variables + 1);
  for (int root = 0; root <= variables; ++root) {
    const Literals gadget = gadgets[root];
    auto found = root ? assertions(gadget, netlist, simulator) : std::nullopt;
    if (found) {
      if (!found->empty()) taken.push_back(std::move(*found));
      for (int c : gadget)
        for (int literal : clauses[c])
          gone[std::abs(literal)] = !netlist.is_input[std::abs(literal)];
    } else if (root && netlist.guessed) {
      return {};
    } else {
      for (int c : gadget) result.rest.add(clauses[c]);
    }
  }
  for (const Assertions& each : taken)
    for (const auto& [inputs, asserted] : each)
      result.cones.push_back({inputs, simulator.table(inputs, asserted)});
  for (int v = 1; v <= variables; ++v)
    if (gone[v]) result.gone.push_back(v);
  return result;
}

}  // namespace symcount
