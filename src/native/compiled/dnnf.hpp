// Reads a d-DNNF in D4's format into a circuit. `symcount/engines/dnnf.py` describes the format.
//
// Idea: choices 2k and 2k + 1 say that variable k is false, and true. To make the circuit smooth,
// an arc that lacks variables of its node gets the factor "false or true" for each. Those that fall
// in one word of a bit set share a node, so that a long gap costs little.
// Cost: for each arc, a pass over a bit set of the variables.
// Source: Darwiche, "On the Tractable Counting of Theory Models and its Application to Truth
// Maintenance and Belief Revision".
#pragma once

#include <charconv>
#include <map>
#include <string_view>

#include "circuit/circuit.hpp"

namespace symcount::circuit {

class DnnfReader {
 public:
  // Literals of other variables than these are left out.
  DnnfReader(std::span<const int> variables, Control& control)
      : control_(control),
        builder_(2 * variables.size(), control),
        everything_((variables.size() + 63) / 64, 0, control),
        gates_(control),
        arcs_(control),
        literals_(control) {
    for (int k = 0; const int variable : variables) {
      if (std::ssize(places_) <= variable) places_.resize(variable + 1, -1);
      everything_[k / 64] |= Word{1} << k % 64;
      places_[variable] = k++;
    }
  }

  std::unique_ptr<Circuit> read(std::string_view text, std::span<const Integer> weights) && {
    control_.charge(text.size());
    parse(text);
    const Gate& root = built(1);
    std::vector<Node> product{root.node};
    smooth(product, root.scope, everything_);
    return builder_.finish(node_of(product), weights);
  }

 private:
  using Scope = ChargedVector<Word>;
  static constexpr std::size_t kNoArc = SIZE_MAX;

  struct Gate {
    Scope scope;  // Held from when it is built until its last use.
    bool conjunction = false, built = false;
    std::size_t last_arc = kNoArc, uses = 0;
    Node node = kNothing;
  };
  struct Arc {
    std::size_t child, previous, first_literal, end_literal;
  };

  void parse(std::string_view text) {
    const auto skip_blanks = [&] {
      text.remove_prefix(std::min(text.find_first_not_of(" \r\n"), text.size()));
      return !text.empty();
    };
    const auto number = [&] {
      skip_blanks();
      int value = 0;
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
      if (error != std::errc()) throw std::invalid_argument("a d-DNNF lacks a number");
      text.remove_prefix(end - text.data());
      return value;
    };
    while (skip_blanks()) {
      control_.poll();
      if (const char kind = text[0]; kind >= 'a') {
        text.remove_prefix(1);
        const int name = number();
        while (std::ssize(gates_) <= name) gates_.push_back({Scope(control_)});
        gates_.at(name).conjunction = kind == 'a' || kind == 't';
        number();
        continue;
      }
      Gate& parent = gates_.at(number());
      const std::size_t child = number(), first = literals_.size();
      while (const int literal = number())
        if (const int v = std::abs(literal); v < std::ssize(places_) && places_[v] >= 0)
          literals_.push_back(2 * places_[v] + (literal > 0));
      ++gates_.at(child).uses;
      const std::size_t previous = std::exchange(parent.last_arc, arcs_.size());
      arcs_.push_back({child, previous, first, literals_.size()});
    }
  }

  void for_arcs(const Gate& gate, auto&& visit) {
    for (std::size_t k = gate.last_arc; k != kNoArc; k = arcs_[k].previous) visit(arcs_[k]);
  }

  const Gate& built(std::size_t name) {
    Gate& gate = gates_.at(name);
    if (std::exchange(gate.built, true)) return gate;
    for_arcs(gate, [&](const Arc& arc) { built(arc.child); });
    control_.poll();
    gate.scope.resize(everything_.size());
    std::vector<Node> product;
    for_arcs(gate, [&](const Arc& arc) { gather(arc, product, gate.scope); });
    gate.node = gate.conjunction ? node_of(product) : disjunction(gate);
    for_arcs(gate, [&](const Arc& arc) {
      if (Gate& child = gates_[arc.child]; --child.uses == 0) child.scope = Scope(control_);
    });
    return gate;
  }

  Node disjunction(const Gate& gate) {
    const std::size_t mark = terms_.mark();
    Scope scope(control_);
    std::vector<Node> product;
    for_arcs(gate, [&](const Arc& arc) {
      scope.assign(everything_.size(), 0);
      product.clear();
      gather(arc, product, scope);
      if (product[0] == kNothing) return;
      smooth(product, scope, gate.scope);
      terms_.add(product);
    });
    return builder_.sum(terms_, mark);
  }

  // Adds an arc's factors, its child first, and their variables.
  void gather(const Arc& arc, std::vector<Node>& product, Scope& scope) const {
    const Gate& child = gates_[arc.child];
    product.push_back(child.node);
    for (std::size_t word = 0; word < child.scope.size(); ++word) scope[word] |= child.scope[word];
    for (std::size_t k = arc.first_literal; k < arc.end_literal; ++k) {
      const int place = literals_[k] / 2;
      product.push_back(choice(literals_[k]));
      scope[place / 64] |= Word{1} << place % 64;
    }
  }

  void smooth(std::vector<Node>& product, const Scope& present, const Scope& wanted) {
    for (std::size_t word = 0; word < wanted.size(); ++word)
      if (const Word lacking = wanted[word] & ~present[word])
        product.push_back(unconstrained(word, lacking));
  }

  // All assignments to some variables of one word.
  Node unconstrained(std::size_t word, Word bits) {
    Node& node = unconstrained_[{word, bits}];
    if (node) return node;
    if (!std::has_single_bit(bits)) {
      std::vector<Node> product;
      for (; bits; bits &= bits - 1) product.push_back(unconstrained(word, bits & -bits));
      return node = node_of(product);
    }
    const int place = static_cast<int>(64 * word) + std::countr_zero(bits);
    const std::size_t mark = terms_.mark();
    for (const int value : {0, 1}) terms_.add({choice(2 * place + value)});
    return node = builder_.sum(terms_, mark);
  }

  Node node_of(std::span<const Node> product) {
    const std::size_t mark = terms_.mark();
    terms_.add(product);
    return builder_.sum(terms_, mark);
  }

  Control& control_;
  Builder builder_;
  Terms terms_;
  std::vector<int> places_;  // By variable.
  Scope everything_;
  ChargedVector<Gate> gates_;
  ChargedVector<Arc> arcs_;
  ChargedVector<int> literals_;  // As choices.
  std::map<std::pair<std::size_t, Word>, Node> unconstrained_;
};

}  // namespace symcount::circuit
