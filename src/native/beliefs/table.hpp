// A table's supports and messages, from a scan of its rows. An automaton is a chain of tables.
//
// Cost: linear in the cells.
#pragma once

#include "beliefs/factor.hpp"
#include "network/network.hpp"

namespace symcount::beliefs {

class TableFactor : public Factor {
 public:
  TableFactor(const network::Table& table, const Domains& domains)
      : Factor(table.scope, domains), cells_(table.cells), before_(arity()) {}

  bool prune(Domains& domains, Control& control) override {
    supported_.assign(edges(), false);
    for_valid_rows(domains, control, [&](const int* row) {
      for (int k = 0; k < arity(); ++k) supported_[edge(k, row[k])] = true;
    });
    for (int k = 0; k < arity(); ++k)
      if (!domains.keep_if(scope()[k], [&](int x) { return supported_[edge(k, x)]; })) return false;
    return true;
  }

  void send(const Domains& domains, std::span<const double> weights, std::span<double> messages,
            Control& control) override {
    for_valid_rows(domains, control, [&](const int* row) {
      double before = 1, after = 1;
      for (int k = 0; k < arity(); ++k) {
        before_[k] = before;
        before *= weights[edge(k, row[k])];
      }
      for (int k = arity(); k-- > 0;) {
        messages[edge(k, row[k])] += before_[k] * after;
        after *= weights[edge(k, row[k])];
      }
    });
  }

 private:
  void for_valid_rows(const Domains& domains, Control& control, auto&& visit) const {
    control.spend(6 * cells_->size());
    const int width = arity();
    for (const int *row = cells_->data(), *end = row + cells_->size(); row != end; row += width) {
      int k = 0;
      while (k < width && domains.has(scope()[k], row[k])) ++k;
      if (k == width) visit(row);
    }
  }

  std::shared_ptr<const std::vector<int>> cells_;
  std::vector<double> before_;   // By place.
  std::vector<char> supported_;  // By edge.
};

inline bool is_table(const Factor& factor) { return dynamic_cast<const TableFactor*>(&factor); }

}  // namespace symcount::beliefs
