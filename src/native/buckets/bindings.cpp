#include "cnf/bindings.hpp"

#include <nanobind/stl/unique_ptr.h>

#include "buckets/elimination.hpp"

using namespace symcount;
using namespace symcount::buckets;

namespace {

constexpr std::size_t kLongestClause = 10;
constexpr int kWidest = 63, kFewHidden = 6, kMostHidden = 10;

// A long clause would make a wide table. It becomes a chain of short ones, with hidden links.
Lists with_short_clauses(const Lists& given, Roles& roles) {
  Lists clauses;
  for (int c = 0; c < given.size(); ++c) {
    const Literals clause = given[c];
    if (clause.size() <= kLongestClause) {
      clauses.add(clause);
      continue;
    }
    int so_far = clause.front();
    for (int literal : clause.subspan(1, clause.size() - 2)) {
      roles.counted.push_back(0);
      clauses.add(std::array{so_far, literal, -roles.variables()});
      so_far = roles.variables();
    }
    clauses.add(std::array{so_far, clause.back()});
  }
  return clauses;
}

// A formula with the order in which to eliminate it.
class Decomposed {
 public:
  Decomposed(Lists clauses, Roles roles, std::vector<Integer> values, Decomposition tree)
      : clauses_(std::move(clauses)),
        roles_(std::move(roles)),
        values_(std::move(values)),
        tree_(std::move(tree)),
        bits_(assign_bits(tree_, roles_)) {
    roles_.values = values_;
    for (int v : tree_.order)
      if (!roles_.counted[v]) hidden_ = std::max(hidden_, bits_[v] + 1);
  }

  int width() const { return tree_.width; }

  std::optional<Integer> count(Patience patience, Control& control) const try {
    if (hidden_ > kMostHidden) return {};
    if (hidden_ > kFewHidden) return count<kMostHidden>(patience, control);
    return hidden_ ? count<kFewHidden>(patience, control) : count<0>(patience, control);
  } catch (const TooHard&) {
    return {};
  }

 private:
  template <int kHidden>
  Integer count(Patience patience, Control& control) const {
    return Elimination<kHidden>(clauses_, roles_, tree_, bits_, patience, control).count();
  }

  Lists clauses_;
  Roles roles_;
  std::vector<Integer> values_;
  Decomposition tree_;
  std::vector<int> bits_;
  int hidden_ = 0;  // The most hidden variables in one table.
};

}  // namespace

NB_MODULE(buckets, m) {
  nb::class_<Decomposed>(m, "Decomposed")
      .def_prop_ro("width", &Decomposed::width)
      .def("count", [](const Decomposed& formula, std::size_t rows_a_table, std::size_t rows_in_all,
                       nb::handle budget) {
        return supervise(budget, [&](Control& control) {
          return formula.count({rows_a_table, rows_in_all}, control);
        });
      });

  m.def("decompose", [](Literals flat, nb::bytes counted, Literals weighted,
                        std::vector<Integer> values, int widest, nb::handle budget) {
    Roles roles = roles_from(counted, weighted, values);
    return supervise(budget, [&](Control& control) -> std::unique_ptr<Decomposed> {
      Lists clauses = with_short_clauses(Lists(flat), roles);
      auto tree = decompose(clauses, roles.variables(), std::min(widest, kWidest), control);
      if (!tree) return nullptr;
      return std::make_unique<Decomposed>(std::move(clauses), std::move(roles), std::move(values),
                                          std::move(*tree));
    });
  });
}
